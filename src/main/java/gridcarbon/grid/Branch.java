package gridcarbon.grid;

/**
 * An AC line or transformer: flow = 100 MVA × (θ_from − θ_to − shift) / (reactance × tap).
 *
 * @param reactancePu on 100 MVA; may be negative or zero; NaN only where flows are measured
 * @param limitMw in both directions; infinite where there is none
 * @param tap 1 for a plain line, never 0
 */
public record Branch(
    String id,
    int fromBus,
    int toBus,
    double reactancePu,
    double limitMw,
    double tap,
    double shiftDeg,
    boolean inService)
    implements Line {
  public static final double BASE_MVA = 100;
}
