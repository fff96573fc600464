package gridcarbon.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import gridcarbon.cli.Cli;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PublishTest {
  private static final String TEN_MORE_MW =
      "INSERT INTO input.demand VALUES ('towns', '2024-02-10T12:00Z', 'a', 20)";

  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void loadFebruary() throws IOException {
    cli = Towns.in(folder, "UTC");
    Towns.load(cli, "a", "2024-02-01T00:00Z", "2024-03-01T00:00Z");
    cli.execute(
        """
        INSERT INTO input.meter (network, interval_start, account, site, bus, energy_mwh)
        SELECT network, interval_start, 'Acme', 'shop', 'b', 2 FROM input.demand WHERE bus = 'b'""");
  }

  private Written report(int status, String name, Object... flags) {
    return Written.by(cli, status, folder.resolve(name), "towns", "2024-02", flags);
  }

  @Test
  void gapsAndOutdatedIntervalsArePublishedOnlyIfAccepted() {
    cli.ok("run", "towns", "--to", "2024-02-29");
    report(2, "out", "--publish");
    cli.ok("run", "towns");
    cli.execute(TEN_MORE_MW);
    report(2, "out", "--publish");
    assertThat(cli.rows("SELECT * FROM audit.publication")).isEmpty();
    assertThat(folder.resolve("out")).doesNotExist();

    report(3, "out", "--publish", "--accept-gaps");

    assertThat(cli.value("SELECT version, has_gaps, intervals_outdated FROM audit.publication"))
        .isEqualTo("1|t|1");
  }

  @Test
  void aVersionIsWrittenAgainAfterACorrectionAndTheNextListsIt() {
    cli.ok("run", "towns");
    Written first = report(0, "first", "--publish");
    cli.execute(TEN_MORE_MW);
    cli.ok("run", "towns", "--reason", "meter read again");

    Written second = report(0, "second", "--publish");
    Written again = report(0, "again", "--version", 1);

    for (String table : first.tables()) {
      assertThat(again.text(table + ".csv")).isEqualTo(first.text(table + ".csv"));
    }
    assertThat(again.text("report.html")).isEqualTo(first.text("report.html"));
    assertThat(second.sum("buses", "emissions_kg") - first.sum("buses", "emissions_kg"))
        .isCloseTo(10_000, within(1e-6));
    assertThat(second.column("changes", "reason")).containsExactly("meter read again");
    assertThat(second.text("report.html")).contains("meter read again", "demand of a");
    first.assertRebuiltBy(cli);
    second.assertRebuiltBy(cli);
    report(2, "none", "--version", 3);
  }

  @Test
  void anAccountsVersionPinsItsReadings() {
    cli.ok("run", "towns");
    Written first = report(0, "first", "--account", "Acme", "--publish");
    cli.as("loader")
        .execute(
            "INSERT INTO input.meter VALUES ('towns', '2024-02-10T12:00Z', 'Acme', 'shop', 'b', 6)");

    Written second = report(0, "second", "--account", "Acme", "--publish");

    assertThat(report(0, "again", "--account", "Acme", "--version", 1).text("sites.csv"))
        .isEqualTo(first.text("sites.csv"));
    assertThat(second.sum("sites", "emissions_kg") - first.sum("sites", "emissions_kg"))
        .isCloseTo(4 * 750, within(1e-6));
    assertThat(second.sum("meter_changes", "old_energy_mwh")).isEqualTo(2);
    second.assertRebuiltBy(cli);
  }

  @Test
  void whatWasAlteredIsFoundAndNotReported() {
    cli.ok("run", "towns");
    report(0, "out", "--publish");
    assertThatThrownBy(() -> cli.execute("DELETE FROM ledger.publication"))
        .hasMessageContaining("append-only");

    cli.tamper(
        """
        UPDATE ledger.publication SET emissions_kg = 1;
        UPDATE ledger.reading SET energy_mwh = 1 WHERE id = 5;
        UPDATE ledger.bus_block SET demand_mw[1] = 1 WHERE interval_start = '2024-02-10Z'""");

    assertThat(cli.run("verify", "towns").expect(3).out())
        .contains("version 1 of the report", "reading");
    report(1, "altered");
  }
}
