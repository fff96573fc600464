package gridcarbon.dispatch;

import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import gridcarbon.grid.Branch;
import gridcarbon.grid.Conditions;
import gridcarbon.grid.CostCurve;
import gridcarbon.grid.DcLine;
import gridcarbon.grid.Generator;
import gridcarbon.grid.Grid;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The dispatch as a textbook states it, with angles and flows, solved from cold for one objective
 * after another. It shares no model with the product.
 */
final class PlainProgram implements AutoCloseable {
  private static final double FREE = Double.POSITIVE_INFINITY;
  private static final double TIE = 1e-7;

  private final Grid grid;
  private final Conditions conditions;
  private final MPSolver solver = OrTools.newGlop();
  private final MPConstraint[] balance;
  private final List<Map<MPVariable, Double>> objectives =
      List.of(new HashMap<>(), new HashMap<>(), new HashMap<>());
  private final List<Runnable> afterCost = new ArrayList<>();

  /**
   * States the program.
   *
   * @param backwards a bit for each DC line
   * @param tangentMw by generator: where a quadratic cost is replaced by its tangent. A dispatch is
   *     optimal exactly if it is optimal for its own tangents.
   */
  PlainProgram(Grid grid, Conditions conditions, int backwards, double[] tangentMw) {
    this.grid = grid;
    this.conditions = conditions;
    solver.setSolverSpecificParametersAsString("use_preprocessing:false");
    double[] drawnMw = conditions.demandMw.clone();
    Arrays.setAll(drawnMw, bus -> drawnMw[bus] + grid.buses().get(bus).shuntMw());
    balance =
        Arrays.stream(drawnMw)
            .mapToObj(mw -> solver.makeConstraint(mw, mw))
            .toArray(MPConstraint[]::new);
    addBranches();
    for (int link = 0; link < grid.dcLines().size(); link++) {
      if (!conditions.lineOut[grid.branches().size() + link]) {
        addDcLine(grid.dcLines().get(link), (backwards >> link & 1) == 1);
      }
    }
    for (int unit = 0; unit < tangentMw.length; unit++) {
      if (!conditions.generatorOut[unit]) {
        addUnit(unit, tangentMw[unit]);
      }
    }
  }

  private MPVariable[] freeByBus() {
    return IntStream.range(0, balance.length)
        .mapToObj(bus -> solver.makeNumVar(-FREE, FREE, ""))
        .toArray(MPVariable[]::new);
  }

  private void addBranches() {
    MPVariable[] angle = freeByBus();
    MPVariable[] alongJumpers = freeByBus();
    for (int line = 0; line < grid.branches().size(); line++) {
      Branch branch = grid.branches().get(line);
      if (conditions.lineOut[line]) {
        continue;
      }
      MPVariable flow = solver.makeNumVar(-branch.limitMw(), branch.limitMw(), "");
      balance[branch.fromBus()].setCoefficient(flow, -1);
      balance[branch.toBus()].setCoefficient(flow, 1);
      double shift = Branch.BASE_MVA * Math.toRadians(branch.shiftDeg());
      addDrop(angle, branch, flow, branch.reactancePu() * branch.tap(), shift);
      if (branch.reactancePu() == 0) {
        addDrop(alongJumpers, branch, flow, 1, 0);
      }
    }
  }

  private void addDrop(MPVariable[] level, Branch on, MPVariable flow, double perMw, double shift) {
    MPConstraint law = solver.makeConstraint(shift, shift);
    law.setCoefficient(level[on.fromBus()], 1);
    law.setCoefficient(level[on.toBus()], -1);
    law.setCoefficient(flow, -perMw);
  }

  private void addDcLine(DcLine link, boolean backwards) {
    MPVariable flow = solver.makeNumVar(backwards ? -FREE : 0, backwards ? 0 : FREE, "");
    solver.makeConstraint(link.minMw(), link.maxMw()).setCoefficient(flow, 1);
    double kept = 1 - link.lossPerMw();
    balance[link.fromBus()].setCoefficient(flow, -1);
    balance[link.toBus()].setCoefficient(flow, backwards ? 1 / kept : kept);
    balance[link.toBus()].setCoefficient(solver.makeNumVar(1, 1, ""), -link.fixedLossMw());
    objectives.get(2).put(flow, backwards ? -1.0 : 1.0);
  }

  private void addUnit(int unit, double tangentMw) {
    Generator generator = grid.generators().get(unit);
    double mostMw = conditions.availableMw[unit];
    MPVariable output = solver.makeNumVar(Math.min(generator.minMw(), mostMw), mostMw, "");
    balance[generator.bus()].setCoefficient(output, 1);
    MPVariable made = solver.makeNumVar(0, FREE, "");
    addAbove(made, output, 1, 0, 0);
    objectives.get(1).put(made, conditions.kgPerMwh[unit]);
    MPVariable cost = solver.makeNumVar(-FREE, FREE, "");
    objectives.get(0).put(cost, 1.0);
    if (!Double.isNaN(conditions.offerPerMwh[unit])) {
      addAbove(cost, output, conditions.offerPerMwh[unit], 0, 0);
    } else if (generator.cost() instanceof CostCurve.Polynomial curve) {
      double slope = curve.linear() + 2 * curve.quadratic() * tangentMw;
      addAbove(cost, output, slope, tangentMw, curve.costPerHour(tangentMw));
      if (curve.quadratic() > 0) {
        afterCost.add(() -> output.setBounds(tangentMw, tangentMw));
      }
    } else if (generator.cost() instanceof CostCurve.Piecewise curve) {
      for (int piece = 0; piece + 1 < curve.points().size(); piece++) {
        CostCurve.Point point = curve.points().get(piece);
        addAbove(cost, output, curve.costPerMwh(piece), point.outputMw(), point.costPerHour());
      }
    }
  }

  /** y lies on or above the line of this slope through (atX, atY). */
  private void addAbove(MPVariable y, MPVariable x, double slope, double atX, double atY) {
    MPConstraint cut = solver.makeConstraint(atY - slope * atX, FREE);
    cut.setCoefficient(y, 1);
    cut.setCoefficient(x, -slope);
  }

  /** Whether any dispatch exists. */
  boolean isFeasible() {
    return solver.solve() == MPSolver.ResultStatus.OPTIMAL;
  }

  /** Minimises cost (0), emissions (1) or DC use (2), and keeps it there for the next call. */
  Optional<Double> least(int level) {
    if (level == 1) {
      afterCost.forEach(Runnable::run);
    }
    solver.objective().clear();
    objectives.get(level).forEach(solver.objective()::setCoefficient);
    if (!isFeasible()) {
      return Optional.empty();
    }
    double least = solver.objective().value();
    List<Runnable> holds = new ArrayList<>();
    for (MPVariable variable : solver.variables()) {
      if (Math.abs(variable.reducedCost()) > TIE) {
        double bound = variable.reducedCost() > 0 ? variable.lb() : variable.ub();
        holds.add(() -> variable.setBounds(bound, bound));
      }
    }
    for (MPConstraint constraint : solver.constraints()) {
      if (Math.abs(constraint.dualValue()) > TIE) {
        double bound = constraint.dualValue() > 0 ? constraint.lb() : constraint.ub();
        holds.add(() -> constraint.setBounds(bound, bound));
      }
    }
    holds.forEach(Runnable::run);
    return Optional.of(least);
  }

  @Override
  public void close() {
    solver.delete();
  }
}
