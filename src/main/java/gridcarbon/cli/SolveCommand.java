package gridcarbon.cli;

import gridcarbon.cli.output.Format;
import gridcarbon.engine.Engine;
import gridcarbon.engine.Outcome;
import gridcarbon.formats.cases.CaseReader;
import gridcarbon.grid.Conditions;
import gridcarbon.grid.Grid;
import gridcarbon.grid.MeterTolerance;
import gridcarbon.grid.Mode;
import gridcarbon.jobs.inquiry.CaseTables;
import gridcarbon.store.result.Figures;
import gridcarbon.store.result.Summary;
import gridcarbon.support.Listing;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "solve",
    description = "Solve one hour at a case's own demand, with no database.",
    footer = "  gridcarbon solve examples/six-bus/network --show buses")
final class SolveCommand extends Action {
  enum Show {
    SUMMARY,
    BUSES,
    GENERATORS,
    BRANCHES,
    CONTRIBUTIONS,
    BRANCH_CONTRIBUTIONS
  }

  @Parameters(paramLabel = "CASE", description = CaseFlags.CASE)
  Path path;

  @Mixin CaseFlags caseFlags;

  @Option(
      names = "--show",
      paramLabel = "TABLE",
      description =
          "summary (the default), buses, generators, branches, contributions or"
              + " branch_contributions, with the columns of the matching audit view.")
  Show show = Show.SUMMARY;

  @Mixin FormatFlag output;

  @Override
  public Integer call() {
    double injectionKgPerMwh = Objects.requireNonNullElse(caseFlags.injectionKgPerMwh, 0.0);
    Grid grid =
        CaseReader.read(path, caseFlags.options(Mode.OPTIMAL, injectionKgPerMwh), console()::warn);
    Conditions conditions = Conditions.of(grid);
    Outcome outcome;
    try (Engine engine = new Engine(grid, Mode.OPTIMAL, MeterTolerance.DEFAULT)) {
      outcome = engine.solve(conditions);
    }
    Summary summary = Summary.of(outcome, 1);
    if (outcome instanceof Outcome.Solved solved) {
      print(table(new CaseTables(grid, Figures.of(grid, conditions, solved)), summary));
      return Exit.DONE;
    }
    if (show == Show.SUMMARY) {
      print(CaseTables.summary(summary));
    }
    console().say(summary.status().label() + ": " + summary.detail());
    return Exit.NOT_CLEAN;
  }

  private Listing table(CaseTables tables, Summary summary) {
    return switch (show) {
      case SUMMARY -> CaseTables.summary(summary);
      case BUSES -> tables.buses();
      case GENERATORS -> tables.generators();
      case BRANCHES -> tables.branches();
      case CONTRIBUTIONS -> tables.busContributions();
      case BRANCH_CONTRIBUTIONS -> tables.branchContributions();
    };
  }

  private void print(Listing table) {
    if (output.format == Format.TABLE && show == Show.SUMMARY) {
      output.format.print(console().out, List.of(table));
    } else {
      output.format.print(console().out, table);
    }
  }
}
