package gridcarbon.jobs;

import gridcarbon.engine.Engine;
import gridcarbon.engine.Outcome;
import gridcarbon.jobs.StageTimes.Stage;
import gridcarbon.jobs.conditions.Prepared;
import gridcarbon.store.network.Version;
import gridcarbon.store.result.FigureRows;
import org.jspecify.annotations.Nullable;

/** What one thread keeps from interval to interval: a warm engine, and the memory for its rows. */
public final class Workbench implements AutoCloseable {
  private final FigureRows rows = new FigureRows();
  private final StageTimes times;
  private @Nullable Engine engine;
  private int versionId;

  public Workbench(StageTimes times) {
    this.times = times;
  }

  public FigureRows rows() {
    return rows;
  }

  public Outcome solve(Prepared.Ready interval) {
    Version version = interval.version();
    if (engine == null || versionId != version.id()) {
      close();
      engine = new Engine(interval.grid(), version.mode(), version.tolerance());
      versionId = version.id();
    }
    var before = engine.stageNanos();
    Outcome outcome = engine.solve(interval.conditions());
    var after = engine.stageNanos();
    times.add(Stage.DISPATCH, after.dispatch() - before.dispatch());
    times.add(Stage.TRACE, after.trace() - before.trace());
    times.add(Stage.MARGINAL, after.marginal() - before.marginal());
    return outcome;
  }

  @Override
  public void close() {
    if (engine != null) {
      engine.close();
      engine = null;
    }
  }
}
