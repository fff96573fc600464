package gridcarbon.store.result;

import static gridcarbon.store.schema.Tables.REVISION;
import static gridcarbon.store.schema.Tables.RUN;
import static gridcarbon.store.schema.Tables.RUN_END;

import gridcarbon.grid.Period;
import gridcarbon.store.HeldLock;
import gridcarbon.store.Locks;
import gridcarbon.store.Session;
import gridcarbon.store.network.Network;
import gridcarbon.support.Program;
import java.time.Instant;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The record of runs, and the tables that their results need. */
public final class Runs {
  private Runs() {}

  /** How a run ended, if it was not killed. */
  public enum Ending {
    FINISHED,
    STOPPED,
    FAILED
  }

  /** Records a run, which shows as running for as long as the lock is held. */
  public static long begin(
      Session session, Network network, Period period, @Nullable String reason, HeldLock alive) {
    long id =
        session
            .sql()
            .insertInto(RUN)
            .set(RUN.NETWORK_ID, network.id())
            .set(RUN.OS_USER, Program.osUser())
            .set(RUN.REASON, reason)
            .set(RUN.PROGRAM_VERSION, Program.VERSION)
            .set(RUN.PERIOD_START, period.from())
            .set(RUN.PERIOD_END, period.to())
            .returningResult(RUN.ID)
            .fetchSingle()
            .value1();
    alive.tryTake(Locks.RUN, (int) id);
    return id;
  }

  public static void end(Session session, long runId, Ending ending, @Nullable String message) {
    session
        .sql()
        .insertInto(RUN_END)
        .set(RUN_END.RUN_ID, runId)
        .set(RUN_END.STATE, ending.name().toLowerCase(Locale.ROOT))
        .set(RUN_END.MESSAGE, message)
        .set(RUN_END.INTERVALS_STORED, stored(session, runId))
        .execute();
  }

  /** How many revisions the run has committed. */
  public static int stored(Session session, long runId) {
    return session.sql().fetchCount(REVISION, REVISION.RUN_ID.eq(runId));
  }

  /** The first moment of each UTC month that holds one of these times. */
  public static List<Instant> months(List<Instant> starts) {
    return starts.stream()
        .map(start -> YearMonth.from(start.atOffset(ZoneOffset.UTC)))
        .distinct()
        .map(month -> Period.of(month, ZoneOffset.UTC).from())
        .toList();
  }

  /** Creates the month's partitions where they are missing. */
  public static void prepareMonth(Session session, Instant month) {
    Locks.schema(session);
    session.sql().execute("CALL ledger.prepare_month(?::timestamptz)", month);
  }
}
