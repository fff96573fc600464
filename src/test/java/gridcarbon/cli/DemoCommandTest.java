package gridcarbon.cli;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class DemoCommandTest {
  @Test
  void theSuggestedLauncherCanBePastedIntoAShell() {
    assertThat(DemoCommand.shellWord("bin/gridcarbon")).isEqualTo("bin/gridcarbon");
    assertThat(DemoCommand.shellWord("/o'neil $x/gridcarbon"))
        .isEqualTo("'/o'\\''neil $x/gridcarbon'");
  }
}
