package gridcarbon.grid;

import java.util.Locale;

/** How much of an interval's operation is given, and how much computed. */
public enum Mode {
  /** Demand, availability and offers are given; the least-cost dispatch is computed. */
  OPTIMAL,
  /** Demand and each unit's output are given; flows come from a DC power flow. */
  METERED,
  /** Demand, output and each line's flow at both ends are given. */
  MEASURED;

  /** The word for it in commands and SQL. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
