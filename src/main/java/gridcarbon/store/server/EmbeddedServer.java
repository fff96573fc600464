package gridcarbon.store.server;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import gridcarbon.support.FailureException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * One process's use of the PostgreSQL in a home folder. The first command starts it and the last
 * stops it, unless it was told to keep running. File locks count the commands, so a killed one
 * drops out by itself. A process has at most one instance for a home.
 */
public final class EmbeddedServer implements AutoCloseable {
  private final Path home;
  private final Cluster cluster;
  private @Nullable FileChannel membership;

  private interface Action<T> {
    T run() throws IOException;
  }

  public EmbeddedServer(Path home) {
    this.home = home.toAbsolutePath();
    this.cluster = new Cluster(this.home.resolve("postgresql"));
  }

  /** Starts the server if it is not running, and keeps it up until {@link #close}. */
  public Address start() {
    return exclusively(
        () -> {
          if (membership == null) {
            FileChannel channel = open("users.lock");
            channel.lock(0, Long.MAX_VALUE, true);
            membership = channel;
          }
          return cluster.start();
        });
  }

  /** Leaves the server running after the last command, until {@link #stop}. */
  public void keepRunning() {
    exclusively(() -> Files.writeString(keepRunningMark(), ""));
  }

  /** Stops the server even under other commands. Returns false if it was not running. */
  public boolean stop() {
    return exclusively(
        () -> {
          Files.deleteIfExists(keepRunningMark());
          return cluster.stop();
        });
  }

  @Override
  public synchronized void close() {
    FileChannel channel = membership;
    if (channel == null) {
      return;
    }
    membership = null;
    exclusively(
        () -> {
          channel.close();
          try (FileChannel users = open("users.lock")) {
            return users.tryLock() != null && !Files.exists(keepRunningMark()) && cluster.stop();
          }
        });
  }

  private Path keepRunningMark() {
    return home.resolve("keep-running");
  }

  private FileChannel open(String lockFile) throws IOException {
    return FileChannel.open(Files.createDirectories(home).resolve(lockFile), CREATE, READ, WRITE);
  }

  private synchronized <T> T exclusively(Action<T> action) {
    try (FileChannel control = open("control.lock")) {
      control.lock();
      return action.run();
    } catch (IOException e) {
      throw new FailureException(
          ("cannot use the embedded database in %s (%s); GRIDCARBON_HOME must name a folder of"
                  + " your own with free space")
              .formatted(home, e),
          e);
    }
  }
}
