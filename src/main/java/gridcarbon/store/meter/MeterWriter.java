package gridcarbon.store.meter;

import gridcarbon.formats.series.MeterSink;
import gridcarbon.formats.table.Names;
import gridcarbon.store.Locks;
import gridcarbon.store.Origin;
import gridcarbon.store.Session;
import gridcarbon.store.network.Network;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stores one file's readings in the caller's transaction, skipping those that change nothing. */
public final class MeterWriter implements MeterSink {
  private static final int READINGS_PER_CALL = 20_000;

  /** What came of a file's cells. */
  public record Tally(long added, long corrected, long unchanged, long empty) {}

  private record Pending(
      long startEpochSecond, String account, String site, String bus, double energyMwh) {}

  private final Session session;
  private final List<String> busIds;
  private final long originId;
  private final List<Pending> pending = new ArrayList<>();
  private final Map<String, String> accountsByFolded = new HashMap<>();
  private final Map<List<String>, String> sitesByFolded = new HashMap<>();
  private final Map<List<String>, List<String>> spellings = new HashMap<>();
  private long given;
  private long added;
  private long corrected;
  private long empty;

  /** Waits for any other import into this network. */
  public MeterWriter(Session session, Network network, List<String> busIds, Origin origin) {
    this.session = session;
    this.busIds = busIds;
    Locks.importing(session, network.name());
    originId = origin.record(session, network.id());
    Meters.sitesByAccount(session, network)
        .forEach(
            (account, sites) ->
                sites.forEach(
                    site -> spellings.put(List.of(account, site), firstSpelling(account, site))));
  }

  @Override
  public void accept(
      long startEpochSecond, String account, String site, int bus, double energyMwh, long line) {
    if (Double.isNaN(energyMwh)) {
      empty++;
      return;
    }
    List<String> names =
        spellings.computeIfAbsent(List.of(account, site), key -> firstSpelling(account, site));
    pending.add(
        new Pending(startEpochSecond, names.get(0), names.get(1), busIds.get(bus), energyMwh));
    if (pending.size() == READINGS_PER_CALL) {
      send();
    }
  }

  public Tally finish() {
    send();
    return new Tally(added, corrected, given - added - corrected, empty);
  }

  // The server folds letter case too, but only as far as its locale knows how.
  private List<String> firstSpelling(String account, String site) {
    String known = accountsByFolded.computeIfAbsent(Names.fold(account), key -> account);
    return List.of(
        known, sitesByFolded.computeIfAbsent(List.of(known, Names.fold(site)), key -> site));
  }

  private void send() {
    if (pending.isEmpty()) {
      return;
    }
    var counts =
        session
            .sql()
            .fetchSingle(
                """
        SELECT * FROM ledger.store_readings(
          ?, ARRAY(SELECT to_timestamp(unnest(?::int8[]))), ?::text[], ?::text[], ?::text[], ?::float8[])""",
                originId,
                pending.stream().map(Pending::startEpochSecond).toArray(Long[]::new),
                pending.stream().map(Pending::account).toArray(String[]::new),
                pending.stream().map(Pending::site).toArray(String[]::new),
                pending.stream().map(Pending::bus).toArray(String[]::new),
                pending.stream().map(Pending::energyMwh).toArray(Double[]::new));
    given += pending.size();
    added += counts.get(0, Long.class);
    corrected += counts.get(1, Long.class);
    pending.clear();
  }
}
