package gridcarbon.store.input;

import static gridcarbon.store.schema.Tables.ENTRY;
import static java.nio.charset.StandardCharsets.UTF_8;

import gridcarbon.grid.Period;
import gridcarbon.grid.Series;
import gridcarbon.store.Filters;
import gridcarbon.store.Session;
import gridcarbon.store.copy.Copy;
import gridcarbon.store.copy.RowBuffer;
import gridcarbon.store.network.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers one series' values by interval, in whatever order they come, and writes them. */
final class SeriesBuffer {
  private static final int SEND_BYTES = 8 << 20;

  final Series series;
  final Sifter sifter;
  private final KeyIndex index;
  private final byte[][] utf8Ids;
  private final boolean[] seen;
  private final Map<Long, Batch> batches = new HashMap<>();
  private long lastSecond;
  private @Nullable Batch last;

  SeriesBuffer(Series series, List<String> ids) {
    this.series = series;
    this.index = new KeyIndex(ids);
    this.sifter = new Sifter(index);
    this.utf8Ids = ids.stream().map(id -> id.getBytes(UTF_8)).toArray(byte[][]::new);
    this.seen = new boolean[ids.size()];
  }

  void add(long startSecond, int key, double value, double toMw) {
    if (last == null || lastSecond != startSecond) {
      int capacity = last == null ? 1 : last.size;
      last = batches.computeIfAbsent(startSecond, s -> new Batch(capacity, series == Series.FLOW));
      lastSecond = startSecond;
    }
    last.add(key, value, toMw);
    seen[key] = true;
  }

  int intervalCount() {
    return batches.size();
  }

  List<String> seenKeys() {
    return IntStream.range(0, seen.length).filter(i -> seen[i]).mapToObj(index.ids()::get).toList();
  }

  /** Writes the values that differ from those stored. An origin is asked for only if any do. */
  void flush(Session session, Network network, LongSupplier originId) {
    if (batches.isEmpty()) {
      return;
    }
    sift(session, network);
    RowBuffer rows =
        new RowBuffer(
            ENTRY,
            ENTRY.NETWORK_ID,
            ENTRY.INTERVAL_START,
            ENTRY.SERIES,
            ENTRY.ORIGIN_ID,
            ENTRY.KEYS,
            ENTRY.VALS,
            ENTRY.TO_MW);
    for (Map.Entry<Long, Batch> interval : new TreeMap<>(batches).entrySet()) {
      Batch batch = interval.getValue();
      if (batch.size == 0) {
        continue;
      }
      rows.row().int4(network.id()).time(Instant.ofEpochSecond(interval.getKey()));
      rows.text(series.label()).int8(originId.getAsLong());
      rows.texts(batch.size, i -> utf8Ids[batch.keys[i]]).float8s(batch.values, 0, batch.size);
      if (series == Series.FLOW) {
        rows.float8s(batch.toMw, 0, batch.size);
      } else {
        rows.nothing();
      }
      if (rows.sizeBytes() > SEND_BYTES) {
        Copy.in(session, rows);
      }
    }
    Copy.in(session, rows);
    batches.clear();
    last = null;
  }

  // The stored entries stream by in order of time, so only one interval's are held at once.
  private void sift(Session session, Network network) {
    Period period =
        Period.spanning(
            Instant.ofEpochSecond(Collections.min(batches.keySet())),
            Instant.ofEpochSecond(Collections.max(batches.keySet())));
    Map<Long, Batch> unsifted = new HashMap<>(batches);
    List<Entry> stored = new ArrayList<>();
    Entries.stream(
        session,
        network,
        ENTRY.SERIES.eq(series.label()).and(Filters.within(ENTRY.INTERVAL_START, period)),
        entry -> {
          if (!stored.isEmpty() && !stored.get(0).start().equals(entry.start())) {
            siftAgainst(stored, unsifted);
          }
          stored.add(entry);
        });
    if (!stored.isEmpty()) {
      siftAgainst(stored, unsifted);
    }
    unsifted.values().forEach(batch -> sifter.sift(batch, List.of()));
  }

  private void siftAgainst(List<Entry> stored, Map<Long, Batch> unsifted) {
    Batch batch = unsifted.remove(stored.get(0).start().getEpochSecond());
    if (batch != null) {
      sifter.sift(batch, stored);
    }
    stored.clear();
  }
}
