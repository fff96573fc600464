package gridcarbon.demo;

import static java.util.Objects.requireNonNull;

import gridcarbon.formats.series.SeriesSink;
import gridcarbon.grid.Branch;
import gridcarbon.grid.Bus;
import gridcarbon.grid.CostCurve;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Grid;
import gridcarbon.grid.Timeline;
import java.time.Duration;
import java.time.YearMonth;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;

/**
 * Thirty made-up buses in four areas. Cheap power lies far from the city, and the lines between
 * them fill up on windy nights, at noon and on hot evenings.
 *
 * <pre>
 *   Uplands (wind) ------ Valley (coal, hydro)
 *        |          \          |
 *   Flats (solar) -------- Metro (demand, gas)
 * </pre>
 */
public final class DemoGrid {
  public static final Timeline TIMELINE =
      new Timeline(ZoneId.of("America/Chicago"), Duration.ofHours(1));
  public static final YearMonth MONTH = YearMonth.of(2024, 7);

  private static final double KM_PER_DEGREE_NORTH = 111;
  private static final double KM_PER_DEGREE_EAST = 89;
  private static final double REACTANCE_PU_PER_KM = 0.0004;

  private final List<Bus> buses = new ArrayList<>();
  private final List<Branch> branches = new ArrayList<>();
  private final List<Generator> generators = new ArrayList<>();

  private DemoGrid() {}

  /** Each bus's own demand is that of a hot afternoon. */
  public static Grid grid() {
    DemoGrid demo = new DemoGrid();
    demo.addBuses();
    demo.addBranches();
    demo.addGenerators();
    return new Grid(demo.buses, demo.branches, List.of(), demo.generators, 0);
  }

  /** Gives the month's demand by bus and availability by unit: the same values at every call. */
  public static void series(SeriesSink sink) {
    new DemoMonth(grid()).writeTo(sink);
  }

  private void addBuses() {
    bus("Galeridge", "Uplands", 37.75, -101.30, 15);
    bus("Larkspur", "Uplands", 37.20, -101.55, 35);
    bus("Highmesa", "Uplands", 37.85, -100.45, 20);
    bus("Tallgrass", "Uplands", 37.25, -100.70, 90);
    bus("Windgap", "Uplands", 36.65, -101.15, 25);
    bus("Antelope", "Uplands", 36.60, -100.30, 60);
    bus("Crossing", "Uplands", 37.20, -99.80, 70);

    bus("Blackseam", "Valley", 37.95, -98.75, 40);
    bus("Millrace", "Valley", 38.15, -97.85, 55);
    bus("Ironworks", "Valley", 37.50, -98.10, 260);
    bus("Cinderford", "Valley", 37.80, -97.10, 70);
    bus("Orchard", "Valley", 37.15, -98.85, 85);
    bus("Twinforks", "Valley", 37.20, -97.45, 130);
    bus("Quarry", "Valley", 37.40, -96.55, 75);

    bus("Northgate", "Metro", 36.60, -97.25, 280);
    bus("Westfield", "Metro", 36.30, -98.05, 240);
    bus("Downtown", "Metro", 36.05, -97.20, 460);
    bus("Eastbank", "Metro", 36.45, -96.45, 230);
    bus("Airport", "Metro", 35.70, -97.80, 170);
    bus("Harbor", "Metro", 35.75, -96.30, 210);
    bus("Techpark", "Metro", 35.45, -97.00, 250);
    bus("Lakeside", "Metro", 36.20, -95.75, 140);
    bus("Oldtown", "Metro", 35.15, -96.30, 120);

    bus("Sunwell", "Flats", 35.30, -101.20, 20);
    bus("Saltpan", "Flats", 34.80, -100.40, 30);
    bus("Redrock", "Flats", 35.85, -100.55, 80);
    bus("Mirage", "Flats", 35.35, -99.75, 65);
    bus("Drycreek", "Flats", 35.95, -99.15, 95);
    bus("Cottonwood", "Flats", 34.75, -98.95, 110);
    bus("Southfork", "Flats", 35.05, -98.10, 120);
  }

  private void addBranches() {
    branch("Galeridge", "Larkspur", 350);
    branch("Galeridge", "Highmesa", 400);
    branch("Galeridge", "Tallgrass", 450);
    branch("Larkspur", "Windgap", 350);
    branch("Highmesa", "Crossing", 550);
    branch("Tallgrass", "Crossing", 550);
    branch("Tallgrass", "Antelope", 350);
    branch("Windgap", "Antelope", 450);

    branch("Blackseam", "Millrace", 500);
    branch("Blackseam", "Ironworks", 700);
    branch("Blackseam", "Orchard", 500);
    branch("Millrace", "Cinderford", 500);
    branch("Orchard", "Ironworks", 450);
    branch("Ironworks", "Twinforks", 700);
    branch("Cinderford", "Twinforks", 600);
    branch("Cinderford", "Quarry", 600);

    branch("Northgate", "Downtown", 600);
    branch("Northgate", "Westfield", 500);
    branch("Northgate", "Eastbank", 500);
    branch("Westfield", "Downtown", 500);
    branch("Westfield", "Airport", 500);
    branch("Downtown", "Techpark", 500);
    branch("Downtown", "Harbor", 500);
    branch("Eastbank", "Lakeside", 400);
    branch("Lakeside", "Harbor", 400);
    branch("Airport", "Techpark", 500);
    branch("Harbor", "Oldtown", 400);
    branch("Techpark", "Oldtown", 400);

    branch("Sunwell", "Saltpan", 350);
    branch("Sunwell", "Redrock", 350);
    branch("Saltpan", "Mirage", 400);
    branch("Redrock", "Drycreek", 500);
    branch("Mirage", "Drycreek", 400);
    branch("Mirage", "Cottonwood", 450);
    branch("Cottonwood", "Southfork", 500);

    branch("Crossing", "Orchard", 560);
    branch("Antelope", "Redrock", 400);
    branch("Orchard", "Westfield", 480);
    branch("Twinforks", "Northgate", 450);
    branch("Quarry", "Eastbank", 300);
    branch("Drycreek", "Westfield", 400);
    branch("Southfork", "Airport", 400);
  }

  // No two offers tie, so each hour has one cheapest dispatch.
  private void addGenerators() {
    unit("Galeridge", "wind", "wind", 0, 650, 0.2, 0);
    unit("Highmesa", "wind", "wind", 0, 450, 0.4, 0);
    unit("Windgap", "wind", "wind", 0, 400, 0.6, 0);
    unit("Quarry", "wind", "wind", 0, 150, 0.8, 0);
    unit("Sunwell", "solar", "solar", 0, 450, 0.1, 0);
    unit("Saltpan", "solar", "solar", 0, 350, 0.3, 0);
    unit("Cottonwood", "solar", "solar", 0, 250, 0.5, 0);
    unit("Airport", "solar", "solar", 0, 100, 0.7, 0);
    unit("Millrace", "hydro", "hydro", 0, 120, 4, 0);
    unit("Blackseam", "coal-1", "coal", 120, 400, 21, 960);
    unit("Blackseam", "coal-2", "coal", 0, 250, 24, 1020);
    unit("Cinderford", "coal", "coal", 100, 400, 27, 1090);
    unit("Harbor", "gas-1", "gas", 100, 450, 30, 360);
    unit("Harbor", "gas-2", "gas", 0, 250, 34, 385);
    unit("Southfork", "gas", "gas", 0, 300, 37, 410);
    unit("Northgate", "gas", "gas", 0, 300, 43, 470);
    unit("Techpark", "peaker", "gas", 0, 300, 58, 560);
    unit("Tallgrass", "peaker", "gas", 0, 150, 66, 610);
    unit("Downtown", "peaker", "gas", 0, 500, 79, 670);
  }

  private void bus(String name, String area, double latitude, double longitude, double demandMw) {
    buses.add(new Bus(name, name, area, demandMw, 0, true, latitude, longitude));
  }

  private void branch(String from, String to, double limitMw) {
    Bus a = buses.get(index(from));
    Bus b = buses.get(index(to));
    double km =
        StrictMath.hypot(
            KM_PER_DEGREE_NORTH * (requireNonNull(a.latitude()) - requireNonNull(b.latitude())),
            KM_PER_DEGREE_EAST * (requireNonNull(a.longitude()) - requireNonNull(b.longitude())));
    double reactancePu = Math.rint(km * REACTANCE_PU_PER_KM * 1e4) / 1e4;
    branches.add(
        new Branch(from + "-" + to, index(from), index(to), reactancePu, limitMw, 1, 0, true));
  }

  private void unit(
      String bus,
      String kind,
      String fuel,
      double minMw,
      double maxMw,
      double costPerMwh,
      double kgPerMwh) {
    generators.add(
        new Generator(
            bus + "-" + kind,
            index(bus),
            fuel,
            minMw,
            maxMw,
            CostCurve.linear(costPerMwh),
            kgPerMwh,
            Generator.RateOrigin.TABLE,
            "made up for the demo",
            true));
  }

  private int index(String bus) {
    return buses.stream().map(Bus::id).toList().indexOf(bus);
  }
}
