package gridcarbon.formats.series;

import gridcarbon.grid.Timeline;
import java.nio.file.Path;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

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

  Duplicates(Timeline timeline, SeriesOptions options) {
    intervalSeconds = timeline.interval().toSeconds();
    keepsLast = options.onDuplicate() == SeriesOptions.OnDuplicate.LAST;
  }

  void begin(Path file) {
    rowsBefore = highestRow;
    filesByRowsBefore.put(rowsBefore, file);
  }

  Match check(int key, long startEpochSecond, double value, double second, long line) {
    // A pair is kept as a 64-bit hash, in which a change to either half alone always shows.
    long other = Double.doubleToLongBits(second) * 0x9E37_79B9_7F4A_7C15L;
    long bits = Double.doubleToLongBits(value) + (other ^ (other >>> 32)) * 0xBF58_476D_1CE4_E5B9L;
    earlierRow = seen.moveTo(key, Math.floorDiv(startEpochSecond, intervalSeconds));
    Match match = earlierRow == 0 ? Match.NEW : seen.bits() == bits ? Match.SAME : Match.DIFFERENT;
    if (match == Match.NEW || keepsLast) {
      seen.set(rowsBefore + line, bits);
      highestRow = Math.max(highestRow, rowsBefore + line);
    }
    return match;
  }

  /** Where the value stands that the last check met. */
  String earlierPlace() {
    Map.Entry<Long, Path> file = Objects.requireNonNull(filesByRowsBefore.lowerEntry(earlierRow));
    return (file.getKey() == rowsBefore ? "" : file.getValue() + ", ")
        + "line "
        + (earlierRow - file.getKey());
  }
}
