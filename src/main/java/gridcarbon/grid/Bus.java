package gridcarbon.grid;

import org.jspecify.annotations.Nullable;

/**
 * A node of the grid.
 *
 * @param demandMw the case's own demand; negative for a source of unknown origin
 * @param shuntMw what shunt conductance draws, apart from demand
 */
public record Bus(
    String id,
    @Nullable String name,
    @Nullable String area,
    double demandMw,
    double shuntMw,
    boolean inService,
    @Nullable Double latitude,
    @Nullable Double longitude) {}
