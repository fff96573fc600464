package gridcarbon.formats.time;

import static gridcarbon.formats.time.Stamp.DAY_SECONDS;
import static gridcarbon.formats.time.Stamp.HOUR_SECONDS;

import gridcarbon.formats.table.Lookup;
import gridcarbon.formats.table.Table;
import gridcarbon.formats.time.TimeCells.Written;
import gridcarbon.support.BadInputException;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.zone.ZoneOffsetTransition;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Predicate;

/** How a file numbers the hours of each day on which the clocks change, found by reading ahead. */
final class ChangeDays {
  /** The ways in which operators number such a day. */
  enum Numbering {
    /** 1 to 23 in spring and 1 to 25 in autumn. */
    ELAPSED,
    /** 1 to 24, with one number left out in spring and one written twice in autumn. */
    CLOCK,
    /** As by the clock, with 25 for the repeated hour: 1, 2, 25, 3. */
    CLOCK_AND_25,
    /** Part of the day only, which shows neither: read as elapsed. */
    UNSHOWN,
    /** A spring day with 24 hours of values. */
    TOO_MANY
  }

  private static final class Day {
    final NavigableSet<Integer> endSeconds = new TreeSet<>();
    int stepSeconds;
    int lastSecond;
    boolean isMarked;
    boolean has25AtNight;
  }

  private final Map<LocalDate, Day> days = new HashMap<>();
  private final ZoneId zone;

  ChangeDays(Table table, int[] columns, TimeCells cells, ZoneId zone, Predicate<Table> hasValues) {
    this.zone = zone;
    try (Table row = table.reopen()) {
      Lookup<Boolean> once = new Lookup<>(row, columns, () -> note(row, cells));
      while (row.nextFilled()) {
        if (hasValues.test(row)) {
          once.get();
        }
      }
    }
  }

  static int lengthSeconds(LocalDate date, ZoneId zone) {
    return (int)
        (date.plusDays(1).atStartOfDay(zone).toEpochSecond()
            - date.atStartOfDay(zone).toEpochSecond());
  }

  static ZoneOffsetTransition change(LocalDate date, ZoneId zone) {
    return zone.getRules().nextTransition(date.atStartOfDay(zone).toInstant().minusSeconds(1));
  }

  private boolean note(Table row, TimeCells cells) {
    Written written;
    try {
      written = cells.read(row);
    } catch (BadInputException reportedWhenRead) {
      return false;
    }
    Stamp stamp = written.stamp();
    if (lengthSeconds(stamp.day(), zone) != DAY_SECONDS) {
      Day day = days.computeIfAbsent(stamp.day(), date -> new Day());
      day.stepSeconds = written.countSeconds();
      day.isMarked |= stamp.mark() == Mark.SECOND || stamp.mark() == Mark.DST;
      day.has25AtNight |=
          stamp.second() > DAY_SECONDS
              && day.lastSecond > 0
              && day.lastSecond <= 4 * HOUR_SECONDS
              && day.endSeconds.last() == day.lastSecond
              && day.lastSecond >= 2 * HOUR_SECONDS;
      day.endSeconds.add(stamp.second());
      day.lastSecond = stamp.second();
    }
    return true;
  }

  Numbering of(LocalDate date) {
    Day day = days.get(date);
    if (day == null) {
      return Numbering.ELAPSED;
    }
    int length = lengthSeconds(date, zone);
    int last = day.endSeconds.last();
    if (length > DAY_SECONDS) {
      if (last > DAY_SECONDS) {
        return day.has25AtNight ? Numbering.CLOCK_AND_25 : Numbering.ELAPSED;
      }
      boolean isWhole = day.endSeconds.size() * day.stepSeconds == DAY_SECONDS;
      return day.isMarked || isWhole ? Numbering.CLOCK : Numbering.UNSHOWN;
    }
    int filledSeconds = day.endSeconds.size() * day.stepSeconds;
    if (last > length) {
      return filledSeconds > length ? Numbering.TOO_MANY : Numbering.CLOCK;
    }
    if (filledSeconds == length) {
      return Numbering.ELAPSED;
    }
    return lacksOnlySkipped(date, day) ? Numbering.CLOCK : Numbering.UNSHOWN;
  }

  private boolean lacksOnlySkipped(LocalDate date, Day day) {
    ZoneOffsetTransition change = change(date, zone);
    int before = change.getDateTimeBefore().toLocalTime().toSecondOfDay();
    Integer next = day.endSeconds.higher(before);
    return day.endSeconds.contains(before)
        && next != null
        && next == before + change.getDuration().toSeconds() + day.stepSeconds;
  }
}
