package gridcarbon.cli;

import static java.util.Objects.requireNonNull;

import gridcarbon.formats.series.MeterReader;
import gridcarbon.formats.series.SeriesOptions;
import gridcarbon.formats.series.SeriesSummary;
import gridcarbon.formats.table.Mistakes;
import gridcarbon.grid.Element;
import gridcarbon.jobs.report.MeterImport;
import gridcarbon.store.Database;
import gridcarbon.store.Origin;
import gridcarbon.store.Session;
import gridcarbon.store.network.Network;
import gridcarbon.store.network.Networks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "meters",
    description = "Store consumers' own use: interval_start, account, site, bus, energy_mwh.",
    footer = {ImportCommand.SIX, "  gridcarbon import meters six examples/six-bus/meters.csv"})
final class ImportMetersCommand extends Action {
  @ParentCommand ImportCommand parent;

  @Parameters(index = "0", paramLabel = "NAME", description = "The network.")
  String name;

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "FILE",
      description = "Long tables: delimited text, .gz or .xlsx.")
  List<Path> files;

  @Mixin SeriesFlags flags;

  @Override
  public Integer call() {
    SeriesOptions options = flags.options();
    List<Origin> origins = files.stream().map(file -> Origin.of(file, parent.reason)).toList();
    try (Database database = openDatabase()) {
      return parent.commit(console(), database, session -> store(session, options, origins));
    }
  }

  private List<String> store(Session session, SeriesOptions options, List<Origin> origins) {
    Network network = Networks.named(session, name);
    List<String> buses = requireNonNull(Networks.identifiers(session, network).get(Element.BUS));
    MeterReader reader = new MeterReader(options, network.timeline(), buses);
    List<String> lines = new ArrayList<>();
    Mistakes mistakes = new Mistakes();
    for (int i = 0; i < files.size(); i++) {
      Path file = files.get(i);
      Origin origin = origins.get(i);
      mistakes.attempt(
          () ->
              lines.add(
                  MeterImport.store(
                      session,
                      network,
                      buses,
                      origin,
                      sink -> {
                        SeriesSummary summary = reader.read(file, sink);
                        summary.warnings().forEach(console()::warn);
                        lines.addAll(parent.isDryRun ? summary.describe() : List.of());
                      })));
    }
    mistakes.throwIfAny();
    return lines;
  }
}
