package gridcarbon.demo;

import static org.assertj.core.api.Assertions.assertThat;

import gridcarbon.engine.Engine;
import gridcarbon.engine.Outcome;
import gridcarbon.formats.cases.CaseOptions;
import gridcarbon.formats.cases.CaseReader;
import gridcarbon.formats.cases.CaseWriter;
import gridcarbon.grid.Conditions;
import gridcarbon.grid.Grid;
import gridcarbon.grid.MeterTolerance;
import gridcarbon.grid.Mode;
import gridcarbon.grid.Series;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class DemoGridTest {
  private record Value(Series series, long start, int key, double mw) {}

  private static List<Value> month() {
    List<Value> values = new ArrayList<>();
    DemoGrid.series(
        (series, start, key, mw, toMw, line) -> values.add(new Value(series, start, key, mw)));
    return values;
  }

  @Test
  void theGridPassesTheChecksOfAnImportWithNoWarning(@TempDir Path folder) {
    List<String> warnings = new ArrayList<>();
    CaseWriter.write(DemoGrid.grid(), folder);

    Grid read =
        CaseReader.read(folder, new CaseOptions(null, null, 0, Mode.OPTIMAL), warnings::add);

    assertThat(read).isEqualTo(DemoGrid.grid());
    assertThat(warnings).isEmpty();
  }

  @Test
  void everyHourSolvesAndSomeAreCongested() {
    Grid grid = DemoGrid.grid();
    Map<Long, Conditions> hours = new TreeMap<>();
    for (Value value : month()) {
      Conditions hour = hours.computeIfAbsent(value.start(), start -> Conditions.of(grid));
      double[] target = value.series() == Series.DEMAND ? hour.demandMw : hour.availableMw;
      target[value.key()] = value.mw();
    }
    int congested = 0;
    try (Engine engine = new Engine(grid, Mode.OPTIMAL, MeterTolerance.DEFAULT)) {
      for (Conditions hour : hours.values()) {
        Outcome outcome = engine.solve(hour);
        assertThat(outcome).isInstanceOf(Outcome.Solved.class);
        boolean[] binding = ((Outcome.Solved) outcome).lines().binding();
        congested += IntStream.range(0, binding.length).anyMatch(line -> binding[line]) ? 1 : 0;
      }
    }
    // As a second implementation, on HiGHS, counts them.
    assertThat(congested).isEqualTo(173);
  }

  @Test
  void theMonthIsWholeAndAlwaysTheSame() {
    List<Value> month = month();

    // 30 buses and 8 wind and solar farms, for 31 days.
    assertThat(month).hasSize((30 + 8) * 31 * 24).isEqualTo(month());
    assertThat(month.get(0).start())
        .isEqualTo(Instant.parse("2024-07-01T05:00:00Z").getEpochSecond());
    assertThat(month).allMatch(value -> value.mw() >= 0);
  }
}
