package gridcarbon.formats.series;

import gridcarbon.grid.Timeline;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;

/** Finds a second value for one key and interval, in any of a command's files. */
final class Duplicates {
  /** How a value compares with an earlier one. */
  enum Match {
    NEW,
    SAME,
    DIFFERENT
  }

  private final Seen seen = new Seen();
  private final long intervalSeconds;
  private final boolean keepsLast;
  private final NavigableMap<Long, Path> filesByRowsBefore = new TreeMap<>();
  private long rowsBefore;
  private long highestRow;
  private long earlierRow;
  private boolean isReplay;

  Duplicates(Timeline timeline, SeriesOptions options) {
    intervalSeconds = timeline.interval().toSeconds();
    keepsLast = options.onDuplicate() == SeriesOptions.OnDuplicate.LAST;
  }

  /**
   * Reads a file. Where the last of several values is to be kept, it is read twice: first to find
   * them, and then to pass on those alone.
   */
  SeriesSummary read(
      Path file, Reading.Target target, Function<Reading.Target, SeriesSummary> pass) {
    rowsBefore = highestRow;
    filesByRowsBefore.put(rowsBefore, file);
    isReplay = false;
    if (keepsLast) {
      SeriesSummary unused = pass.apply((start, key, value, second, line) -> {});
      isReplay = true;
    }
    return pass.apply(target);
  }

  Match check(int key, long startEpochSecond, double value, double second, long line) {
    // A pair is kept as a 64-bit hash, in which a change to either half alone always shows.
    long other = Double.doubleToLongBits(second) * 0x9E37_79B9_7F4A_7C15L;
    long bits = Double.doubleToLongBits(value) + (other ^ (other >>> 32)) * 0xBF58_476D_1CE4_E5B9L;
    earlierRow = seen.moveTo(key, Math.floorDiv(startEpochSecond, intervalSeconds));
    boolean isSame = seen.bits() == bits;
    if (isReplay) {
      boolean isLast = isSame && earlierRow == rowsBefore + line;
      if (isLast) {
        // No value stands on a file's first line, so this marks the entry as passed on.
        seen.set(rowsBefore + 1, bits);
      }
      return isLast ? Match.NEW : isSame ? Match.SAME : Match.DIFFERENT;
    }
    if (earlierRow == 0 || keepsLast) {
      seen.set(rowsBefore + line, bits);
      highestRow = Math.max(highestRow, rowsBefore + line);
    }
    return earlierRow == 0 ? Match.NEW : isSame ? Match.SAME : Match.DIFFERENT;
  }

  /** Where the value stands that the last check met. */
  String earlierPlace() {
    Map.Entry<Long, Path> file = Objects.requireNonNull(filesByRowsBefore.lowerEntry(earlierRow));
    return (file.getKey() == rowsBefore ? "" : file.getValue() + ", ")
        + "line "
        + (earlierRow - file.getKey());
  }
}
