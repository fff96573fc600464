package gridcarbon.store.channel;

import gridcarbon.store.HeldLock;
import gridcarbon.store.Locks;
import gridcarbon.store.Session;
import gridcarbon.support.Listing;
import gridcarbon.support.Program;
import java.time.Instant;
import java.util.List;

/** The workers that are connected. */
public final class Workers {
  private Workers() {}

  /** Records this process, which shows as a worker for as long as the lock is held. */
  public static int join(Session session, String host, int threads, HeldLock alive) {
    session
        .sql()
        .execute(
            """
        DELETE FROM batch.worker WHERE id IN (
          SELECT id FROM batch.worker
          WHERE id NOT IN (SELECT worker_id FROM history.worker) FOR UPDATE SKIP LOCKED)""");
    int id =
        session
            .sql()
            .fetchSingle(
                "INSERT INTO batch.worker (host, pid, threads, program_version) VALUES (?, ?, ?, ?) RETURNING id",
                host,
                ProcessHandle.current().pid(),
                threads,
                Program.VERSION)
            .get(0, Integer.class);
    alive.tryTake(Locks.WORKER, id);
    return id;
  }

  /** The program versions among them, each once. */
  public static List<String> versions(Session session) {
    return session
        .sql()
        .fetch("SELECT DISTINCT program_version FROM history.worker ORDER BY 1")
        .getValues(0, String.class);
  }

  public static Listing listing(Session session) {
    Listing workers =
        Listing.of(
            "workers", "worker_id", "host", "pid", "threads", "program_version", "started_at");
    session
        .sql()
        .fetch("SELECT * FROM history.worker ORDER BY worker_id")
        .forEach(
            row ->
                workers.add(
                    row.get(0),
                    row.get(1),
                    row.get(2),
                    row.get(3),
                    row.get(4),
                    row.get(5, Instant.class)));
    return workers;
  }
}
