package gridcarbon.store.result;

import gridcarbon.store.Database;
import gridcarbon.store.Session;
import gridcarbon.store.copy.Copy;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import org.jooq.exception.DataAccessException;

/**
 * What it takes PostgreSQL to store the results with nothing to compute: the floor of a run's time.
 *
 * @param sentBytes the figures in COPY's binary format
 */
public record BareCopy(long sentBytes, long nanos) {
  private static final List<String> TABLES =
      List.of("dispatch", "line_block", "bus_block", "blend");

  /** Copies all stored figures, through a scratch file, into logged tables with the same keys. */
  public static BareCopy measure(Database database, Path scratch) {
    long bytes = 0;
    long nanos = 0;
    for (String table : TABLES) {
      database.change(session -> dump(session, table, scratch));
      long startNanos = System.nanoTime();
      database.change(session -> load(session, scratch));
      nanos += System.nanoTime() - startNanos;
      bytes += scratch.toFile().length();
      database.change(session -> session.sql().execute("DROP TABLE public.bare"));
    }
    return new BareCopy(bytes, nanos);
  }

  /** With indexes. */
  public static long databaseBytes(Session session) {
    return session
        .sql()
        .fetchSingle("SELECT pg_database_size(current_database())")
        .get(0, long.class);
  }

  private static void dump(Session session, String table, Path scratch) {
    session
        .sql()
        .execute(
            "CREATE TABLE public.bare (LIKE ledger.%s INCLUDING ALL) WITH (toast_tuple_target = 8160)"
                .formatted(table));
    try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(scratch))) {
      Copy.manager(session)
          .copyOut("COPY (TABLE ledger.%s) TO STDOUT (FORMAT binary)".formatted(table), out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (SQLException e) {
      throw new DataAccessException("COPY out of the database failed", e);
    }
  }

  private static void load(Session session, Path scratch) {
    try (InputStream in = Files.newInputStream(scratch)) {
      Copy.manager(session).copyIn("COPY public.bare FROM STDIN (FORMAT binary)", in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (SQLException e) {
      throw new DataAccessException("COPY into the database failed", e);
    }
  }
}
