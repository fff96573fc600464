package gridcarbon.store.channel;

import gridcarbon.store.Locks;
import gridcarbon.store.Session;
import gridcarbon.support.Program;
import java.util.List;
import java.util.UUID;
import org.jooq.Record;
import org.jspecify.annotations.Nullable;

/** Managers' calls for workers. A call is open while its row stands and its run is alive. */
public final class Calls {
  private Calls() {}

  /**
   * One launch of a remote run.
   *
   * @param group the message group that holds its requests
   */
  public record Call(UUID group, long runId, String network, String programVersion) {}

  /**
   * How a call stands, at one moment.
   *
   * @param requests those that wait or are being served
   * @param partitions those that are not finished
   */
  public record State(int requests, int partitions, @Nullable String failure) {}

  /** Returns the new call's message group. */
  public static UUID open(Session session, long runId, long jobExecutionId) {
    UUID group = UUID.randomUUID();
    session
        .sql()
        .execute(
            "INSERT INTO batch.call VALUES (?, ?, ?, ?)",
            group.toString(),
            jobExecutionId,
            runId,
            Program.VERSION);
    return group;
  }

  public static List<Call> allOpen(Session session) {
    return session
        .sql()
        .fetch(
            """
            SELECT c.group_key, c.run_id, n.name, c.program_version
            FROM batch.call c
            JOIN ledger.run r ON r.id = c.run_id
            JOIN ledger.network n ON n.id = r.network_id
            WHERE c.failure IS NULL AND c.run_id IN (SELECT key FROM batch.held_lock WHERE kind = ?)""",
            Locks.RUN)
        .map(
            row ->
                new Call(
                    UUID.fromString(row.get(0, String.class)),
                    row.get(1, Long.class),
                    row.get(2, String.class),
                    row.get(3, String.class)));
  }

  public static State state(Session session, UUID group) {
    Record row =
        session
            .sql()
            .fetchOne(
                """
        SELECT (SELECT count(*) FROM batch.channel_message m WHERE m.group_key = c.group_key),
               (SELECT count(*) FROM batch.step_execution s
                WHERE s.job_execution_id = c.job_execution_id AND s.status = 'STARTING'),
               failure
        FROM batch.call c WHERE group_key = ?""",
                group.toString());
    return row == null
        ? new State(0, 0, "the run lost its hold on the database")
        : new State(row.get(0, Integer.class), row.get(1, Integer.class), row.get(2, String.class));
  }

  /** Closes the call and tells its manager why. The first cause stands. */
  public static void giveUp(Session session, UUID group, String failure) {
    session
        .sql()
        .execute(
            "UPDATE batch.call SET failure = ? WHERE group_key = ? AND failure IS NULL",
            failure,
            group.toString());
  }

  public static void close(Session session, UUID group) {
    session.sql().execute("DELETE FROM batch.call WHERE group_key = ?", group.toString());
  }

  /** Removes what dead managers left, and waits for nobody. */
  public static void sweep(Session session) {
    session
        .sql()
        .execute(
            """
        DELETE FROM batch.call WHERE group_key IN (
          SELECT group_key FROM batch.call
          WHERE run_id NOT IN (SELECT key FROM batch.held_lock WHERE kind = ?) FOR UPDATE SKIP LOCKED)""",
            Locks.RUN);
    session
        .sql()
        .execute(
            """
        DELETE FROM batch.channel_message WHERE message_sequence IN (
          SELECT message_sequence FROM batch.channel_message
          WHERE group_key NOT IN (SELECT group_key FROM batch.call) FOR UPDATE SKIP LOCKED)""");
  }

  /** Counts one more attempt at a request and returns the count, or 0 if the call is closed. */
  public static int countAttempt(Session session, UUID group, long stepExecutionId) {
    return session
        .sql()
        .fetchOptional(
            """
            INSERT INTO batch.delivery AS d
            SELECT group_key, ?, 1 FROM batch.call WHERE group_key = ? FOR KEY SHARE
            ON CONFLICT (group_key, step_execution_id) DO UPDATE SET attempts = d.attempts + 1
            RETURNING attempts""",
            stepExecutionId,
            group.toString())
        .map(row -> row.get(0, Integer.class))
        .orElse(0);
  }

  public static void forgetAttempts(Session session, UUID group, long stepExecutionId) {
    session
        .sql()
        .execute(
            "DELETE FROM batch.delivery WHERE group_key = ? AND step_execution_id = ?",
            group.toString(),
            stepExecutionId);
  }
}
