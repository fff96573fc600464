package gridcarbon.store.meter;

import java.time.Instant;

/** What a site used in one interval; negative if it sent power to the grid. */
public record Reading(Instant start, String site, String bus, double energyMwh) {}
