package gridcarbon.grid;

/** How much of an interval's operation is given, and how much computed. */
public enum Mode {
  /** Demand, availability and offers are given; the least-cost dispatch is computed. */
  OPTIMAL,
  /** Demand and each unit's output are given; flows come from a DC power flow. */
  METERED,
  /** Demand, output and each line's flow at both ends are given. */
  MEASURED
}
