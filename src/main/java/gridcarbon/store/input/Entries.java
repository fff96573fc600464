package gridcarbon.store.input;

import static gridcarbon.store.schema.Tables.ENTRY;
import static org.jooq.impl.DSL.count;
import static org.jooq.impl.DSL.max;
import static org.jooq.impl.DSL.min;

import gridcarbon.grid.Period;
import gridcarbon.grid.Series;
import gridcarbon.store.Filters;
import gridcarbon.store.Session;
import gridcarbon.store.copy.Copy;
import gridcarbon.store.copy.Row;
import gridcarbon.store.network.Network;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jooq.Condition;
import org.jooq.Record2;

/** Reads the stored inputs. */
public final class Entries {
  private static final int MOST_KEY_LISTS = 64;

  private Entries() {}

  /** Each interval's entries, oldest first. An interval that has none is left out. */
  public static Map<Instant, List<Entry>> at(
      Session session, Network network, List<Instant> starts) {
    Map<Instant, List<Entry>> entries = new HashMap<>();
    stream(
        session,
        network,
        Filters.among(ENTRY.INTERVAL_START, starts),
        entry -> entries.computeIfAbsent(entry.start(), start -> new ArrayList<>()).add(entry));
    return entries;
  }

  /** How many entries each interval has. Entries are only added, so this marks any change. */
  public static Map<Instant, Integer> counts(Session session, Network network, Period period) {
    Map<Instant, Integer> counts = new HashMap<>();
    Copy.out(
        session,
        session
            .sql()
            .select(ENTRY.INTERVAL_START, count())
            .from(ENTRY)
            .where(ENTRY.NETWORK_ID.eq(network.id()), Filters.within(ENTRY.INTERVAL_START, period))
            .groupBy(ENTRY.INTERVAL_START),
        row -> counts.put(row.time(), (int) row.int8()));
    return counts;
  }

  public static boolean exist(Session session, Network network, Series series, Period period) {
    return session
        .sql()
        .fetchExists(
            ENTRY,
            ENTRY.NETWORK_ID.eq(network.id()),
            ENTRY.SERIES.eq(series.label()),
            Filters.within(ENTRY.INTERVAL_START, period));
  }

  /** From the first interval with any load to the end of the last. */
  public static Optional<Period> loadSpan(Session session, Network network) {
    Record2<Instant, Instant> ends =
        session
            .sql()
            .select(min(ENTRY.INTERVAL_START), max(ENTRY.INTERVAL_START))
            .from(ENTRY)
            .where(
                ENTRY.NETWORK_ID.eq(network.id()),
                ENTRY.SERIES.in(Series.DEMAND.label(), Series.AREA_DEMAND.label()))
            .fetchSingle();
    return Optional.ofNullable(ends.value1())
        .map(first -> new Period(first, ends.value2().plus(network.timeline().interval())));
  }

  /** The load's span, split wherever one interval with load starts this long after the last. */
  public static List<Period> loadSpans(Session session, Network network, Duration longestStep) {
    return session
        .sql()
        .fetch(
            """
            SELECT min(interval_start), max(interval_start) FROM (
              SELECT interval_start, count(*) FILTER (WHERE jumps) OVER (ORDER BY interval_start) AS span
              FROM (SELECT interval_start,
                           interval_start - lag(interval_start) OVER (ORDER BY interval_start)
                             > make_interval(secs => ?) AS jumps
                    FROM ledger.entry WHERE network_id = ? AND series IN ('demand', 'area_demand')) steps) spans
            GROUP BY span ORDER BY span""",
            longestStep.toSeconds(),
            network.id())
        .map(
            row ->
                new Period(
                    row.get(0, Instant.class),
                    row.get(1, Instant.class).plus(network.timeline().interval())));
  }

  /** In order of time, then id. */
  static void stream(Session session, Network network, Condition which, Consumer<Entry> reader) {
    Map<ByteBuffer, List<String>> keyLists = new HashMap<>();
    Copy.out(
        session,
        session
            .sql()
            .select(
                ENTRY.ID, ENTRY.INTERVAL_START, ENTRY.SERIES, ENTRY.KEYS, ENTRY.VALS, ENTRY.TO_MW)
            .from(ENTRY)
            .where(ENTRY.NETWORK_ID.eq(network.id()), which)
            .orderBy(ENTRY.INTERVAL_START, ENTRY.ID),
        row ->
            reader.accept(
                new Entry(
                    row.int8(),
                    row.time(),
                    Series.ofLabel(row.text()),
                    keys(row, keyLists),
                    row.float8s(),
                    row.float8s())));
  }

  // Most intervals name the same keys, which are then decoded and looked up only once.
  private static List<String> keys(Row row, Map<ByteBuffer, List<String>> known) {
    ByteBuffer encoded = row.peek();
    List<String> keys = known.get(encoded);
    if (keys != null) {
      row.raw();
      return keys;
    }
    if (known.size() == MOST_KEY_LISTS) {
      known.clear();
    }
    keys = row.texts();
    known.put(encoded, keys);
    return keys;
  }
}
