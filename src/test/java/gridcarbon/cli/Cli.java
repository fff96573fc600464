package gridcarbon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import gridcarbon.store.server.Address;
import gridcarbon.testing.Postgres;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Runs commands in this process, as a user would type them, on one database. */
public record Cli(Address database) {

  /** How a command ended. */
  public record Result(int status, String out, String err) {
    public Result expect(int expected) {
      assertThat(status).as("exit status, with:%n%s%s", out, err).isEqualTo(expected);
      return this;
    }
  }

  public static Cli fresh() {
    return new Cli(Postgres.freshDatabase());
  }

  /** Holds network "six" of the examples, with its five hours of load, not yet run. */
  public static Cli withSixBuses() {
    Cli cli = fresh();
    cli.ok("import", "network", "six", "examples/six-bus/network");
    cli.ok("import", "load", "six", "examples/six-bus/load.csv");
    return cli;
  }

  /** With no database. */
  public static Result bare(Object... arguments) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new Console(new PrintWriter(out), new PrintWriter(err), false),
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
    return new Result(status, out.toString(), err.toString());
  }

  public Result run(Object... arguments) {
    return bare(
        Stream.concat(Arrays.stream(arguments), Stream.of("--db", database.jdbcUrl())).toArray());
  }

  public Result ok(Object... arguments) {
    return run(arguments).expect(0);
  }

  /** A new login in one of the group roles. */
  public Cli as(String role) {
    String login = database.database() + "_" + role;
    execute("CREATE ROLE %s LOGIN PASSWORD 'secret' IN ROLE gridcarbon_%s".formatted(login, role));
    return new Cli(database.withLogin(login, "secret"));
  }

  public Connection connect() throws SQLException {
    Connection connection = DriverManager.getConnection(database.jdbcUrl());
    try (Statement sql = connection.createStatement()) {
      sql.execute("SET timezone = 'UTC'");
    }
    return connection;
  }

  public void execute(String statements) {
    try (Connection connection = connect();
        Statement sql = connection.createStatement()) {
      sql.execute(statements);
    } catch (SQLException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /** Changes the ledger as only a superuser can. */
  public void tamper(String statements) {
    execute("SET session_replication_role = replica; " + statements);
  }

  /** Each row's cells, as PostgreSQL prints them. */
  public List<List<String>> cells(String query) {
    try (Connection connection = connect();
        Statement sql = connection.createStatement();
        ResultSet result = sql.executeQuery(query)) {
      List<List<String>> rows = new ArrayList<>();
      while (result.next()) {
        List<String> row = new ArrayList<>();
        for (int i = 1; i <= result.getMetaData().getColumnCount(); i++) {
          row.add(result.getString(i) == null ? "" : result.getString(i));
        }
        rows.add(row);
      }
      return rows;
    } catch (SQLException e) {
      throw new IllegalStateException(e.getMessage(), e);
    }
  }

  /** Each row with a bar between its cells. */
  public List<String> rows(String query) {
    return cells(query).stream().map(row -> String.join("|", row)).toList();
  }

  public String value(String query) {
    List<String> rows = rows(query);
    assertThat(rows).as(query).hasSize(1);
    return rows.get(0);
  }

  public double number(String query) {
    return Double.parseDouble(value(query));
  }
}
