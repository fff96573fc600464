package gridcarbon.store.result;

import java.time.Instant;

/**
 * One stored computation of an interval.
 *
 * @param figuresCrc what the CRCs of its figures' rows must add up to, if neither they nor this row
 *     have been altered
 */
public record Revision(
    Instant start,
    int number,
    long runId,
    Instant computedAt,
    Basis basis,
    Summary summary,
    int figuresCrc) {

  public boolean isSolved() {
    return summary.status() == Status.SOLVED;
  }
}
