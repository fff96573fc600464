package gridcarbon.store.input;

import gridcarbon.grid.Series;
import java.time.Instant;
import java.util.List;

/**
 * The values that one origin gave for one series and interval. For a key, the entry with the
 * highest id counts.
 *
 * @param keys entries that are read together and have the same keys share one list
 * @param values NaN for an empty cell
 * @param toMw a flow's second values; otherwise empty
 */
@SuppressWarnings("ArrayRecordComponent")
public record Entry(
    long id, Instant start, Series series, List<String> keys, double[] values, double[] toMw) {}
