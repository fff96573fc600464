package gridcarbon.grid;

/**
 * A controllable transfer. Its limits apply to the signed flow at {@code fromBus}.
 *
 * @param fixedLossMw lost whenever the line is in service
 * @param lossPerMw lost for each MW sent, in either direction
 */
public record DcLine(
    String id,
    int fromBus,
    int toBus,
    double minMw,
    double maxMw,
    double fixedLossMw,
    double lossPerMw,
    boolean inService)
    implements Line {}
