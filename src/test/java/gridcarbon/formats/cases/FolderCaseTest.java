package gridcarbon.formats.cases;

import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import gridcarbon.grid.Branch;
import gridcarbon.grid.Bus;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Generator.RateOrigin;
import gridcarbon.grid.Grid;
import gridcarbon.grid.Mode;
import gridcarbon.support.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class FolderCaseTest extends Fixture {
  /** Every feature that the three plain tables lack, and names that a spreadsheet would run. */
  static final String AWKWARD =
      change(
              change(THREE_BUSES, "2 0 0 2 40 0 0", "1 0 0 3 0 0 40 400.5 80 1200"),
              "200 10;",
              "Inf -Inf;")
          + """
          mpc.bus(4, :) = [4 4 -1e-30 0 0 0 1 1 0 10 1 1.1 0.9];
          mpc.dcline = [1 3 1 0 0 0 0 1 1 -30 40 0 0 0 0 1 0.02];
          mpc.bus_name = {'=1+1'; 'a,"b"'; '1,5'; '''-x'};
          mpc.gen_name = {'@Mill'; '# Peaker'};
          mpc.genfuel = {'coal'; 'ng'};
          """;

  private Path network;

  @BeforeEach
  void writeTwoZones() {
    defaultKgPerMwh = null;
    network = folder.resolve("net");
    write("net/buses.csv", "bus,area,demand_mw\nNorth,N,1200.5\nSouth,N,\n");
    write(
        "net/branches.csv",
        "branch,from_bus,to_bus,reactance_pu,limit_mw\nTie,North,South,0.125,\n");
    write(
        "net/generators.csv",
        "generator,bus,fuel,max_mw,cost_per_mwh,kg_co2_per_mwh\nA,North,coal,2000,20.5,1000\nB,South,coal,90,40,900\n");
  }

  @Test
  void optionalColumnsHaveDefaults() {
    Grid grid = read(network);

    assertThat(grid.buses().get(1)).isEqualTo(new Bus("South", null, "N", 0, 0, true, null, null));
    assertThat(grid.branches())
        .containsExactly(new Branch("Tie", 0, 1, 0.125, Double.POSITIVE_INFINITY, 1, 0, true));
    assertThat(grid.generators().get(0).minMw()).isZero();
    assertThat(CaseReader.files(network, options()))
        .containsExactly(
            network.resolve("buses.csv"),
            network.resolve("branches.csv"),
            network.resolve("generators.csv"));
  }

  @Test
  void tablesAsSpreadsheetsSaveThemGiveTheSameGrid() {
    write(
        "odd/Buses.CSV",
        "My buses;;;\r\n\r\n Bus ;AREA;Demand (kW);\r\nNorth;N;1.200.500,0;\r\nSouth ;n;;\r\n;;;\r\n");
    write(
        "odd/branches.txt",
        "branch\tfrom bus\tto bus\treactance_pu\tlimit_mw\tnotes\nTie\tNORTH\tsouth\t0,125\t0\tnew\n"
            .getBytes(UTF_16));
    write(
        "odd/generators.csv",
        "\uFEFFgenerator;bus;fuel;max_gw;cost_per_mwh;t_co2_per_mwh\nA;North;coal;2;20,5;1\nB;South;Coal;0,09;40;0,9\n");

    assertThat(read(folder.resolve("odd"))).isEqualTo(read(network));
  }

  @Test
  void eachModeAsksOnlyForWhatItUses() {
    write("net/branches.csv", "branch,from_bus,to_bus\nTie,North,South\n");
    write("net/generators.csv", "generator,bus,kg_co2_per_mwh\nImport,North,300\n");

    mode = Mode.MEASURED;
    Grid zones = read(network);
    assertThat(zones.branches().get(0).reactancePu()).isNaN();
    CaseWriter.write(zones, folder.resolve("out"));
    assertThat(read(folder.resolve("out"))).isEqualTo(zones);

    mode = Mode.METERED;
    assertThat(refusal(network))
        .endsWith("no column \"reactance_pu\", which only --mode measured can do without");
    write("net/branches.csv", "branch,from_bus,to_bus,reactance_pu\nTie,North,South,0.1\n");
    assertThat(read(network).generators().get(0).maxMw()).isInfinite();

    mode = Mode.OPTIMAL;
    assertThat(refusal(network))
        .contains("no max_mw for generator Import", "no cost for generator Import");
  }

  @Test
  void reportsTheMistakesOfAllTablesTogether() {
    write("net/buses.csv", "bus,latitude,longitude\nNorth,95,10\nSouth,,\nSouth,,\n");
    write(
        "net/branches.csv",
        "branch,from_bus,to_bus,reactance_pu,limit_mw\nTie,Nroth,South,,\nLoop,North,North,1,-5\n");
    write("net/generators.csv", "generator,bus,in_service\nA,,maybe\ninjection:North,North,\n");

    assertThat(refusal(network))
        .startsWith("9 mistakes")
        .contains(
            "buses.csv, line 2, column \"latitude\"",
            "buses.csv, line 4, column \"bus\": bus South has the same identifier",
            "branches.csv, line 2, column \"from_bus\": unknown bus \"Nroth\"; the nearest is \"North\"",
            "branches.csv, line 2, column \"reactance_pu\": branch Tie has no reactance",
            "branches.csv, line 3, column \"limit_mw\"",
            "branch Loop joins bus North to itself",
            "generators.csv, line 2, column \"bus\": the cell is empty",
            "generators.csv, line 2, column \"in_service\"",
            "kept for negative demand");
  }

  @Test
  void warnsOfARowOfTotalsAndOfOffersThatAreAllZero() {
    write("net/buses.csv", "bus,demand_mw\nNorth,10\nSouth,20\nTotal,30\n");
    write(
        "net/generators.csv",
        "generator,bus,max_mw,cost_per_mwh,kg_co2_per_mwh\nA,North,9,0,900\nB,South,9,0,0\n");

    read(network);

    assertThat(warnings)
        .satisfiesExactly(
            first -> assertThat(first).contains("every unit's cost is 0"),
            second -> assertThat(second).endsWith("no branch or generator is at bus Total"));
  }

  @Test
  void aNameIsKeptInOneForm() {
    write("net/buses.csv", "bus,name\nNorth,Zu\u0308rich\u00a0Nord\nSouth,\n");

    assertThat(read(network).buses().get(0).name()).isEqualTo("Zürich Nord");
  }

  @Test
  void refusesAMissingOrDoubledTable() throws IOException {
    write("net/Buses.xlsx", "");
    assertThat(refusal(network)).contains("Buses.xlsx and buses.csv are the same table");

    Files.delete(network.resolve("Buses.xlsx"));
    Files.delete(network.resolve("branches.csv"));
    assertThat(refusal(network)).contains("there is no branches.csv");
  }

  @Test
  void anExportReadsBackEqualAndHoldsNoFormula() throws IOException {
    injectionKgPerMwh = 350;
    Grid grid = matpower(AWKWARD);
    Path out = folder.resolve("new/out");

    CaseWriter.write(grid, out);

    injectionKgPerMwh = 0;
    assertThat(read(out)).isEqualTo(grid);
    assertThat(CaseReader.files(out, options())).hasSize(6);
    for (Path file : CaseReader.files(out, options())) {
      assertThat(Files.readString(file)).doesNotContainPattern("(?m)(^|,)\"?([=@+]|-\\D)");
    }
  }

  @Test
  void anEditedDefaultIsNoLongerCalledOne() throws IOException {
    Path out = folder.resolve("out");
    CaseWriter.write(matpower(AWKWARD), out);
    write(
        "out/generators.csv",
        change(Files.readString(out.resolve("generators.csv")), ",1050,", ",980,"));

    assertThat(read(out).generators())
        .extracting(Generator::rateOrigin)
        .containsExactly(RateOrigin.TABLE, RateOrigin.FUEL_DEFAULT);
    assertThat(read(out).generators().get(0).rateSource()).isEqualTo("generators.csv");
  }

  @Test
  void aUnitHasPointsOrAPriceButNotBoth() {
    write("net/cost_points.csv", "generator,output_mw,cost_per_hour\nB,0,0\nB,90,900\n");

    assertThat(refusal(network))
        .contains("cost_points.csv, line 2", "generator B also has a cost_per_mwh");
  }

  @Test
  void anExportNeverOverwritesTables() {
    Grid before = read(network);

    assertThatThrownBy(() -> CaseWriter.write(matpower(AWKWARD), network))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("is there already");
    assertThat(read(network)).isEqualTo(before);
  }
}
