package gridcarbon.engine;

import static gridcarbon.engine.Laws.assertNear;
import static gridcarbon.engine.PublicData.byTime;
import static gridcarbon.engine.PublicData.fill;
import static gridcarbon.engine.PublicData.rows;
import static gridcarbon.engine.Sketch.solved;
import static org.assertj.core.api.Assertions.assertThat;

import gridcarbon.engine.PublicData.Row;
import gridcarbon.grid.Conditions;
import gridcarbon.grid.Grid;
import gridcarbon.grid.MeterTolerance;
import gridcarbon.grid.Mode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Public grids against MATPOWER and against a second implementation, at the data's own tolerances.
 */
class PublicGridsTest {
  private static final double POWER_MW = 1e-4;
  private static final double RELATIVE = 1e-6;
  private static final double AVERAGE_KG_PER_MWH = 0.01;
  private static final double MARGINAL_KG_PER_MWH = 0.2;
  private static final double PRICE_PER_MWH = 0.02;

  private static Engine engine(Grid grid) {
    return new Engine(grid, Mode.OPTIMAL, MeterTolerance.DEFAULT);
  }

  @Test
  void everyCaseCostsWhatMatpowerFindsAndItsRatesEqualSolvingAgain() {
    List<Row> cases = rows("cases/expected_cost.csv");
    assertThat(cases).isNotEmpty();
    for (Row expected : cases) {
      String name = expected.text("case");
      Grid grid = PublicData.grid("cases/" + name, null);
      Conditions conditions = Conditions.of(grid);
      Random random = new Random(1);
      for (int unit = 0; unit < conditions.kgPerMwh.length; unit++) {
        conditions.kgPerMwh[unit] = 100 * random.nextInt(10);
      }
      try (Engine engine = engine(grid);
          SolveAgain again = new SolveAgain(grid, conditions)) {
        Outcome.Solved solved = solved(engine.solve(conditions));
        double cost = expected.number("cost");
        if (!Double.isNaN(cost)) {
          assertNear(solved.totals().costPerHour(), cost, RELATIVE * cost, name);
        }
        Laws.assertBalanced(solved.totals(), name);
        random
            .ints(10, 0, grid.buses().size())
            .forEach(bus -> Laws.assertAsSolvingAgain(again, solved, bus, name));
      }
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"case118", "pglib_opf_case30_as", "pglib_opf_case3_lmbd"})
  void quadraticCostsGiveMatpowersPricesAndRates(String name) {
    String files = "cases/quadratic/" + name;
    Grid grid = PublicData.grid("cases/" + name + ".m", files + ".generators.csv");
    try (Engine engine = engine(grid)) {
      assertBuses(grid, solved(engine.solve(Conditions.of(grid))), rows(files + ".expected.csv"));
    }
  }

  @ParameterizedTest
  @CsvSource({"paper-6bus,six_bus.m", "paper-30bus,case30.m"})
  void thePapersGrids(String folder, String file) {
    Grid grid = PublicData.grid(folder + "/" + file, folder + "/generators.csv");
    Map<String, Integer> buses = PublicData.buses(grid);
    Map<String, Integer> units = PublicData.units(grid);
    Map<Instant, List<Row>> load = byTime(folder + "/load.csv");
    Map<Instant, List<Row>> rates = byTime(folder + "/expected/bus_rate.csv");
    Map<Instant, List<Row>> parts = byTime(folder + "/expected/bus_contribution.csv");
    try (Engine engine = engine(grid)) {
      for (Row summary : rows(folder + "/expected/interval_summary.csv")) {
        Conditions conditions = Conditions.of(grid);
        fill(conditions.demandMw, load.get(summary.time()), "bus", buses, "demand_mw");
        Outcome.Solved solved = solved(engine.solve(conditions));
        assertTotals(solved, summary, RELATIVE);
        assertBuses(grid, solved, rates.get(summary.time()));
        for (Row part : parts.get(summary.time())) {
          int bus = buses.get(part.text("bus"));
          double share =
              solved.mixes().shares(bus, grid.sourceCount())[units.get(part.text("generator"))];
          assertNear(share * conditions.demandMw[bus], part.number("power_mw"), POWER_MW, folder);
        }
      }
    }
  }

  @Test
  void texasSamples() {
    Grid grid = PublicData.grid("texas-2000/case_ACTIVSg2000.m", "texas-2000/generators.csv");
    Map<Instant, List<Row>> load = byTime("texas-2000/area_load_2016.csv");
    try (Engine engine = engine(grid)) {
      for (String file : List.of("interval_summary", "bus_rate", "bus_rate_marginal")) {
        byTime("texas-2000/expected/" + file + ".csv")
            .forEach(
                (time, expected) -> {
                  Outcome.Solved solved =
                      solved(engine.solve(PublicData.byArea(grid, load.get(time).get(0))));
                  if (file.equals("interval_summary")) {
                    assertTotals(solved, expected.get(0), RELATIVE);
                  } else {
                    assertBuses(grid, solved, expected);
                  }
                });
      }
    }
  }

  @Test
  void rtsYearMatchesAndIsTheSameBackwards() {
    Grid grid = PublicData.grid("rts-gmlc/RTS_GMLC.m", "rts-gmlc/generators.csv");
    List<Conditions> hours = PublicData.rtsYear(grid);
    List<Row> expected = rows("rts-gmlc/expected/interval_summary.csv");
    assertThat(hours).hasSize(8784).hasSameSizeAs(expected);
    List<Outcome> forwards = new ArrayList<>();
    try (Engine engine = engine(grid)) {
      for (int hour = 0; hour < hours.size(); hour++) {
        forwards.add(engine.solve(hours.get(hour)));
        assertTotals(solved(forwards.get(hour)), expected.get(hour), 1e-5);
      }
    }
    try (Engine engine = engine(grid)) {
      for (int hour = hours.size() - 1; hour >= 0; hour--) {
        Laws.assertSame(engine.solve(hours.get(hour)), forwards.get(hour), "hour " + hour);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"METERED", "MEASURED"})
  void observedOperation(Mode mode) {
    Grid grid = PublicData.grid("cases/case118.m", "cases/quadratic/case118.generators.csv");
    String name = mode == Mode.METERED ? "metered" : "measured";
    String expected = "observed-118/expected/" + name;
    Map<String, Integer> lines = PublicData.lines(grid);
    try (Engine engine = new Engine(grid, mode, MeterTolerance.DEFAULT)) {
      for (Row summary : rows(expected + "_interval_summary.csv")) {
        Instant time = summary.time();
        Conditions conditions = Conditions.of(grid);
        List<Row> load = byTime("observed-118/load.csv").get(time);
        fill(conditions.demandMw, load, "bus", PublicData.buses(grid), "demand_mw");
        List<Row> output = byTime("observed-118/" + name + "_output.csv").get(time);
        fill(conditions.outputMw, output, "generator", PublicData.units(grid), "output_mw");
        if (mode == Mode.MEASURED) {
          List<Row> flows = byTime("observed-118/measured_flows.csv").get(time);
          fill(conditions.fromMw, flows, "branch", lines, "from_mw");
          fill(conditions.toMw, flows, "branch", lines, "to_mw");
        }
        Outcome.Solved solved = solved(engine.solve(conditions));
        assertTotals(solved, summary, RELATIVE);
        assertBuses(grid, solved, byTime(expected + "_bus_rate.csv").get(time));
        if (mode == Mode.METERED) {
          double[] flowMw = new double[grid.lineCount()];
          fill(flowMw, byTime(expected + "_branch_flow.csv").get(time), "branch", lines, "flow_mw");
          Laws.assertAllNear(solved.lines().fromMw(), flowMw, POWER_MW, name);
        }
      }
    }
  }

  private static void assertTotals(Outcome.Solved solved, Row expected, double emissionsRelative) {
    Outcome.Totals totals = solved.totals();
    assertTotal(totals.costPerHour(), expected, "cost", RELATIVE);
    assertTotal(totals.emissionsKgPerHour(), expected, "emissions_kg", emissionsRelative);
    assertTotal(totals.demandEmissionsKgPerHour(), expected, "demand_emissions_kg", RELATIVE);
    assertTotal(totals.lossEmissionsKgPerHour(), expected, "loss_emissions_kg", RELATIVE);
    Laws.assertBalanced(totals, expected.text("interval_start"));
  }

  /** Relative, beyond the rounding of the file. */
  private static void assertTotal(double actual, Row expected, String column, double relative) {
    String text = expected.text(column);
    if (text != null) {
      double rounding = Math.pow(10, text.indexOf('.') + 1 - text.length()) / 2;
      assertCell(actual, expected, column, rounding + relative * Math.abs(expected.number(column)));
    }
  }

  private static void assertBuses(Grid grid, Outcome.Solved solved, List<Row> expected) {
    assertThat(expected).isNotEmpty();
    Map<String, Integer> index = PublicData.buses(grid);
    Outcome.Buses buses = solved.buses();
    for (Row row : expected) {
      int bus = index.get(row.text("bus"));
      assertCell(buses.averageKgPerMwh()[bus], row, "average_kg_per_mwh", AVERAGE_KG_PER_MWH);
      assertCell(buses.pricePerMwh()[bus], row, "price_per_mwh", PRICE_PER_MWH);
      assertCell(
          buses.tracedMarginalKgPerMwh()[bus],
          row,
          "traced_marginal_kg_per_mwh",
          MARGINAL_KG_PER_MWH);
      assertCell(
          buses.systemMarginalKgPerMwh()[bus],
          row,
          "system_marginal_kg_per_mwh",
          MARGINAL_KG_PER_MWH);
    }
  }

  /** Where the file has that column. */
  private static void assertCell(double actual, Row expected, String column, double tolerance) {
    if (expected.text(column) != null) {
      assertNear(actual, expected.number(column), tolerance, column + " of " + expected.cells());
    }
  }
}
