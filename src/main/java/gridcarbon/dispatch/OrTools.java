package gridcarbon.dispatch;

import com.google.ortools.linearsolver.MPSolver;
import gridcarbon.support.FailureException;
import gridcarbon.support.NativeCache;
import java.io.IOException;
import java.io.InputStream;
import java.net.JarURLConnection;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * Loads OR-Tools' native code from the shared cache. Its own loader hides errors, and unpacks a
 * copy for each process that a kill leaves behind.
 */
final class OrTools {
  private static final String LIBRARY = System.mapLibraryName("jniortools");
  private static boolean loaded;

  private OrTools() {}

  static MPSolver newGlop() {
    load();
    return new MPSolver("dispatch", MPSolver.OptimizationProblemType.GLOP_LINEAR_PROGRAMMING);
  }

  static synchronized void load() {
    if (loaded) {
      return;
    }
    String system = System.getProperty("os.name");
    String processor = System.getProperty("os.arch");
    String platform = platform(system, processor);
    URL library = OrTools.class.getResource("/" + platform + "/" + LIBRARY);
    try {
      if (library == null || !(library.openConnection() instanceof JarURLConnection source)) {
        throw new FailureException(
            "the solver, OR-Tools, has no native code for %s on %s; it runs on Linux and macOS (x86-64 and ARM64) and Windows (x86-64)"
                .formatted(system, processor));
      }
      source.setUseCaches(false);
      try (JarFile jar = source.getJarFile()) {
        Path folder =
            NativeCache.folder(platform + "-" + checksum(jar), to -> unpack(jar, platform, to));
        if (platform.contains("win32")) {
          loadDependencies(folder);
        }
        System.load(folder.resolve(LIBRARY).toAbsolutePath().toString());
      }
    } catch (IOException | UnsatisfiedLinkError e) {
      throw new FailureException(
          "cannot load the solver, OR-Tools (%s); it needs glibc on Linux, the Visual C++ runtime on Windows, and GRIDCARBON_CACHE on a disk where programs may run"
              .formatted(e.getMessage()),
          e);
    }
    loaded = true;
  }

  /** The folder in OR-Tools' jars that holds this platform's libraries. */
  static String platform(String system, String processor) {
    String name = system.toLowerCase(Locale.ROOT);
    String family = name.startsWith("mac") ? "darwin" : name.startsWith("windows") ? "win32" : name;
    return switch (processor.toLowerCase(Locale.ROOT)) {
      case "amd64", "x86_64" -> "ortools-" + family + "-x86-64";
      case "arm64", "aarch64" -> "ortools-" + family + "-aarch64";
      default -> "ortools-" + family + "-" + processor;
    };
  }

  /** Tells versions apart, whatever the jar is called. */
  private static String checksum(JarFile jar) {
    return Long.toHexString(jar.stream().mapToLong(JarEntry::getCrc).sum());
  }

  private static void unpack(JarFile jar, String platform, Path folder) throws IOException {
    for (JarEntry entry : Collections.list(jar.entries())) {
      if (entry.getName().startsWith(platform + "/") && !entry.isDirectory()) {
        try (InputStream content = jar.getInputStream(entry)) {
          Files.copy(content, folder.resolve(Path.of(entry.getName()).getFileName()));
        }
      }
    }
  }

  /** Windows does not look beside a library for those it needs, so each loads once those have. */
  private static void loadDependencies(Path folder) throws IOException {
    List<Path> waiting;
    try (Stream<Path> files = Files.list(folder.toAbsolutePath())) {
      waiting = new ArrayList<>(files.sorted().toList());
    }
    boolean progress = true;
    while (progress) {
      progress = waiting.removeIf(OrTools::loads);
    }
  }

  private static boolean loads(Path library) {
    try {
      System.load(library.toString());
      return true;
    } catch (UnsatisfiedLinkError notYet) {
      return false;
    }
  }
}
