package gridcarbon.store.meter;

import gridcarbon.formats.table.Names;
import gridcarbon.grid.Period;
import gridcarbon.store.Session;
import gridcarbon.store.audit.Finding;
import gridcarbon.store.copy.Copy;
import gridcarbon.store.network.Network;
import gridcarbon.support.BadInputException;
import gridcarbon.support.Wording;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** Reads an account's meters, as of the session's time. */
public final class Meters {
  private Meters() {}

  /** An account's month. The figures are NaN if no reading counts. */
  public record Total(double energyMwh, double emissionsKg, int expected, int counted) {}

  /** Every account's sites, in the order in which they were first given. */
  public static Map<String, List<String>> sitesByAccount(Session session, Network network) {
    return session
        .sql()
        .fetch(
            "SELECT account, site FROM ledger.site WHERE network_id = ? ORDER BY id", network.id())
        .intoGroups(row -> row.get(0, String.class), row -> row.get(1, String.class));
  }

  /** The stored spelling of an account. Refuses one that is not known. */
  public static String account(Session session, Network network, String name) {
    List<String> known = List.copyOf(sitesByAccount(session, network).keySet());
    if (known.contains(name)) {
      return name;
    }
    return known.stream()
        .filter(account -> Names.fold(account).equals(Names.fold(name)))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "network \"%s\" has no account \"%s\"; %s"
                        .formatted(
                            network.name(),
                            name,
                            known.isEmpty()
                                ? "add one with: gridcarbon import meters NAME FILE"
                                : "it has " + Wording.some(known, 10, ", "))));
  }

  /** The sites that audit.monthly_site expects: those read in the period or four weeks before. */
  public static List<String> expectedSites(
      Session session, Network network, String account, Period period) {
    return session
        .sql()
        .fetch(
            """
            SELECT site FROM ledger.site s
            WHERE network_id = ? AND account = ? AND EXISTS (
              SELECT FROM ledger.current_reading WHERE site_id = s.id
                AND interval_start >= ?::timestamptz - interval '672 hours' AND interval_start < ?::timestamptz
              OFFSET 0)
            ORDER BY id""",
            network.id(),
            account,
            period.from(),
            period.to())
        .getValues(0, String.class);
  }

  /** In order of time, then of site. */
  public static List<Reading> readings(
      Session session, Network network, String account, Period period) {
    List<Reading> readings = new ArrayList<>();
    Copy.out(
        session,
        session
            .sql()
            .selectFrom(
                """
            (SELECT r.interval_start, s.site, r.bus, r.energy_mwh
             FROM ledger.site s JOIN ledger.current_reading r ON r.site_id = s.id
             WHERE s.network_id = ? AND s.account = ?
               AND r.interval_start >= ?::timestamptz AND r.interval_start < ?::timestamptz
             ORDER BY r.interval_start, s.id) reading""",
                network.id(),
                account,
                period.from(),
                period.to()),
        row -> readings.add(new Reading(row.time(), row.text(), row.text(), row.float8())));
    return readings;
  }

  public static Optional<Total> total(
      Session session, Network network, String account, YearMonth month) {
    return session
        .sql()
        .fetchOptional(
            """
            SELECT coalesce(energy_mwh, 'NaN'), coalesce(emissions_kg, 'NaN'), readings_expected, readings_counted
            FROM audit.monthly_account WHERE network = ? AND account = ? AND month = ?""",
            network.name(),
            account,
            month.toString())
        .map(
            row ->
                new Total(
                    row.get(0, Double.class),
                    row.get(1, Double.class),
                    row.get(2, Integer.class),
                    row.get(3, Integer.class)));
  }

  /** Readings stored together that no longer match the digest that the server gave them. */
  public static List<Finding> altered(Session session, Network network) {
    return session
        .sql()
        .fetch(
            """
            SELECT format('input.meter from %s was altered after it was recorded at %s: a reading, or its origin',
                          coalesce(o.source_file, 'SQL'), b.recorded_at)
            FROM ledger.reading_batch b JOIN ledger.origin o ON o.id = b.origin_id
            WHERE o.network_id = ? AND b.sha256 IS DISTINCT FROM ledger.reading_batch_sha256(b)
            UNION ALL
            SELECT format('site %s of %s has readings with no origin', site, account)
            FROM ledger.site s
            WHERE network_id = ? AND EXISTS (
              SELECT FROM ledger.reading r
              WHERE r.site_id = s.id AND NOT EXISTS (SELECT FROM ledger.reading_batch WHERE id = r.batch_id))""",
            network.id(), network.id())
        .map(row -> new Finding(null, null, "meter", row.get(0, String.class)));
  }
}
