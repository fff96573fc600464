package gridcarbon.formats.time;

import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a file's times. Whatever is null or empty is found from the file.
 *
 * @param zone of times with no offset, where it is not the network's
 * @param columns the time column, or the date column and then that of the time or hour
 * @param repeatedHour which autumn hour is meant where nothing else tells; NONE to refuse
 * @param isSparse whether evenly spaced times further apart than the interval are meant
 */
public record TimeOptions(
    @Nullable ZoneId zone,
    List<String> columns,
    @Nullable Label label,
    @Nullable DateOrder order,
    Mark repeatedHour,
    boolean isSparse) {
  public static final TimeOptions NONE =
      new TimeOptions(null, List.of(), null, null, Mark.NONE, false);

  /** Which end of its interval a time names. */
  public enum Label {
    BEGINNING,
    ENDING
  }

  /** How to read 01/02/2024. */
  public enum DateOrder {
    DAY_FIRST,
    MONTH_FIRST
  }
}
