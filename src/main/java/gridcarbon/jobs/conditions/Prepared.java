package gridcarbon.jobs.conditions;

import gridcarbon.grid.Conditions;
import gridcarbon.grid.Grid;
import gridcarbon.store.network.Version;
import gridcarbon.store.result.Basis;

/** An interval's inputs, put together. */
public sealed interface Prepared {
  Basis basis();

  /** All that the engine needs. */
  record Ready(Basis basis, Version version, Grid grid, Conditions conditions)
      implements Prepared {}

  /** Something is missing or contradicts the network; {@code detail} names it. */
  record Incomplete(Basis basis, String detail) implements Prepared {}
}
