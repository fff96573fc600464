package gridcarbon.engine;

import static org.assertj.core.api.Assertions.assertThat;

import gridcarbon.grid.Conditions;
import gridcarbon.grid.Grid;
import gridcarbon.grid.MeterTolerance;
import gridcarbon.grid.Mode;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.ObjIntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Laws that hold on every {@link RandomGrid}. */
class EnginePropertyTest {
  private static final int GRIDS = Integer.getInteger("gridcarbon.randomGrids", 600);

  private static void forEachGrid(ObjIntConsumer<RandomGrid> check) {
    IntStream.range(0, GRIDS).forEach(seed -> check.accept(new RandomGrid(seed), seed));
    IntStream.range(0, GRIDS / 100).forEach(seed -> check.accept(RandomGrid.congested(seed), seed));
  }

  private static Engine engine(Grid grid, Mode mode) {
    return new Engine(grid, mode, MeterTolerance.DEFAULT);
  }

  @Test
  void powerIsConservedAndMarginalRatesEqualSolvingAgain() {
    forEachGrid(EnginePropertyTest::checkRates);
  }

  private static void checkRates(RandomGrid random, int seed) {
    Grid grid = random.grid();
    try (Engine engine = engine(grid, Mode.OPTIMAL)) {
      for (int interval = 0; interval < 3; interval++) {
        Conditions conditions = random.next();
        String where = "seed " + seed + ", interval " + interval;
        Outcome outcome = engine.solve(conditions);
        assertThat(outcome).as(where).isNotInstanceOf(Outcome.Failed.class);
        if (outcome instanceof Outcome.Solved solved) {
          Laws.assertConserved(grid, conditions, solved, where);
          try (SolveAgain again = new SolveAgain(grid, conditions)) {
            for (int bus = 0; bus < grid.buses().size(); bus += 1 + grid.buses().size() / 30) {
              if (!turnsLossyLine(grid, engine, conditions, solved, bus)) {
                Laws.assertAsSolvingAgain(again, solved, bus, where);
              }
            }
          }
        }
      }
    }
  }

  /**
   * Where both directions of a lossy line cost the same, the dispatch jumps and has no derivative.
   */
  private static boolean turnsLossyLine(
      Grid grid, Engine engine, Conditions conditions, Outcome.Solved solved, int bus) {
    if (grid.dcLines().stream().allMatch(link -> link.lossPerMw() == 0)) {
      return false;
    }
    double demandMw = conditions.demandMw[bus];
    conditions.demandMw[bus] += SolveAgain.DEFAULT_STEP_MW;
    Outcome after = engine.solve(conditions);
    conditions.demandMw[bus] = demandMw;
    double[] beforeMw = solved.lines().fromMw();
    return after instanceof Outcome.Solved more
        && IntStream.range(grid.branches().size(), grid.lineCount())
            .filter(line -> grid.dcLines().get(line - grid.branches().size()).lossPerMw() > 0)
            .anyMatch(line -> Math.abs(more.lines().fromMw()[line] - beforeMw[line]) > 1);
  }

  @Test
  void resultsDoNotDependOnWhatWasSolvedBefore() {
    forEachGrid(EnginePropertyTest::checkOrder);
  }

  private static void checkOrder(RandomGrid random, int seed) {
    List<Conditions> intervals = IntStream.range(0, 8).mapToObj(i -> random.next()).toList();
    List<Outcome> forwards = new ArrayList<>();
    try (Engine engine = engine(random.grid(), Mode.OPTIMAL)) {
      intervals.forEach(conditions -> forwards.add(engine.solve(conditions)));
    }
    try (Engine engine = engine(random.grid(), Mode.OPTIMAL)) {
      for (int interval = intervals.size() - 1; interval >= 0; interval--) {
        String where = "seed " + seed + ", interval " + interval;
        assertThat(forwards.get(interval)).as(where).isNotInstanceOf(Outcome.Failed.class);
        Laws.assertSame(engine.solve(intervals.get(interval)), forwards.get(interval), where);
      }
    }
  }

  @Test
  void meteringAnOptimumGivesItBackAndNoiseIsAccountedFor() {
    forEachGrid(EnginePropertyTest::checkMeters);
  }

  private static void checkMeters(RandomGrid random, int seed) {
    Grid grid = random.grid();
    Conditions conditions = random.next();
    if (!(solve(grid, Mode.OPTIMAL, conditions) instanceof Outcome.Solved optimal)) {
      return;
    }
    Random noise = new Random(seed);
    for (double errorMw : new double[] {0, 0.02}) {
      read(optimal.units().outputMw(), conditions.outputMw, errorMw, noise);
      read(optimal.lines().fromMw(), conditions.fromMw, errorMw, noise);
      read(optimal.lines().toMw(), conditions.toMw, errorMw, noise);
      for (Mode mode : List.of(Mode.METERED, Mode.MEASURED)) {
        String where = "seed %d, %s, error %s".formatted(seed, mode, errorMw);
        Outcome outcome = solve(grid, mode, conditions);
        assertThat(outcome).as(where).isInstanceOf(Outcome.Solved.class);
        Outcome.Solved observed = (Outcome.Solved) outcome;
        Laws.assertConserved(grid, conditions, observed, where);
        if (errorMw == 0) {
          Laws.assertAllNear(
              observed.buses().averageKgPerMwh(), optimal.buses().averageKgPerMwh(), 1e-6, where);
          assertThat(observed.buses().mismatchMw()).as(where).containsOnly(0);
        }
      }
    }
  }

  private static void read(double[] trueMw, double[] readingMw, double errorMw, Random noise) {
    for (int i = 0; i < trueMw.length; i++) {
      readingMw[i] = trueMw[i] + errorMw * (noise.nextInt(3) - 1);
    }
  }

  private static Outcome solve(Grid grid, Mode mode, Conditions conditions) {
    try (Engine engine = engine(grid, mode)) {
      return engine.solve(conditions);
    }
  }
}
