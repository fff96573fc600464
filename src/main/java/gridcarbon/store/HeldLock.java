package gridcarbon.store;

import java.sql.Connection;
import java.sql.SQLException;
import org.jooq.exception.DataAccessException;

/**
 * An advisory lock on a connection of its own, outside any transaction. It shows other processes
 * that this one is alive, since the server frees it when the connection ends.
 */
public final class HeldLock implements AutoCloseable {
  private final Connection connection;

  /** Opens the connection, which holds no lock yet. */
  public HeldLock(Database database) {
    try {
      connection = database.dataSource().getConnection();
    } catch (SQLException e) {
      throw new DataAccessException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Returns false if another process holds it. The kinds in use are listed in {@link Locks}. */
  public boolean tryTake(int kind, int key) {
    return new Session(connection)
        .sql()
        .fetchSingle("SELECT pg_try_advisory_lock(?, ?)", kind, key)
        .get(0, Boolean.class);
  }

  @Override
  public void close() {
    try (connection) {
      new Session(connection).sql().fetch("SELECT pg_advisory_unlock_all()");
    } catch (SQLException | DataAccessException lost) {
      // The lock went with the connection.
    }
  }
}
