package gridcarbon.store.audit;

import gridcarbon.grid.Period;
import gridcarbon.store.Session;
import gridcarbon.store.network.Network;
import java.time.Instant;
import java.util.List;

/** The checks of verify that run in SQL. Each query gives interval, revision and detail. */
public final class Integrity {
  private Integrity() {}

  /** Entries whose values or origin no longer match the digest that the server gave them. */
  public static List<Finding> alteredInputs(Session session, Network network, Period period) {
    return find(
        session,
        "input",
        """
        SELECT e.interval_start, NULL,
               format('input.%s from %s was altered after it was recorded: a value for %s%s, or its origin',
                      e.series, coalesce(o.source_file, 'SQL'), array_to_string(e.keys[1 : 5], ', '),
                      CASE WHEN cardinality(e.keys) > 5 THEN format(' or %s others', cardinality(e.keys) - 5) END)
        FROM ledger.entry e LEFT JOIN ledger.origin o ON o.id = e.origin_id
        WHERE e.network_id = ? AND e.interval_start >= ?::timestamptz AND e.interval_start < ?::timestamptz
          AND e.sha256 IS DISTINCT FROM ledger.entry_sha256(e)""",
        network.id(),
        period.from(),
        period.to());
  }

  /** Solved revisions whose contributions do not sum to demand and output. */
  public static List<Finding> unconserved(Session session, Network network, Period period) {
    return find(
        session,
        "conservation",
        """
        SELECT c.interval_start, c.revision,
               format('contributions miss a bus''s demand by %s MW and a generator''s output by %s MW; the emissions are off by %s kg',
                      bus_error_mw::real, generator_error_mw::real, emissions_error_kg::real)
        FROM history.conservation c JOIN history.interval_summary s USING (network, interval_start, revision)
        WHERE c.network = ? AND c.interval_start >= ?::timestamptz AND c.interval_start < ?::timestamptz
          AND (greatest(bus_error_mw, generator_error_mw) <= 1e-5 + 1e-9 * s.demand_mw
               AND emissions_error_kg <= 1e-2 + 1e-8 * abs(s.emissions_kg)) IS NOT TRUE""",
        network.name(),
        period.from(),
        period.to());
  }

  /** Runs that have more or fewer revisions than when they ended. */
  public static List<Finding> miscountedRuns(Session session, Network network, Period period) {
    return find(
        session,
        "run",
        """
        SELECT NULL, NULL, format('run %s stored %s revisions, and %s are there now',
                                  r.id, e.intervals_stored, now.count)
        FROM ledger.run r
        JOIN ledger.run_end e ON e.run_id = r.id AND e.state = 'finished'
        CROSS JOIN LATERAL (SELECT count(*) FROM ledger.revision WHERE run_id = r.id) now
        WHERE r.network_id = ? AND r.period_end > ?::timestamptz AND r.period_start < ?::timestamptz
          AND now.count <> e.intervals_stored""",
        network.id(),
        period.from(),
        period.to());
  }

  /** Differences between the table of sources and the generators and buses that it repeats. */
  public static List<Finding> alteredSources(Session session, Network network) {
    return find(
        session,
        "network",
        """
        SELECT NULL, NULL, format('the name, fuel or rate of source %s in network version %s was altered',
                                  coalesce(d.generator, s.generator), version_id)
        FROM ledger.source s FULL JOIN ledger.derived_source d USING (version_id, source_no)
        WHERE version_id IN (SELECT id FROM ledger.network_version WHERE network_id = ?)
          AND (s.generator, s.fuel, s.kg_per_mwh) IS DISTINCT FROM (d.generator, d.fuel, d.kg_per_mwh)""",
        network.id());
  }

  private static List<Finding> find(
      Session session, String subject, String query, Object... parameters) {
    return session
        .sql()
        .fetch(query, parameters)
        .map(
            row ->
                new Finding(
                    row.get(0, Instant.class),
                    row.get(1, Integer.class),
                    subject,
                    row.get(2, String.class)));
  }
}
