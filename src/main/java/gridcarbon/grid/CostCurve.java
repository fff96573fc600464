package gridcarbon.grid;

import java.util.List;

/** A unit's cost for an hour, as a convex function of its output. */
public sealed interface CostCurve {
  double costPerHour(double outputMw);

  static CostCurve linear(double costPerMwh) {
    return new Polynomial(0, costPerMwh, 0);
  }

  /** quadratic × MW² + linear × MW + constant, with quadratic ≥ 0. */
  record Polynomial(double quadratic, double linear, double constant) implements CostCurve {
    @Override
    public double costPerHour(double outputMw) {
      return (quadratic * outputMw + linear) * outputMw + constant;
    }
  }

  /** A corner of a piecewise-linear curve. */
  record Point(double outputMw, double costPerHour) {}

  /**
   * Straight pieces through two or more points of rising output, with slopes that never fall by
   * more than floating-point error. The end pieces go on beyond the end points.
   */
  record Piecewise(List<Point> points) implements CostCurve {
    public Piecewise {
      points = List.copyOf(points);
    }

    /** The slope between point {@code piece} and the next. */
    public double costPerMwh(int piece) {
      Point from = points.get(piece);
      Point to = points.get(piece + 1);
      return (to.costPerHour() - from.costPerHour()) / (to.outputMw() - from.outputMw());
    }

    @Override
    public double costPerHour(double outputMw) {
      int piece = 0;
      while (piece < points.size() - 2 && outputMw > points.get(piece + 1).outputMw()) {
        piece++;
      }
      Point from = points.get(piece);
      return from.costPerHour() + costPerMwh(piece) * (outputMw - from.outputMw());
    }
  }
}
