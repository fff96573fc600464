package gridcarbon.formats.cases;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import gridcarbon.grid.Grid;
import gridcarbon.grid.Mode;
import gridcarbon.support.BadInputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;

/** Writes a test's files, reads them with the options set here, and keeps the warnings. */
abstract class Fixture {
  /** 1 --- 2 --- 3, with a unit at each end and 150 MW of demand. */
  static final String THREE_BUSES =
      """
      function mpc = three
      mpc.version = '2';
      mpc.baseMVA = 100;
      mpc.bus = [
        1 3 0 0 0 0 1 1 0 10 1 1.1 0.9;
        2 1 100 20 0 0 1 1 0 10 1 1.1 0.9;
        3 2 50 10 2 0 7 1 0 10 1 1.1 0.9;
      ];
      mpc.gen = [
        1 0 0 9 -9 1 100 1 200 10;
        3 0 0 9 -9 1 100 1 80 0;
      ];
      mpc.branch = [
        1 2 0.01 0.1 0 120 0 0 0 0 1 -360 360;
        2 3 0.01 0.2 0 0 0 0 1.05 -3 1 -360 360;
      ];
      mpc.gencost = [
        2 0 0 3 0.01 20 5;
        2 0 0 2 40 0 0;
      ];
      """;

  @TempDir Path folder;
  final List<String> warnings = new ArrayList<>();
  Mode mode = Mode.OPTIMAL;
  Double defaultKgPerMwh = 500.0;
  double injectionKgPerMwh;
  Path generators;

  Path write(String name, String text) {
    return write(name, text.getBytes(StandardCharsets.UTF_8));
  }

  Path write(String name, byte[] bytes) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.write(folder.resolve(name), bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  CaseOptions options() {
    return new CaseOptions(generators, defaultKgPerMwh, injectionKgPerMwh, mode);
  }

  Grid read(Path path) {
    return CaseReader.read(path, options(), warnings::add);
  }

  Grid matpower(String text) {
    return read(write("case.m", text));
  }

  /** The message, with file names relative to the test's folder. */
  String refusal(Path path) {
    BadInputException refusal = catchThrowableOfType(BadInputException.class, () -> read(path));
    assertThat(refusal).as("a refusal").isNotNull();
    return refusal.getMessage().replace(folder + folder.getFileSystem().getSeparator(), "");
  }

  String matpowerRefusal(String text) {
    return refusal(write("case.m", text));
  }

  /** As {@link String#replace}, but the old text must be there. */
  static String change(String text, String from, String to) {
    assertThat(text).contains(from);
    return text.replace(from, to);
  }
}
