package gridcarbon.report;

import gridcarbon.cli.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Network "towns", small enough to work out by hand. Coal fills the line, and wind makes the rest.
 *
 * <pre>
 * coal, 1000 kg/MWh ── a ──(limit 30 MW)── b ── wind, 0 kg/MWh, dearer
 *                      │                   │
 *                    10 MW               40 MW
 * </pre>
 *
 * So a has 1000 kg/MWh and b 750, and the grid emits 40 t an hour for 50 MWh: 800 kg/MWh.
 */
final class Towns {
  /** Markup, a formula, a template's tag and SQL, each of which must stay text. */
  static final String MARKUP = "</script><img src=x onerror=alert(1)>";

  static final String FORMULA = "=1+1";
  static final String QUOTED = "@it's {{x}} ${month} \\";

  private Towns() {}

  static Cli in(Path folder, String zone) throws IOException {
    return named(folder, zone, "a", "coal", "north");
  }

  static Cli withAwkwardNames(Path folder) throws IOException {
    Cli cli = named(folder, "UTC", FORMULA, MARKUP, QUOTED);
    load(cli, FORMULA, "2024-02-01T00:00Z", "2024-03-01T00:00Z");
    cli.execute(
        """
        INSERT INTO input.meter (network, interval_start, account, site, bus, energy_mwh)
        SELECT network, interval_start, $q$%s$q$, $q$+%s$q$, bus, 1 FROM input.demand WHERE bus = 'b'"""
            .formatted(QUOTED, MARKUP));
    cli.ok("run", "towns");
    return cli;
  }

  static void load(Cli cli, String busA, String from, String to) {
    cli.execute(
        """
        INSERT INTO input.demand (network, interval_start, bus, demand_mw)
        SELECT 'towns', t, bus, mw FROM (VALUES ('%s', 10), ('b', 40)) v (bus, mw),
          generate_series(timestamptz '%s', timestamptz '%s' - interval '1h', '1h') t"""
            .formatted(busA, from, to));
  }

  private static Cli named(Path folder, String zone, String busA, String coal, String area)
      throws IOException {
    Path tables = Files.createDirectory(folder.resolve("towns"));
    Files.writeString(
        tables.resolve("buses.csv"),
        "bus,name,area,demand_mw\n%s,%s,%s,10\nb,,south,40\n".formatted(busA, coal, area));
    Files.writeString(
        tables.resolve("branches.csv"),
        "branch,from_bus,to_bus,reactance_pu,limit_mw\nab,%s,b,0.1,30\n".formatted(busA));
    Files.writeString(
        tables.resolve("generators.csv"),
        """
        generator,bus,fuel,max_mw,cost_per_mwh,kg_co2_per_mwh,rate_source
        %1$s,%2$s,%1$s,100,10,1000,%1$s
        wind,b,wind,100,20,0,
        """
            .formatted(coal, busA));
    Cli cli = Cli.fresh();
    cli.ok("import", "network", "towns", tables, "--timezone", zone);
    return cli;
  }
}
