package gridcarbon.formats.series;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import gridcarbon.formats.table.Table;
import gridcarbon.grid.Element;
import gridcarbon.testing.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PublicSeriesTest {
  @Test
  void eachOperatorsFileGivesItsExpectedSeries() throws IOException {
    Path folder = TestData.path("operator-files");
    int files = 0;
    try (Table flags = Table.open(folder.resolve("flags.csv"), List.of("file", "flags"))) {
      for (; flags.next(); files++) {
        List<String> expected = new ArrayList<>();
        List<String> rows = Files.readAllLines(folder.resolve("expected").resolve(flags.text(0)));
        for (String row : rows.subList(1, rows.size())) {
          String[] cells = row.split(",", -1);
          expected.add(
              String.join(
                  " ",
                  cells[0].substring(0, 16),
                  cells[1],
                  Imports.number(Double.parseDouble(cells[2]))));
        }
        assertThat(
                new Imports(folder)
                    .read(SeriesFile.LOAD, flags.text(1), folder.resolve(flags.text(0))))
            .as(flags.text(0))
            .isEqualTo(expected);
      }
    }
    assertThat(files).isEqualTo(6);
  }

  @ParameterizedTest
  @CsvSource({
    "rts-gmlc/DAY_AHEAD_regional_Load.csv, LOAD, --by area, 4, 2020-01-01T00:00:00Z, 8784",
    "rts-gmlc/DAY_AHEAD_wind.csv, AVAILABILITY, '', 4, 2020-01-01T00:00:00Z, 8784",
    "rts-gmlc/DAY_AHEAD_pv.csv, AVAILABILITY, '', 4, 2020-01-01T00:00:00Z, 8784",
    "rts-gmlc/DAY_AHEAD_rtpv.csv, AVAILABILITY, '', 4, 2020-01-01T00:00:00Z, 8784",
    "rts-gmlc/DAY_AHEAD_hydro.csv, AVAILABILITY, '', 4, 2020-01-01T00:00:00Z, 8784",
    "texas-2000/area_load_2016.csv, LOAD, --by area, 1, 2016-01-01T06:00:00Z, 8784",
    "paper-6bus/load.csv, LOAD, '', 2, 2024-01-01T00:00:00Z, 5",
    "paper-30bus/load.csv, LOAD, '', 2, 2024-01-01T00:00:00Z, 5",
    "observed-118/load.csv, LOAD, '', 2, 2024-01-01T00:00:00Z, 1",
    "observed-118/metered_output.csv, OUTPUT, '', 2, 2024-01-01T00:00:00Z, 1",
    "observed-118/measured_output.csv, OUTPUT, '', 2, 2024-01-01T00:00:00Z, 1",
    "observed-118/measured_flows.csv, FLOWS, '', 2, 2024-01-01T00:00:00Z, 1"
  })
  void readsEveryValueOfAPublicFile(
      String name, SeriesFile kind, String flags, int firstValue, Instant first, int hours)
      throws IOException {
    Path file = TestData.path(name);
    List<String> rows = Files.readAllLines(file);
    List<String> numbers = IntStream.rangeClosed(1, 200).mapToObj(Integer::toString).toList();
    List<String> header = List.of(rows.get(0).split(",", -1));
    List<String> units =
        kind == SeriesFile.AVAILABILITY ? header.subList(4, header.size()) : numbers;
    DoubleSummaryStatistics expected =
        rows.stream()
            .skip(1)
            .flatMap(row -> Arrays.stream(row.split(",", -1)).skip(firstValue))
            .mapToDouble(Double::parseDouble)
            .summaryStatistics();

    DoubleSummaryStatistics values = new DoubleSummaryStatistics();
    LongSummaryStatistics starts = new LongSummaryStatistics();
    SeriesSummary summary =
        new SeriesReader(
                kind,
                Imports.options(flags),
                new Imports(file).timeline,
                Map.of(
                    Element.BUS,
                    numbers,
                    Element.AREA,
                    numbers,
                    Element.GENERATOR,
                    units,
                    Element.BRANCH,
                    numbers))
            .read(
                file,
                (series, start, key, value, toMw, line) -> {
                  starts.accept(start);
                  values.accept(value);
                  if (!Double.isNaN(toMw)) {
                    values.accept(toMw);
                  }
                });

    assertThat(values.getCount()).isEqualTo(expected.getCount());
    assertThat(values.getSum()).isCloseTo(expected.getSum(), withinPercentage(1e-10));
    assertThat(starts.getMin()).isEqualTo(first.getEpochSecond());
    assertThat(starts.getMax() - starts.getMin()).isEqualTo(3600L * (hours - 1));
    assertThat(summary.warnings()).isEmpty();
  }
}
