package gridcarbon.network;

import java.util.Arrays;

/**
 * For every bus b at once: y_b, where A y = G × (the flows that one MW injected at b makes).
 *
 * <p>With C = G × (flows from angles) and the network's Laplacian B, that is the diagonal of A⁻¹ C
 * B⁻¹, which is a corner of the inverse of [[A, −C], [0, B]]. All three matrices have the network's
 * sparsity, so Takahashi's equations give those entries from a sparse factor in 2×2 blocks, at
 * about the cost of factorising, with no table of buses by buses. A must need no pivoting, as the
 * sharing equations do not.
 *
 * <p>An entry's index is its node's place for the diagonal, then one run for the entries below the
 * diagonal, then one for those above it.
 */
public final class OwnEffect {
  private final PowerFlow network;
  private final Laplacian factor;
  private final int below;
  private final int above;

  /** For each place in turn, and each pair of its neighbours: the pair's entry in the factor. */
  private final int[] pairs;

  private final int[] pairStart;

  /** The blocks' parts: A, −C, and the same parts of the inverse, where B's never changes. */
  private final double[] partA;

  private final double[] partC;
  private final double[] inverseA;
  private final double[] inverseC;
  private final double[] inverseB;

  OwnEffect(PowerFlow network) {
    this.network = network;
    factor = network.angles;
    int nodes = factor.order.length;
    below = nodes;
    above = below + factor.neighbour.length;
    partA = new double[above + factor.neighbour.length];
    partC = new double[partA.length];
    inverseA = new double[partA.length];
    inverseC = new double[partA.length];
    inverseB = new double[above];
    pairStart = new int[nodes + 1];
    for (int at = 0; at < nodes; at++) {
      int count = factor.start[at + 1] - factor.start[at];
      pairStart[at + 1] = pairStart[at] + count * (count - 1) / 2;
    }
    pairs = new int[pairStart[nodes]];
    for (int at = nodes - 1; at >= 0; at--) {
      findPairs(at);
      invertLaplacian(at);
    }
  }

  private void findPairs(int at) {
    int pair = pairStart[at];
    for (int i = factor.start[at]; i < factor.start[at + 1]; i++) {
      int entry = factor.start[factor.place[factor.neighbour[i]]];
      for (int j = i + 1; j < factor.start[at + 1]; j++) {
        while (factor.neighbour[entry] != factor.neighbour[j]) {
          entry++;
        }
        pairs[pair++] = entry;
      }
    }
  }

  private void invertLaplacian(int at) {
    int pair = pairStart[at];
    inverseB[at] = factor.inversePivot[at];
    for (int i = factor.start[at]; i < factor.start[at + 1]; i++) {
      inverseB[below + i] += factor.share[i] * inverseB[factor.place[factor.neighbour[i]]];
      for (int j = i + 1; j < factor.start[at + 1]; j++) {
        double between = inverseB[below + pairs[pair++]];
        inverseB[below + i] += factor.share[j] * between;
        inverseB[below + j] += factor.share[i] * between;
      }
      inverseB[at] += factor.share[i] * inverseB[below + i];
    }
  }

  /** Starts new equations. */
  public void clear() {
    Arrays.fill(partA, 0);
    Arrays.fill(partC, 0);
  }

  /** Adds to A. The buses are one and the same, or the two ends of a line in service. */
  public void addCoefficient(int bus, int otherBus, double value) {
    partA[entry(bus, otherBus)] += value;
  }

  /** Adds to G, at one end of a branch that is not a jumper. */
  public void addGain(int bus, int branch, double value) {
    double perRad = value * network.mwPerRad[branch];
    partC[entry(bus, network.hub[network.layout.fromBus[branch]])] -= perRad;
    partC[entry(bus, network.hub[network.layout.toBus[branch]])] += perRad;
  }

  private int entry(int row, int column) {
    if (row == column) {
      return factor.place[row];
    }
    boolean isBelow = factor.place[row] > factor.place[column];
    int later = isBelow ? row : column;
    int entry = factor.start[factor.place[isBelow ? column : row]];
    while (factor.neighbour[entry] != later) {
      entry++;
    }
    return (isBelow ? below : above) + entry;
  }

  /** By bus. Uses up the equations. */
  public double[] solve() {
    int nodes = factor.order.length;
    for (int at = 0; at < nodes; at++) {
      eliminate(at);
    }
    Arrays.fill(inverseA, 0);
    Arrays.fill(inverseC, 0);
    for (int at = nodes - 1; at >= 0; at--) {
      invert(at);
    }
    double[] effect = new double[nodes];
    for (int bus = 0; bus < nodes; bus++) {
      effect[bus] = inverseC[entry(bus, network.hub[bus])];
    }
    return effect;
  }

  /** M_ij −= M_iv P⁻¹ M_vj. Leaves P⁻¹ on the diagonal, M_iv P⁻¹ below it and P⁻¹ M_vj above. */
  private void eliminate(int at) {
    int first = factor.start[at];
    int end = factor.start[at + 1];
    double pivotA = 1 / partA[at];
    double pivotB = factor.inversePivot[at];
    double pivotC = -pivotA * partC[at] * pivotB;
    double sumB = pivotB == 0 ? 0 : 1 / pivotB;
    partA[at] = pivotA;
    partC[at] = pivotC;
    for (int i = first; i < end; i++) {
      partC[below + i] = partA[below + i] * pivotC + partC[below + i] * pivotB;
      partA[below + i] *= pivotA;
    }
    int pair = pairStart[at];
    for (int i = first; i < end; i++) {
      double lowerA = partA[below + i];
      double lowerC = partC[below + i];
      double rowA = partA[above + i];
      double rowC = partC[above + i];
      double rowB = -factor.share[i] * sumB;
      int own = factor.place[factor.neighbour[i]];
      partA[own] -= lowerA * rowA;
      partC[own] -= lowerA * rowC + lowerC * rowB;
      for (int j = i + 1; j < end; j++) {
        int entry = pairs[pair++];
        partA[above + entry] -= lowerA * partA[above + j];
        partC[above + entry] -= lowerA * partC[above + j] - lowerC * factor.share[j] * sumB;
        partA[below + entry] -= partA[below + j] * rowA;
        partC[below + entry] -= partA[below + j] * rowC + partC[below + j] * rowB;
      }
      partA[above + i] = pivotA * rowA;
      partC[above + i] = pivotA * rowC + pivotC * rowB;
    }
  }

  /** Z_iv = −Σ Z_ij L_jv, Z_vi = −Σ U_vj Z_ji, Z_vv = P⁻¹ − Σ U_vj Z_jv. */
  private void invert(int at) {
    int end = factor.start[at + 1];
    int pair = pairStart[at];
    double ownA = partA[at];
    double ownC = partC[at];
    for (int i = factor.start[at]; i < end; i++) {
      double lowerA = partA[below + i];
      double lowerC = partC[below + i];
      double upperA = partA[above + i];
      double upperC = partC[above + i];
      double share = factor.share[i];
      int own = factor.place[factor.neighbour[i]];
      double columnA = inverseA[below + i] - inverseA[own] * lowerA;
      double columnC = inverseC[below + i] - inverseA[own] * lowerC + inverseC[own] * share;
      double rowA = inverseA[above + i] - upperA * inverseA[own];
      double rowC = inverseC[above + i] - upperA * inverseC[own] - upperC * inverseB[own];
      for (int j = i + 1; j < end; j++) {
        int entry = pairs[pair++];
        double ijA = inverseA[above + entry];
        double ijC = inverseC[above + entry];
        double jiA = inverseA[below + entry];
        double jiC = inverseC[below + entry];
        double ijB = inverseB[below + entry];
        columnA -= ijA * partA[below + j];
        columnC -= ijA * partC[below + j] - ijC * factor.share[j];
        rowA -= partA[above + j] * jiA;
        rowC -= partA[above + j] * jiC + partC[above + j] * ijB;
        inverseA[below + j] -= jiA * lowerA;
        inverseC[below + j] -= jiA * lowerC - jiC * share;
        inverseA[above + j] -= upperA * ijA;
        inverseC[above + j] -= upperA * ijC + upperC * ijB;
      }
      inverseA[below + i] = columnA;
      inverseC[below + i] = columnC;
      inverseA[above + i] = rowA;
      inverseC[above + i] = rowC;
      ownA -= upperA * columnA;
      ownC -= upperA * columnC + upperC * inverseB[below + i];
    }
    inverseA[at] = ownA;
    inverseC[at] = ownC;
  }
}
