package gridcarbon.cli;

import gridcarbon.jobs.metrics.MetricsServer;
import gridcarbon.store.Database;
import gridcarbon.support.BadInputException;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that serve metrics. */
final class MonitoringFlags {
  private static final int HIGHEST_PORT = 65_535;

  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "Serve metrics for Prometheus at /metrics on this port; 0 takes a free one.")
  @Nullable Integer port;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "The address to serve them on. Default: 127.0.0.1.")
  @Nullable String host;

  private volatile @Nullable Database database;

  /** Turns the log on, unless the user has set its level. Call it before anything logs. */
  static void startLog() {
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.gridcarbon", "info");
  }

  /** Does a command's work, and serves metrics meanwhile if they are asked for. */
  int during(Console console, IntSupplier work) {
    if (port == null) {
      if (host != null) {
        throw new BadInputException("--metrics-host needs --metrics-port");
      }
      return work.getAsInt();
    }
    if (port < 0 || port > HIGHEST_PORT) {
      throw new BadInputException("--metrics-port takes 0 to 65535, not " + port);
    }
    try (MetricsServer server =
        new MetricsServer(host == null ? "127.0.0.1" : host, port, () -> database)) {
      console.say("Metrics are at " + server.url());
      return work.getAsInt();
    }
  }

  /** Has the metrics tell how this database's networks stand. */
  Database watch(Database opened) {
    database = opened;
    return opened;
  }
}
