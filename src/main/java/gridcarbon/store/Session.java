package gridcarbon.store;

import java.sql.Connection;
import java.time.Instant;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.conf.Settings;
import org.jooq.impl.DSL;

/** One transaction's connection. Code outside the store only hands it on. */
public final class Session {
  private static final Settings SETTINGS = new Settings().withExecuteLogging(false);

  private final Connection connection;
  private final DSLContext sql;

  Session(Connection connection) {
    this.connection = connection;
    this.sql = DSL.using(connection, SQLDialect.POSTGRES, SETTINGS);
  }

  public Connection connection() {
    return connection;
  }

  public DSLContext sql() {
    return sql;
  }

  /** Undoes all that the transaction has done so far. */
  public void rollBack() {
    sql.connection(Connection::rollback);
  }

  /** The server's clock, which orders the events of all machines. */
  public Instant now() {
    return sql.fetchValue(DSL.field("clock_timestamp()", Instant.class));
  }
}
