package gridcarbon.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import gridcarbon.grid.Bus;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Grid;
import gridcarbon.grid.Mode;
import gridcarbon.testing.TestData;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublicCasesTest {
  @TempDir Path folder;

  @Test
  void everyCaseReadsAndComesBackFromItsExport() throws IOException {
    try (Stream<Path> files = Files.walk(TestData.path(""))) {
      assertThat(files.filter(file -> file.toString().endsWith(".m")))
          .isNotEmpty()
          .allSatisfy(
              file -> {
                Grid grid =
                    CaseReader.read(file, new CaseOptions(null, 500.0, 0, Mode.OPTIMAL), w -> {});
                Path export = folder.resolve(file.getFileName());
                CaseWriter.write(grid, export);
                assertThat(
                        CaseReader.read(
                                export, new CaseOptions(null, null, 0, Mode.OPTIMAL), w -> {})
                            .equals(grid))
                    .as(file.toString())
                    .isTrue();
              });
    }
  }

  @Test
  void rtsTakesItsGeneratorTable() {
    Grid grid = withTable("rts-gmlc/RTS_GMLC.m", "rts-gmlc/generators.csv");

    assertThat(grid.buses()).hasSize(73);
    assertThat(grid.branches()).hasSize(120);
    assertThat(grid.dcLines()).hasSize(1);
    assertThat(grid.buses().stream().mapToDouble(Bus::demandMw).sum())
        .isCloseTo(8550, within(1e-9));
    Generator first = grid.generators().get(0);
    assertThat(first.id()).isEqualTo("101_CT_1");
    assertThat(first.kgPerMwh()).isEqualTo(805.75);
    assertThat(first.cost().costPerHour(1)).isEqualTo(114.903);
  }

  // Equal branches between equal buses carry equal flows for any injections.
  @Test
  void theTwoRtsFilesHoldOneAcNetwork() {
    CaseOptions metered = new CaseOptions(null, 500.0, 0, Mode.METERED);
    Grid raw = CaseReader.read(TestData.path("rts-gmlc/RTS-GMLC.RAW"), metered, w -> {});
    Grid matpower = CaseReader.read(TestData.path("rts-gmlc/RTS_GMLC.m"), metered, w -> {});

    assertThat(raw.buses()).isEqualTo(matpower.buses());
    assertThat(raw.branches())
        .hasSize(120)
        .usingRecursiveFieldByFieldElementComparatorIgnoringFields("id")
        .containsExactlyInAnyOrderElementsOf(matpower.branches());
    // The RAW file has an idle unit at each end of the DC line, in place of the line.
    assertThat(raw.dcLines()).isEmpty();
    assertThat(raw.generators()).hasSize(matpower.generators().size() + 2);
  }

  @Test
  void poundsBecomeKilograms() {
    Grid grid = withTable("paper-6bus/six_bus.m", "paper-6bus/generators.csv");

    assertThat(grid.generators().get(0).kgPerMwh()).isCloseTo(2388 * 0.45359237, within(1e-9));
  }

  @Test
  void texasAndTheOperatorsFolderRead() {
    assertThat(withTable("texas-2000/case_ACTIVSg2000.m", "texas-2000/generators.csv").generators())
        .hasSize(544);
    assertThat(
            withTable("operator-files/network", "operator-files/network/generators.csv")
                .branches()
                .get(0)
                .limitMw())
        .isInfinite();
  }

  private static Grid withTable(String file, String table) {
    return CaseReader.read(
        TestData.path(file), new CaseOptions(TestData.path(table), null, 0, Mode.OPTIMAL), w -> {});
  }
}
