package gridcarbon.jobs;

import java.util.EnumMap;
import java.util.Map;

/** Where a run's threads spent their time, added up over all of them. */
public final class StageTimes {
  /** In the order of the work. */
  public enum Stage {
    READ,
    DISPATCH,
    TRACE,
    MARGINAL,
    WRITE
  }

  private final Map<Stage, Long> nanos = new EnumMap<>(Stage.class);

  public synchronized long nanos(Stage stage) {
    return nanos.getOrDefault(stage, 0L);
  }

  synchronized void add(Stage stage, long spentNanos) {
    nanos.merge(stage, spentNanos, Long::sum);
  }
}
