package gridcarbon.store.input;

import gridcarbon.formats.series.SeriesSink;
import gridcarbon.grid.Element;
import gridcarbon.grid.Period;
import gridcarbon.grid.Series;
import gridcarbon.store.Origin;
import gridcarbon.store.Session;
import gridcarbon.store.network.Network;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Stores one file's values in bounded memory. A value equal to the stored one is left out, so a
 * file that changes nothing leaves no trace. The caller holds the network's import lock.
 */
public final class SeriesWriter implements SeriesSink {
  private static final int MOST_HELD_VALUES = 4_000_000;
  private static final int MOST_HELD_INTERVALS = 250_000;

  private final Session session;
  private final Network network;
  private final Map<Element, List<String>> ids;
  private final Origin origin;
  private final boolean exceptionsOnly;
  private final Map<Series, SeriesBuffer> buffers = new EnumMap<>(Series.class);
  private @Nullable Long originId;
  private int heldValues;
  private long firstSecond = Period.ALL.to().getEpochSecond();
  private long lastSecond = Period.ALL.from().getEpochSecond();

  /**
   * What a file changed.
   *
   * @param keptOverEmpty empty cells for which the stored value stands
   * @param newlyExpected the keys that must from now on have a value in every interval
   */
  public record Tally(
      long added,
      long corrected,
      long unchanged,
      long keptOverEmpty,
      Map<Series, List<String>> newlyExpected,
      Set<Series> series,
      Period span) {}

  /**
   * Starts on a file.
   *
   * @param ids what the keys given to {@link #accept} count through
   * @param exceptionsOnly true if its keys need no value in other intervals
   */
  public SeriesWriter(
      Session session,
      Network network,
      Map<Element, List<String>> ids,
      Origin origin,
      boolean exceptionsOnly) {
    this.session = session;
    this.network = network;
    this.ids = ids;
    this.origin = origin;
    this.exceptionsOnly = exceptionsOnly;
  }

  @Override
  public void accept(
      Series series, long startEpochSecond, int key, double value, double toMw, long line) {
    boolean isEmpty = Double.isNaN(value) || (series == Series.FLOW && Double.isNaN(toMw));
    if (isEmpty && (exceptionsOnly || series.isOutage())) {
      return;
    }
    SeriesBuffer buffer = buffers.get(series);
    if (buffer == null) {
      buffer = new SeriesBuffer(series, Objects.requireNonNull(ids.get(series.element())));
      buffers.put(series, buffer);
    }
    buffer.add(startEpochSecond, key, isEmpty ? Double.NaN : value, toMw);
    firstSecond = Math.min(firstSecond, startEpochSecond);
    lastSecond = Math.max(lastSecond, startEpochSecond);
    if (++heldValues >= MOST_HELD_VALUES || buffer.intervalCount() >= MOST_HELD_INTERVALS) {
      flush();
    }
  }

  /** Writes what is still held. */
  public Tally finish() {
    flush();
    Expectations stored = Expectations.NONE.refresh(session, network);
    Map<Series, List<String>> newlyExpected = new EnumMap<>(Series.class);
    buffers.forEach(
        (series, buffer) -> {
          List<String> keys = new ArrayList<>(buffer.seenKeys());
          keys.removeIf(key -> stored.stated(series, key).equals(Optional.of(!exceptionsOnly)));
          if (!keys.isEmpty()) {
            Expectations.add(session, network, originId(), series, keys, !exceptionsOnly);
            newlyExpected.put(series, exceptionsOnly ? List.of() : keys);
          }
        });
    return new Tally(
        sum(sifter -> sifter.added),
        sum(sifter -> sifter.corrected),
        sum(sifter -> sifter.unchanged),
        sum(sifter -> sifter.keptOverEmpty),
        newlyExpected,
        buffers.keySet(),
        new Period(
            Instant.ofEpochSecond(firstSecond),
            Instant.ofEpochSecond(lastSecond).plus(network.timeline().interval())));
  }

  private void flush() {
    buffers.values().forEach(buffer -> buffer.flush(session, network, this::originId));
    heldValues = 0;
  }

  private long originId() {
    if (originId == null) {
      originId = origin.record(session, network.id());
    }
    return originId;
  }

  private long sum(ToLongFunction<Sifter> count) {
    return buffers.values().stream().map(buffer -> buffer.sifter).mapToLong(count).sum();
  }
}
