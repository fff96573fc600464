package gridcarbon.formats.series;

import gridcarbon.formats.table.Lookup;
import gridcarbon.formats.table.Mistakes;
import gridcarbon.formats.table.Names;
import gridcarbon.formats.table.Table;
import gridcarbon.formats.time.Moment;
import gridcarbon.grid.Element;
import gridcarbon.grid.Timeline;
import gridcarbon.support.BadInputException;
import java.nio.file.Path;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the meter files of one command: {@code interval_start, account, site, bus, energy_mwh}. An
 * account or a site that is spelt in several letter cases keeps its first spelling.
 */
public final class MeterReader {
  private static final List<String> COLUMNS =
      List.of("interval_start", "account", "site", "bus", "energy_mwh");
  private static final int LONGEST_NAME = 200;

  private record Site(String account, String name) {}

  /** A row's site and bus; both are -1 after a refusal. */
  private record Place(int site, int bus, boolean isIgnored) {}

  private final SeriesOptions options;
  private final Names buses;
  private final Reading.Command command;
  private final List<Site> sites = new ArrayList<>();
  private final Map<Site, Integer> keysByFolded = new HashMap<>();
  private final Map<String, String> accountsByFolded = new HashMap<>();

  public MeterReader(SeriesOptions options, Timeline timeline, List<String> busIds) {
    if (options.by() != null && options.by() != Element.BUS) {
      throw new BadInputException("meters cannot be given --by " + options.by().label());
    }
    this.options = options;
    buses = new Names(busIds);
    command =
        new Reading.Command(
            Quantity.USE, timeline, new Duplicates(timeline, options), this::siteName);
  }

  /**
   * Streams a file to the sink.
   *
   * @throws BadInputException with the file's mistakes, perhaps after values went to the sink
   */
  public SeriesSummary read(Path file, MeterSink sink) {
    Reading.Target toSink =
        (start, key, energyMwh, bus, line) ->
            sink.accept(
                start, sites.get(key).account, sites.get(key).name, (int) bus, energyMwh, line);
    return command.duplicates().read(file, toSink, target -> pass(file, target));
  }

  private SeriesSummary pass(Path file, Reading.Target target) {
    try (Table table =
        Columns.open(file, options, name -> isAccount(name) || isSite(name) || isBus(name))) {
      Columns columns =
          new Columns(table, options, command.timeline(), Quantity.USE, name -> false);
      return new Reading(command, columns, new Rows(columns), target).run();
    }
  }

  private String siteName(int key) {
    Site site = sites.get(key);
    return "site " + Mistakes.quote(site.name) + " of " + Mistakes.quote(site.account);
  }

  private static boolean isAccount(String name) {
    return Names.foldHeader(name).matches("(?:account|customer|company)(?:id|name|number|no)?");
  }

  private static boolean isSite(String name) {
    return Names.foldHeader(name).matches("(?:site|facility)(?:id|name)?");
  }

  private static boolean isBus(String name) {
    return Keys.elementNamed(name) == Element.BUS;
  }

  /** The bus travels as a reading's second value, so that a site has one bus at a time. */
  private final class Rows implements Layout {
    private final Columns columns;
    private final Table table;
    private final int account;
    private final int site;
    private final int bus;
    private final RowValue energy;
    private final Lookup<Place> places;

    Rows(Columns columns) {
      this.columns = columns;
      table = columns.table;
      bus = columns.takeText(options.keyColumn(), MeterReader::isBus, "--key-column");
      account = columns.takeText(null, MeterReader::isAccount, "--ignore");
      site = columns.takeText(null, MeterReader::isSite, "--ignore");
      require(account, "account", "");
      require(site, "site", "");
      require(bus, "bus", "--key-column");
      columns.mistakes.throwIfAny();
      energy = new RowValue(columns, Quantity.USE);
      columns.finishLong(COLUMNS);
      places = new Lookup<>(table, new int[] {account, site, bus}, this::readPlace);
    }

    private void require(int column, String name, String flag) {
      if (column < 0) {
        columns.mistakes.add(columns.missing(name, flag));
      }
    }

    private Place readPlace() {
      if (Stream.of(account, site, bus).map(table::rawText).anyMatch(columns::isIgnoredName)) {
        return new Place(-1, -1, true);
      }
      String accountName =
          accountsByFolded.computeIfAbsent(Names.fold(name(account)), n -> name(account));
      Site named = new Site(accountName, name(site));
      int key =
          keysByFolded.computeIfAbsent(
              new Site(accountName, Names.fold(named.name)), s -> sites.size());
      if (key == sites.size()) {
        sites.add(named);
      }
      try {
        return new Place(key, table.indexIn(bus, buses, "bus"), false);
      } catch (BadInputException unknown) {
        columns.mistakes.add(unknown);
        return new Place(-1, -1, false);
      }
    }

    private String name(int column) {
      // Two names that look alike must be one, or a correction would count as another site.
      String name =
          Normalizer.normalize(table.id(column), Normalizer.Form.NFC).replaceAll("\\p{Zs}+", " ");
      if (name.length() > LONGEST_NAME) {
        throw table.mistake(column, "a name may have at most " + LONGEST_NAME + " characters");
      }
      return name;
    }

    @Override
    public boolean isIgnored() {
      return !options.ignored().isEmpty() && places.get().isIgnored;
    }

    @Override
    public boolean hasValues(Table row) {
      return energy.hasValues(row);
    }

    @Override
    public void read(@Nullable Moment moment, Values values) {
      Place place = places.get();
      double energyMwh = energy.value();
      if (place.site >= 0) {
        values.put(moment, place.site, energyMwh, place.bus);
      }
    }

    @Override
    public String describe() {
      return "long, a row for each site and interval, " + energy.describe(table);
    }
  }
}
