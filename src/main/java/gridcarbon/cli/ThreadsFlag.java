package gridcarbon.cli;

import gridcarbon.support.BadInputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flag of every command that computes intervals. */
final class ThreadsFlag {
  /** Each has a connection, and a server allows 100 unless it is told otherwise. */
  private static final int MOST = 64;

  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each core.")
  @Nullable Integer threads;

  int count() {
    if (threads == null) {
      return Math.min(Runtime.getRuntime().availableProcessors(), MOST);
    }
    if (threads < 1 || threads > MOST) {
      throw new BadInputException("--threads takes 1 to %d, not %d".formatted(MOST, threads));
    }
    return threads;
  }
}
