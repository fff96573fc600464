package gridcarbon.demo;

import gridcarbon.formats.series.SeriesSink;
import gridcarbon.grid.Bus;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Grid;
import gridcarbon.grid.Series;
import java.time.DayOfWeek;
import java.time.ZonedDateTime;
import java.util.Random;
import java.util.Set;

/**
 * The demo's weather and demand. {@link Random} and {@link StrictMath} are specified to the bit, so
 * every machine gets the same month.
 */
final class DemoMonth {
  private static final long SEED = 7;

  /** Share of the peak, by hour of the day. */
  private static final double[] TOWN = {
    .62, .58, .55, .54, .54, .57, .62, .68, .73, .77, .81, .85,
    .89, .92, .95, .98, 1.0, 1.0, .99, .96, .92, .86, .77, .68
  };

  /** These run round the clock, whatever the weather. */
  private static final Set<String> INDUSTRY = Set.of("Ironworks", "Techpark", "Blackseam");

  private static final double HOTTEST_DAY = 18;
  private static final double SUNRISE_HOUR = 6.5;
  private static final double DAYLIGHT_HOURS = 14.3;

  private final Grid grid;
  private final Random random = new Random(SEED);
  private final Drift heat = new Drift(48);
  private final Drift wind = new Drift(20);
  private final Drift cloud = new Drift(12);
  private long line;

  /** A standard normal value that forgets its past over so many hours. */
  private final class Drift {
    private final double memory;
    private double value;

    Drift(double hours) {
      memory = StrictMath.exp(-1 / hours);
    }

    void step() {
      value = memory * value + Math.sqrt(1 - memory * memory) * random.nextGaussian();
    }
  }

  DemoMonth(Grid grid) {
    this.grid = grid;
  }

  void writeTo(SeriesSink sink) {
    ZonedDateTime start = DemoGrid.MONTH.atDay(1).atStartOfDay(DemoGrid.TIMELINE.zone());
    for (ZonedDateTime time = start; time.isBefore(start.plusMonths(1)); time = time.plusHours(1)) {
      heat.step();
      wind.step();
      cloud.step();
      for (int bus = 0; bus < grid.buses().size(); bus++) {
        write(sink, Series.DEMAND, time, bus, demandMw(grid.buses().get(bus), time));
      }
      for (int index = 0; index < grid.generators().size(); index++) {
        Generator unit = grid.generators().get(index);
        if ("wind".equals(unit.fuel())) {
          write(sink, Series.AVAILABILITY, time, index, unit.maxMw() * windShare(time));
        } else if ("solar".equals(unit.fuel())) {
          write(sink, Series.AVAILABILITY, time, index, unit.maxMw() * solarShare(time));
        }
      }
    }
  }

  private void write(SeriesSink sink, Series series, ZonedDateTime time, int key, double mw) {
    sink.accept(series, time.toEpochSecond(), key, Math.rint(mw * 10) / 10, Double.NaN, ++line);
  }

  private double demandMw(Bus bus, ZonedDateTime time) {
    double noise = 1 + 0.03 * (random.nextDouble() - 0.5);
    double shape = TOWN[time.getHour()];
    if (INDUSTRY.contains(bus.id())) {
      return bus.demandMw() * (0.8 + 0.2 * shape) * noise;
    }
    double days = (time.getDayOfMonth() + time.getHour() / 24.0 - HOTTEST_DAY) / 3;
    double weather =
        0.88 + 0.13 * StrictMath.exp(-days * days) + 0.05 * StrictMath.tanh(heat.value);
    boolean weekend = time.getDayOfWeek().compareTo(DayOfWeek.SATURDAY) >= 0;
    return bus.demandMw() * shape * weather * (weekend ? 0.9 : 1) * noise;
  }

  /** Strongest soon after midnight. */
  private double windShare(ZonedDateTime time) {
    double night = StrictMath.cos(2 * Math.PI * (time.getHour() - 1) / 24);
    return logistic(-0.2 + 1.3 * wind.value + 0.6 * night + 0.15 * random.nextGaussian());
  }

  private double solarShare(ZonedDateTime time) {
    double day = (time.getHour() + 0.5 - SUNRISE_HOUR) / DAYLIGHT_HOURS;
    double clear = 0.3 + 0.65 * logistic(2 - 1.5 * cloud.value + 0.3 * random.nextGaussian());
    return day <= 0 || day >= 1 ? 0 : clear * Math.min(1, 1.15 * StrictMath.sin(Math.PI * day));
  }

  private static double logistic(double x) {
    return 1 / (1 + StrictMath.exp(-x));
  }
}
