package gridcarbon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** An interval that lacks something is recorded with its cause, and the others go on. */
class GapTest {
  private final Cli cli = Cli.withSixBuses();
  @TempDir Path folder;

  @Test
  void aMissingHourAnEmptyCellAndTooMuchLoadEachHaveTheirCause() throws IOException {
    load(
        """
        interval_start,1,2,3,4,5,6
        2024-01-01T06:00Z,1,,1,1,1,1
        2024-01-01T07:00Z,500,1,1,1,1,1
        2024-01-01T08:00Z,1,1,1,1,1,1
        """);

    assertThat(cli.run("run", "six").expect(3).err()).contains("3 intervals not solved");

    assertThat(unsolved())
        .hasSize(3)
        .startsWith(
            "5|incomplete|no demand is given for this interval",
            "6|incomplete|no demand for bus 2");
    assertThat(unsolved().get(2)).startsWith("7|infeasible|").contains("MW");
    assertThat(cli.value("SELECT count(DISTINCT interval_start) FROM audit.bus_rate"))
        .isEqualTo("6");
    assertThat(cli.value("SELECT count(emissions_kg) FROM audit.interval_summary")).isEqualTo("6");
    assertThat(cli.run("run", "six").expect(3).err()).contains("nothing to do");
    assertThat(cli.ok("status").out()).contains("no demand for bus 2");
    cli.run("explain", "six", "--bus", "1", "--at", "2024-01-01T06:00").expect(3);
    cli.ok("verify", "six");

    cli.execute("INSERT INTO input.demand VALUES ('six', '2024-01-01T06:00Z', '2', 1)");
    cli.ok("run", "six", "--from", "2024-01-01T06:00", "--to", "2024-01-01T07:00");
    assertThat(unsolved()).hasSize(2);
  }

  @Test
  void aLongTimeWithoutLoadIsLeftOutUnlessItIsAskedFor() throws IOException {
    load("interval_start,1,2,3,4,5,6\n2024-06-01T00:00Z,1,1,1,1,1,1\n");

    assertThat(cli.ok("run", "six").err()).contains("stored 6 intervals");
    assertThat(cli.ok("status", "--show", "gaps", "--format", "csv").out())
        .contains("2024-01-01T05:00:00Z,2024-06-01T00:00:00Z,3643,no load");

    cli.run("run", "six", "--from", "2024-03-01", "--to", "2024-03-02").expect(3);
    assertThat(unsolved()).hasSize(24);
  }

  @Test
  void missingAvailabilityIsNotFullCapacityUnlessThatIsSaid() {
    Path file = Path.of("examples/corrections/availability.csv");
    cli.ok("run", "six");

    assertThat(cli.ok("import", "availability", "six", file).err()).contains("--exceptions-only");
    cli.run("run", "six").expect(3);
    assertThat(unsolved())
        .hasSize(4)
        .allMatch(row -> row.endsWith("no availability for generator A"));

    cli.ok("import", "availability", "six", file, "--exceptions-only");
    cli.ok("run", "six");
    assertThat(
            cli.value(
                "SELECT output_mw FROM audit.generator_dispatch WHERE generator = 'A'"
                    + " AND interval_start = '2024-01-01T02:00'"))
        .isEqualTo("80");
  }

  @Test
  void anAreasLoadIsSpreadAndMustBeThere() throws IOException {
    load(
        "interval_start,north,south\n2024-01-01T05:00Z,25,35\n2024-01-01T06:00Z,25,\n",
        "--by",
        "area");
    cli.execute("INSERT INTO input.demand VALUES ('six', '2024-01-01T05:00Z', '6', 1)");

    cli.run("run", "six").expect(3);

    // A fifth of the case's 30, 60, 35 and 55, 40, 80 MW; bus 6 has a value of its own.
    assertThat(
            cli.rows(
                "SELECT demand_mw::real FROM audit.bus_rate WHERE interval_start = '2024-01-01T05:00' ORDER BY bus"))
        .containsExactly("6", "12", "7", "11", "8", "1");
    assertThat(unsolved()).containsExactly("6|incomplete|no demand for area south");
  }

  @Test
  void loadAtABusThatAVersionLacksIsNotDropped() throws IOException {
    Path small = Files.createDirectory(folder.resolve("small"));
    Files.writeString(small.resolve("buses.csv"), "bus\n1\n2\n3\n4\n5\n");
    Files.writeString(
        small.resolve("branches.csv"), "branch,from_bus,to_bus,reactance_pu\na,1,2,0.1\n");
    Files.writeString(
        small.resolve("generators.csv"),
        "generator,bus,max_mw,cost_per_mwh,kg_co2_per_mwh\nA,1,9,1,100\n");
    cli.ok("import", "network", "six", small, "--valid-from", "2024-01-01T04:00");

    cli.run("run", "six").expect(3);

    assertThat(unsolved())
        .containsExactly(
            "4|incomplete|demand is given for bus 6, which this version of the network does not have");
  }

  @Test
  void metersOutOfBalanceFailWithTheBusAndTheMw() {
    cli.ok("import", "network", "zones", "examples/zones/network", "--mode", "measured");
    for (String series : List.of("load", "output", "flows")) {
      cli.ok("import", series, "zones", "examples/zones/" + series + ".csv");
    }
    cli.execute(
        "INSERT INTO input.demand VALUES ('zones', '2024-01-01T00:00Z', 'East', 147.5),"
            + " ('zones', '2024-01-01T01:00Z', 'West', 100)");

    cli.run("run", "zones").expect(3);

    assertThat(cli.value("SELECT bus, mismatch_mw FROM audit.bus_balance WHERE mismatch_mw <> 0"))
        .isEqualTo("East|0.5");
    assertThat(unsolved())
        .singleElement()
        .asString()
        .startsWith("1|failed|")
        .contains("West", "29");
    cli.ok("verify", "zones");
  }

  private void load(String text, Object... flags) throws IOException {
    Path file = Files.writeString(folder.resolve("more.csv"), text);
    if (flags.length == 0) {
      cli.ok("import", "load", "six", file);
    } else {
      cli.ok("import", "load", "six", file, flags[0], flags[1]);
    }
  }

  private List<String> unsolved() {
    return cli.rows(
        "SELECT extract(hour FROM interval_start), status, detail FROM audit.interval_summary"
            + " WHERE status <> 'solved' ORDER BY 1");
  }
}
