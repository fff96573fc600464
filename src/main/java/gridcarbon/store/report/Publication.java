package gridcarbon.store.report;

import java.time.Instant;
import java.util.NavigableMap;
import java.util.NavigableSet;
import org.jspecify.annotations.Nullable;

/**
 * One published version of a report.
 *
 * @param asOf an exact cut: the ledger read as of this time is the same for ever
 * @param revisions the number of each interval's revision
 * @param outdated the intervals whose inputs had changed since they were computed
 */
public record Publication(
    int version,
    Instant asOf,
    @Nullable String reason,
    double energyMwh,
    double emissionsKg,
    boolean hasGaps,
    NavigableMap<Instant, Integer> revisions,
    NavigableSet<Instant> outdated) {}
