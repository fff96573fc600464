package gridcarbon.cli;

import gridcarbon.jobs.LocalThreads;
import gridcarbon.jobs.Workforce;
import gridcarbon.jobs.remote.RemoteWorkers;
import gridcarbon.store.Database;
import gridcarbon.support.BadInputException;
import gridcarbon.support.Spans;
import java.time.Duration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags that say who computes: this process's threads, or workers. */
final class WorkforceFlags {
  private static final Duration USUAL_TIMEOUT = Duration.ofMinutes(5);

  @Mixin ThreadsFlag threads;

  @Option(
      names = "--remote",
      description = "Leave the computing to worker processes on the same database.")
  boolean isRemote;

  @Option(
      names = "--worker-timeout",
      paramLabel = "TIME",
      description =
          "With --remote, fail after this long without a worker, such as 30s. Default: 5m.")
  @Nullable String workerTimeout;

  /** The threads that compute in this process. It refuses bad flags, so call it first. */
  int localThreads() {
    timeout();
    int count = threads.count();
    return isRemote ? 1 : count;
  }

  Workforce workforce(Database database, Consumer<String> warnings) {
    return isRemote
        ? new RemoteWorkers(database, timeout(), warnings)
        : new LocalThreads(threads.count());
  }

  private Duration timeout() {
    if (workerTimeout == null) {
      return USUAL_TIMEOUT;
    }
    if (!isRemote) {
      throw new BadInputException("--worker-timeout needs --remote");
    }
    try {
      return Spans.parse(workerTimeout.matches("\\d{1,6}") ? workerTimeout + "s" : workerTimeout);
    } catch (BadInputException e) {
      throw new BadInputException("--worker-timeout: " + e.getMessage(), e);
    }
  }
}
