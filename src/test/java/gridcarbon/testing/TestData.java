package gridcarbon.testing;

import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;

/** The public grids and series, which are not part of the project. */
public final class TestData {
  private TestData() {}

  /** A file of the test data. Skips the calling test where the data is absent. */
  public static Path path(String relative) {
    String folder = System.getProperty("gridcarbon.testData", "");
    assumeTrue(
        !folder.isBlank() && Files.isDirectory(Path.of(folder)),
        "no public test data: name its folder with -Dgridcarbon.testData=DIR");
    return Path.of(folder).toAbsolutePath().resolve(relative);
  }
}
