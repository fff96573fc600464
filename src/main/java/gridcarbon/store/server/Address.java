package gridcarbon.store.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import gridcarbon.support.BadInputException;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** How to reach one database. Its {@code toString} never shows the password. */
public record Address(String hosts, String database, Map<String, String> parameters) {
  private static final Pattern FORM =
      Pattern.compile(
          "(?<jdbc>jdbc:)?postgres(?:ql)?://"
              + "(?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?"
              + "(?<hosts>(?:(?:[\\w.-]*|\\[[0-9a-fA-F:.]+])(?::\\d{1,5})?,?){0,9})"
              + "(?:/(?<database>[^?@]*))?(?:\\?(?<query>.*))?");

  /** The parameters that libpq and the JDBC driver spell differently. */
  private static final Map<String, String> JDBC_NAMES =
      Map.of(
          "connect_timeout", "connectTimeout",
          "application_name", "ApplicationName",
          "channel_binding", "channelBinding");

  public Address {
    parameters = Map.copyOf(parameters);
  }

  /** Reads a JDBC URL or a postgresql:// URI. PGUSER and PGPASSWORD fill in what it leaves out. */
  public static Address parse(String text) {
    Matcher parts = FORM.matcher(text.strip());
    if (!parts.matches()) {
      throw malformed();
    }
    boolean isJdbc = parts.group("jdbc") != null;
    Map<String, String> parameters = new LinkedHashMap<>();
    for (Map.Entry<String, String> fallback :
        Map.of("user", "PGUSER", "password", "PGPASSWORD").entrySet()) {
      String given = parts.group(fallback.getKey());
      String value = given == null ? System.getenv(fallback.getValue()) : decode(given, false);
      if (value != null) {
        parameters.put(fallback.getKey(), value);
      }
    }
    String query = parts.group("query");
    for (String pair : query == null ? new String[0] : query.split("&", -1)) {
      String[] sides = pair.split("=", 2);
      parameters.put(
          JDBC_NAMES.getOrDefault(sides[0], sides[0]),
          sides.length == 2 ? decode(sides[1], isJdbc) : "");
    }
    String hosts = parts.group("hosts");
    String database = parts.group("database");
    return new Address(
        hosts.isEmpty() || hosts.startsWith(":") ? "localhost" + hosts : hosts,
        database == null || database.isEmpty()
            ? parameters.getOrDefault("user", System.getProperty("user.name"))
            : decode(database, isJdbc),
        parameters);
  }

  public Address withDatabase(String name) {
    return new Address(hosts, name, parameters);
  }

  public Address withLogin(String user, String password) {
    Map<String, String> changed = new LinkedHashMap<>(parameters);
    changed.put("user", user);
    changed.put("password", password);
    return new Address(hosts, database, changed);
  }

  public String user() {
    return parameters.getOrDefault("user", System.getProperty("user.name"));
  }

  /** With no parameters: they go to the driver apart, so that none of its messages repeats them. */
  public String bareJdbcUrl() {
    return "jdbc:postgresql://" + hosts + "/" + encode(database);
  }

  /** With the password. */
  public String jdbcUrl() {
    return parameters.entrySet().stream()
        .sorted(Map.Entry.<String, String>comparingByKey().reversed())
        .map(parameter -> parameter.getKey() + "=" + encode(parameter.getValue()))
        .collect(Collectors.joining("&", bareJdbcUrl() + "?", ""));
  }

  /** With the password, as psql takes it. */
  public String uri() {
    return "postgresql://%s:%s@%s/%s"
        .formatted(
            encode(user()),
            encode(parameters.getOrDefault("password", "")),
            hosts,
            encode(database));
  }

  @Override
  public String toString() {
    return "database " + database + " at " + hosts;
  }

  private static String encode(String text) {
    return URLEncoder.encode(text, UTF_8).replace("+", "%20");
  }

  private static String decode(String text, boolean plusIsSpace) {
    try {
      return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException e) {
      throw malformed();
    }
  }

  // The text is left out: it may hold a password.
  private static BadInputException malformed() {
    return new BadInputException(
        "GRIDCARBON_DB or --db must read postgresql://USER:PASSWORD@HOST:PORT/DATABASE or"
            + " jdbc:postgresql://HOST:PORT/DATABASE?user=USER&password=PASSWORD, with"
            + " characters such as / ? % in a password percent-encoded");
  }
}
