package gridcarbon.jobs.metrics;

import gridcarbon.store.result.Revision;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.Timer;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.TimeUnit;

/** Counts what this process does. Nothing is kept unless a registry has been added. */
public final class Meters {
  private Meters() {}

  /**
   * A job has ended.
   *
   * @param startNanos {@link System#nanoTime} at its start
   */
  public static void job(String job, String network, Enum<?> ending, long startNanos) {
    if (isOn()) {
      // Prometheus keeps the label "job" for itself.
      Timer.builder("gridcarbon.job")
          .description("Jobs that this process has ended, and the time that they took")
          .tags("name", job, "network", network, "state", ending.name().toLowerCase(Locale.ROOT))
          .register(Metrics.globalRegistry)
          .record(System.nanoTime() - startNanos, TimeUnit.NANOSECONDS);
    }
  }

  public static void stored(String network, List<Revision> revisions) {
    if (isOn()) {
      for (Revision revision : revisions) {
        Counter.builder("gridcarbon.intervals.stored")
            .description("Revisions that this process has stored")
            .tags("network", network, "status", revision.summary().status().label())
            .register(Metrics.globalRegistry)
            .increment();
      }
    }
  }

  private static boolean isOn() {
    return !Metrics.globalRegistry.getRegistries().isEmpty();
  }
}
