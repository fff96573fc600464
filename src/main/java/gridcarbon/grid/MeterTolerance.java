package gridcarbon.grid;

/** How far meters may be from balance: the greater of a power and a share of the power metered. */
public record MeterTolerance(double powerMw, double percent) {
  public static final MeterTolerance DEFAULT = new MeterTolerance(1, 0.5);

  public double allowedMw(double meteredMw) {
    return Math.max(powerMw, percent / 100 * meteredMw);
  }
}
