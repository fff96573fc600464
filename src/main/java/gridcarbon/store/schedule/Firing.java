package gridcarbon.store.schedule;

import java.time.Instant;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;

/**
 * One attempt at a scheduled job, for one network.
 *
 * @param month that of a report; null for a run
 * @param since the due time of the last firing that finished, or of the first if none has
 * @param attempt counts from 1 for each due time
 */
public record Firing(
    String job,
    String network,
    @Nullable YearMonth month,
    Instant dueAt,
    Instant since,
    int attempt) {
  public Firing again() {
    return new Firing(job, network, month, dueAt, since, attempt + 1);
  }
}
