package gridcarbon.store.server;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The signs that a server's disk is full, and what to tell the user. */
public final class FullDisk {
  public static final String MESSAGE =
      "the database's disk is full. What was committed is safe: free some space and run the same"
          + " command again";

  private static final long WAL_SEGMENT_BYTES = 16 << 20;

  private FullDisk() {}

  /** Only for PostgreSQL's own words: any other program's may be about another disk. */
  public static boolean isNamedIn(String serverOutput) {
    return serverOutput.contains("No space left on device");
  }

  /** A server that runs out of space may crash, or fail to start, without being able to say so. */
  public static boolean holds(Path folder) {
    try {
      return Files.getFileStore(folder).getUsableSpace() < WAL_SEGMENT_BYTES;
    } catch (IOException e) {
      return false;
    }
  }
}
