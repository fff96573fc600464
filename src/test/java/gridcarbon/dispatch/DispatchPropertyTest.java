package gridcarbon.dispatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gridcarbon.engine.RandomGrid;
import gridcarbon.grid.Conditions;
import gridcarbon.grid.CostCurve;
import gridcarbon.grid.Grid;
import gridcarbon.network.Layout;
import gridcarbon.network.Operation;
import gridcarbon.network.PowerFlow;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/** The dispatch of random grids against {@link PlainProgram}. */
class DispatchPropertyTest {
  private static final int GRIDS = Integer.getInteger("gridcarbon.randomGrids", 600);
  private static final double TOLERANCE = 1e-3;

  @Test
  void isLeastInCostThenEmissionsThenDcUse() {
    int solved = 0;
    for (int seed = 0; seed < GRIDS; seed++) {
      solved += check(new RandomGrid(seed), seed);
    }
    assertThat(solved).isBetween(GRIDS, 3 * GRIDS - GRIDS / 10);
  }

  @Test
  void alsoWhereDozensOfLinesBind() {
    int grids = GRIDS / 20;
    int solved = 0;
    for (int seed = 0; seed < grids; seed++) {
      solved += check(RandomGrid.congested(seed), seed);
    }
    // Outages strand a bus in many intervals, which the other program must then find infeasible
    // too.
    assertThat(solved).isGreaterThan(grids / 2);
  }

  private static int check(RandomGrid random, int seed) {
    Layout layout = new Layout(random.grid());
    int solved = 0;
    try (Dispatcher dispatcher = new Dispatcher(layout)) {
      for (int interval = 0; interval < 3; interval++) {
        Conditions conditions = random.next();
        String where = "seed " + seed + ", interval " + interval;
        Dispatch dispatch = dispatcher.solve(new PowerFlow(layout, conditions), conditions);
        if (dispatch instanceof Optimum optimum) {
          assertNoneBetter(random.grid(), conditions, optimum, where);
          solved++;
        } else {
          assertThat(((Dispatch.Infeasible) dispatch).detail()).as(where).contains(" MW");
          assertNoneFeasible(random.grid(), conditions, where);
        }
      }
    }
    return solved;
  }

  private static void assertNoneFeasible(Grid grid, Conditions conditions, String where) {
    for (int backwards = 0; backwards < 1 << grid.dcLines().size(); backwards++) {
      double[] anywhere = new double[grid.generators().size()];
      try (PlainProgram plain = new PlainProgram(grid, conditions, backwards, anywhere)) {
        assertThat(plain.isFeasible()).as(where).isFalse();
      }
    }
  }

  private static void assertNoneBetter(
      Grid grid, Conditions conditions, Optimum optimum, String where) {
    Operation operation = optimum.operation();
    double[] own = {optimum.costPerHour(), 0, 0};
    for (int unit = 0; unit < grid.generators().size(); unit++) {
      own[1] += Math.max(operation.outputMw()[unit], 0) * conditions.kgPerMwh[unit];
    }
    int ownBackwards = 0;
    for (int link = 0; link < grid.dcLines().size(); link++) {
      double flowMw = operation.fromMw()[grid.branches().size() + link];
      own[2] += Math.abs(flowMw);
      ownBackwards |= flowMw < 0 ? 1 << link : 0;
    }
    // Tangents prove an optimum only over a convex set, which a choice of directions is not.
    boolean curved =
        grid.generators().stream()
            .anyMatch(g -> g.cost() instanceof CostCurve.Polynomial p && p.quadratic() > 0);
    for (int backwards = 0; backwards < 1 << grid.dcLines().size(); backwards++) {
      boolean isOwn = backwards == ownBackwards;
      try (PlainProgram plain =
          new PlainProgram(grid, conditions, backwards, operation.outputMw())) {
        for (int level = 0; level < own.length && (isOwn || !curved); level++) {
          Optional<Double> least = plain.least(level);
          if (isOwn) {
            assertThat(least.orElse(Double.NaN))
                .as("%s, objective %d", where, level)
                .isCloseTo(own[level], within(TOLERANCE));
          } else if (least.isEmpty() || least.get() > own[level] + 1e-7) {
            break;
          } else {
            assertThat(least.get()).as(where).isGreaterThan(own[level] - TOLERANCE);
          }
        }
      }
    }
  }
}
