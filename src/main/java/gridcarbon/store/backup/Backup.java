package gridcarbon.store.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import gridcarbon.store.Database;
import gridcarbon.store.Session;
import gridcarbon.store.copy.Copy;
import gridcarbon.store.server.Migrations;
import gridcarbon.support.BadInputException;
import gridcarbon.support.FailureException;
import gridcarbon.support.Program;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.sql.SQLException;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.jooq.exception.DataAccessException;

/**
 * Writes the ledger as it stands at one moment, while others go on working. The file is a zip: a
 * header of properties, then each table in binary COPY format under its name.
 */
public final class Backup {
  static final String HEADER = "gridcarbon-backup.properties";

  private Backup() {}

  /** The file appears whole and on disk, or not at all. Returns the number of rows. */
  public static long write(Database database, Path file) {
    if (Files.exists(file)) {
      throw new BadInputException(file + " exists; a backup never replaces a file");
    }
    try {
      Path folder = Files.createDirectories(file.toAbsolutePath().getParent());
      Path partial = Files.createTempFile(folder, "gridcarbon-backup", ".partial");
      try {
        long rows = write(database, FileChannel.open(partial, StandardOpenOption.WRITE));
        Files.move(partial, file);
        return rows;
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException | UncheckedIOException e) {
      throw new FailureException("cannot write %s: %s".formatted(file, e.getMessage()), e);
    }
  }

  private static long write(Database database, FileChannel channel) throws IOException {
    try (ZipOutputStream zip =
        new ZipOutputStream(new BufferedOutputStream(Channels.newOutputStream(channel), 1 << 16))) {
      zip.setLevel(Deflater.BEST_SPEED);
      long rows = database.snapshot(session -> copyAll(session, zip));
      zip.finish();
      zip.flush();
      channel.force(true);
      return rows;
    }
  }

  private static long copyAll(Session session, ZipOutputStream zip) {
    try {
      zip.putNextEntry(new ZipEntry(HEADER));
      zip.write(
          "format=%d\nprogram=%s\n".formatted(Migrations.LATEST, Program.VERSION).getBytes(UTF_8));
      long rows = 0;
      for (LedgerTable table : LedgerTable.all(session)) {
        zip.putNextEntry(new ZipEntry(table.name()));
        rows +=
            Copy.manager(session)
                .copyOut(
                    "COPY (SELECT %s FROM %s) TO STDOUT (FORMAT binary)"
                        .formatted(table.columns(), table.name()),
                    zip);
      }
      return rows;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (SQLException e) {
      throw new DataAccessException("COPY out of the database failed", e);
    }
  }
}
