package gridcarbon.support;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Unpacks native code once for all processes, so that a killed one leaves nothing behind. */
public final class NativeCache {
  private NativeCache() {}

  /** Fills an empty folder. */
  public interface Unpacker {
    void unpackInto(Path folder) throws IOException;
  }

  /** The cached folder of this name, which must carry the version and platform of its content. */
  public static synchronized Path folder(String name, Unpacker unpacker) {
    Path cache = Folders.cache();
    Path folder = cache.resolve(name);
    if (Files.isDirectory(folder)) {
      return folder;
    }
    try (FileChannel lock =
        FileChannel.open(Files.createDirectories(cache).resolve("unpack.lock"), CREATE, WRITE)) {
      lock.lock();
      if (!Files.isDirectory(folder)) {
        Path partial = cache.resolve(name + ".partial");
        Folders.delete(partial);
        unpacker.unpackInto(Files.createDirectory(partial));
        Files.move(partial, folder, StandardCopyOption.ATOMIC_MOVE);
      }
      return folder;
    } catch (IOException e) {
      throw new FailureException(
          "cannot unpack %s into %s (%s); set GRIDCARBON_CACHE to a folder that you can write"
              .formatted(name, cache, e),
          e);
    }
  }
}
