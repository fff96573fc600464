package gridcarbon.cli;

import gridcarbon.cli.output.Format;
import picocli.CommandLine.Option;

/** The flag of every command that prints a table. */
final class FormatFlag {
  @Option(
      names = "--format",
      paramLabel = "table|csv|json",
      description = "Default: table, which rounds. The others keep full precision.")
  Format format = Format.TABLE;
}
