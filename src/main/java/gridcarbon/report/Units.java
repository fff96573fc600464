package gridcarbon.report;

import java.util.Locale;

/** The unit of mass in a report's rates. */
public enum Units {
  KG(1),
  LB(0.45359237);

  private final double kg;

  Units(double kg) {
    this.kg = kg;
  }

  /** How many kg one unit is. */
  public double kg() {
    return kg;
  }

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
