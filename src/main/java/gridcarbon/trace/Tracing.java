package gridcarbon.trace;

import gridcarbon.network.Layout;
import gridcarbon.network.Operation;

/**
 * One interval traced. All that enters a bus mixes, and all that leaves it carries that mix.
 *
 * <p>A line delivers what arrives at its far end. One that is fed from both ends delivers nothing.
 */
public final class Tracing {
  private final Layout layout;
  private final Operation operation;
  private final double[] injectionMw;
  private final Arcs arcs;
  private final Sharing sharing;

  /**
   * Finds the order of the flow.
   *
   * @param injectionMw by bus: power of unknown origin
   */
  public Tracing(Layout layout, Operation operation, double[] injectionMw) {
    this.layout = layout;
    this.operation = operation;
    this.injectionMw = injectionMw;
    double[] supplyMw = injectionMw.clone();
    for (int unit = 0; unit < layout.units; unit++) {
      supplyMw[layout.unitBus[unit]] += Math.max(operation.outputMw()[unit], 0);
    }
    arcs = new Arcs(layout.lines);
    for (int line = 0; line < layout.lines; line++) {
      int from = layout.fromBus[line];
      int to = layout.toBus[line];
      double fromMw = operation.fromMw()[line];
      double toMw = operation.toMw()[line];
      if (from != to && fromMw > 0 && toMw > 0) {
        arcs.add(line, from, to, toMw);
      } else if (from != to && fromMw < 0 && toMw < 0) {
        arcs.add(line, to, from, -fromMw);
      }
    }
    sharing = new Sharing(supplyMw, arcs);
  }

  public Arcs arcs() {
    return arcs;
  }

  public Sharing sharing() {
    return sharing;
  }

  /** By bus; NaN where no source reaches. */
  public double[] averageKgPerMwh(double[] kgPerMwhByUnit) {
    double[] average = new double[layout.buses];
    for (int bus = 0; bus < layout.buses; bus++) {
      average[bus] = injectionMw[bus] * layout.grid.injectionKgPerMwh();
    }
    for (int unit = 0; unit < layout.units; unit++) {
      if (operation.outputMw()[unit] > 0) {
        average[layout.unitBus[unit]] += operation.outputMw()[unit] * kgPerMwhByUnit[unit];
      }
    }
    sharing.solve(average);
    for (int bus = 0; bus < layout.buses; bus++) {
      if (!sharing.reached(bus)) {
        average[bus] = Double.NaN;
      }
    }
    return average;
  }

  public Mixes mixes() {
    return new Mixer(layout, sharing, operation.outputMw(), injectionMw).mix();
  }
}
