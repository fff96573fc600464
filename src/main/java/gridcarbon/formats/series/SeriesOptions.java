package gridcarbon.formats.series;

import gridcarbon.formats.table.TableOptions;
import gridcarbon.formats.time.TimeOptions;
import gridcarbon.grid.Element;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a command's files. Whatever is null is found from each file.
 *
 * @param by what the names stand for: buses or areas in load, generators or branches in outages
 * @param ignored columns, and names in the key column, to pass over
 * @param gapMarks texts that stand for an empty cell
 * @param trustsRates whether emission rates that look out by a factor of 1,000 are meant
 */
public record SeriesOptions(
    TableOptions table,
    TimeOptions time,
    @Nullable Element by,
    @Nullable String keyColumn,
    @Nullable String valueColumn,
    List<String> ignored,
    @Nullable String unit,
    List<String> gapMarks,
    OnDuplicate onDuplicate,
    boolean trustsRates) {
  /** No flag given. */
  public static final SeriesOptions NONE =
      new SeriesOptions(
          new TableOptions(null, null, null, true),
          TimeOptions.NONE,
          null,
          null,
          null,
          List.of(),
          null,
          List.of(),
          OnDuplicate.REFUSE,
          false);

  /** What to do with two different values for one key and interval. */
  public enum OnDuplicate {
    REFUSE,
    FIRST,
    LAST
  }
}
