package gridcarbon.cli;

import picocli.AutoComplete;
import picocli.CommandLine.Command;

@Command(
    name = "completion",
    description = "Print a completion script for bash or zsh to source.",
    footer = "  gridcarbon completion")
final class CompletionCommand extends Action {
  @Override
  public Integer call() {
    console().out.print(AutoComplete.bash("gridcarbon", Main.commandLine(console())));
    return Exit.DONE;
  }
}
