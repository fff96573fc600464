package gridcarbon.store;

import gridcarbon.store.server.Address;
import gridcarbon.support.Sha256;
import java.util.Locale;
import java.util.Objects;

/** The embedded server's logins for people and programs that must not be its owner. */
public final class Logins {
  private Logins() {}

  /** Each is a member of the group role of its name. */
  public enum Role {
    AUDITOR,
    LOADER
  }

  /** Creates the login where needed. Its password follows from the owner's, so none is stored. */
  public static Address of(Database database, Role role) {
    String name = role.name().toLowerCase(Locale.ROOT);
    Address owner = database.address();
    String password =
        new Sha256()
            .add(Objects.requireNonNull(owner.parameters().get("password")))
            .add(name)
            .hex()
            .substring(0, 48);
    database.change(
        session -> {
          Locks.schema(session);
          // A statement that fails would be logged, password and all.
          session.sql().execute("SET LOCAL log_min_error_statement = panic");
          if (session.sql().fetchValue("SELECT to_regrole(?)::text", name) == null) {
            session.sql().execute("CREATE ROLE %1$s IN ROLE gridcarbon_%1$s".formatted(name));
          }
          session.sql().execute("ALTER ROLE %s LOGIN PASSWORD '%s'".formatted(name, password));
        });
    return owner.withLogin(name, password);
  }
}
