package gridcarbon.formats.time;

import static gridcarbon.formats.time.Stamp.DAY_SECONDS;
import static gridcarbon.formats.time.Stamp.HOUR_SECONDS;

import gridcarbon.formats.table.Lookup;
import gridcarbon.formats.table.Mistakes;
import gridcarbon.formats.table.Table;
import gridcarbon.formats.time.ChangeDays.Numbering;
import gridcarbon.formats.time.Moment.Kind;
import gridcarbon.formats.time.TimeCells.Written;
import gridcarbon.formats.time.TimeOptions.Label;
import gridcarbon.grid.Timeline;
import gridcarbon.support.BadInputException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Gives the interval of each row of one table. */
public final class RowTimes {

  private final Table table;
  private final TimeOptions options;
  private final Timeline timeline;
  private final Mistakes mistakes;
  private final int intervalSeconds;
  private final TimeColumns columns;
  private final ZoneId zone;
  private final String zoneReason;
  private final boolean isEnding;
  private final FileHabits habits;
  private final TimeCells cells;
  private final Lookup<Optional<Moment>> moments;
  private final Set<String> reported = new HashSet<>();
  private final Set<String> warnings = new LinkedHashSet<>();
  private Predicate<Table> hasValues = row -> true;
  private boolean mayRangesBeLong;
  private @Nullable ChangeDays changeDays;
  private @Nullable Stamp previous;
  private boolean hasZones;
  private boolean hasLocalTimes;
  private boolean hasClocks;
  private boolean hasRanges;
  private boolean hasNumbers;
  private boolean isDstSummer;
  private boolean isDstNotSummer;

  /** Finds the time columns among those that are not known to hold something else. */
  public RowTimes(
      Table table,
      TimeOptions options,
      Timeline timeline,
      IntPredicate isOther,
      Mistakes mistakes) {
    this.table = table;
    this.options = options;
    this.timeline = timeline;
    this.mistakes = mistakes;
    intervalSeconds = (int) timeline.interval().toSeconds();
    columns = new TimeColumns(table, options.columns(), isOther);
    TimeHeader date = columns.header(columns.date);
    TimeHeader clock = columns.header(columns.clock);
    ZoneId named = clock.zone() != null ? clock.zone() : date.zone();
    // A column named UTC is as plain as an offset in each cell.
    boolean isUtc = named != null && named.normalized().equals(ZoneOffset.UTC);
    if (named != null && (options.zone() == null || isUtc)) {
      zone = named;
      zoneReason = "the column's name";
      if (options.zone() != null && !options.zone().normalized().equals(ZoneOffset.UTC)) {
        warnings.add("the time column's name says UTC, so --timezone does not apply to it");
      }
    } else {
      zone = Objects.requireNonNullElse(options.zone(), timeline.zone());
      zoneReason = options.zone() == null ? "the network's" : "--timezone";
    }
    isEnding =
        options.label() == null ? date.isEnd() || clock.isEnd() : options.label() == Label.ENDING;
    boolean isFromZero = options.label() == null ? clock.isStart() : !isEnding;
    habits = new FileHabits(table, columns.date, options.order());
    cells = new TimeCells(columns, new Stamps(zone, habits), intervalSeconds, isFromZero);
    moments = new Lookup<>(table, columns.used(), this::readOrReport);
    Arrays.stream(columns.used()).forEach(table::holdsNoNumbers);
  }

  /** Whether a header of this name is about time. */
  public static boolean isTimeName(String name) {
    return TimeHeader.of(name).role() != TimeHeader.Role.NONE;
  }

  /** Whether the text is a date, with or without a time of day. */
  public static boolean isDate(String text) {
    return Stamps.isDated(text);
  }

  /**
   * Says what the other columns hold, before the first row is read.
   *
   * @param rowHasValues false for a row that only keeps the place of an hour
   * @param longRanges whether a range may cover many intervals
   */
  public void expect(Predicate<Table> rowHasValues, boolean longRanges) {
    hasValues = rowHasValues;
    mayRangesBeLong = longRanges;
  }

  public boolean isTimeColumn(int column) {
    return columns.covers(column);
  }

  /** The column to name in a message about a row's time. */
  public int column() {
    return columns.clock >= 0 ? columns.clock : columns.date;
  }

  /** The first column that a time is read from, where a totals row has its label. */
  public int firstColumn() {
    return columns.used()[0];
  }

  /** The time of the table's present row; null after noting a mistake. */
  public @Nullable Moment moment() {
    return moments.get().orElse(null);
  }

  private Optional<Moment> readOrReport() {
    try {
      return Optional.of(read());
    } catch (Systematic fault) {
      if (reported.add(fault.kind)) {
        mistakes.add(table.mistake(column(), String.valueOf(fault.getMessage())));
      }
    } catch (BadInputException mistake) {
      String message = String.valueOf(mistake.getMessage());
      boolean isDoubt = habits.isInDoubt() && message.contains(" could ");
      if (!isDoubt || reported.add("doubt")) {
        mistakes.add(mistake);
      }
    }
    return Optional.empty();
  }

  private Moment read() {
    Written written = cells.read(table);
    Stamp stamp = written.stamp();
    ZoneId own = stamp.zoneBeside(zone);
    ZoneId clock = own == null ? zone : own;
    hasZones |= own != null;
    hasLocalTimes |= own == null;
    hasClocks |= stamp.hasClock();
    Stamp end = stamp.end();
    Moment moment;
    if (written.countSeconds() > 0) {
      hasNumbers = true;
      requireLength(written.countSeconds(), "the file numbers hours");
      moment = numbered(stamp, clock);
    } else if (end != null) {
      hasRanges = true;
      moment = range(stamp, end, clock);
    } else {
      moment = isEnding ? ending(atDaysEnd(stamp), clock) : beginning(stamp, clock);
      previous = stamp;
    }
    if (moment.kind() != Kind.SKIPPED) {
      requireStart(moment.startEpochSecond(), quoted());
      requireStart(moment.laterEpochSecond(), quoted());
    }
    if (moment.kind() == Kind.PLAIN) {
      boolean isSummer =
          clock.getRules().isDaylightSavings(Instant.ofEpochSecond(moment.startEpochSecond()));
      isDstSummer |= isSummer && stamp.mark() == Mark.DST;
      isDstNotSummer |= isSummer && stamp.mark() == Mark.NOT_DST;
    }
    return moment;
  }

  private Moment beginning(Stamp stamp, ZoneId clock) {
    if (stamp.second() >= DAY_SECONDS && options.label() == null) {
      throw new Systematic(
          "24:00",
          quoted()
              + " is the end of a day: if each time ends its interval, give --hour-ending;"
              + " if it starts one, --hour-beginning");
    }
    requireClockTime(stamp);
    return WallClock.beginning(stamp.local(), clock, stamp.mark());
  }

  // 00:00 straight after 23:00 of the same date is that day's end, not its start.
  private Stamp atDaysEnd(Stamp stamp) {
    boolean isEnd =
        previous != null
            && stamp.second() == 0
            && previous.second() == DAY_SECONDS - intervalSeconds
            && previous.day().equals(stamp.day());
    return isEnd ? Stamp.of(stamp.day(), DAY_SECONDS).or(stamp.zone(), stamp.mark()) : stamp;
  }

  private Moment ending(Stamp stamp, ZoneId clock) {
    // Some operators go on to 25:00 in autumn.
    boolean mayCount =
        stamp.second() > 0
            && ChangeDays.lengthSeconds(stamp.day(), clock) > DAY_SECONDS
            && changeDays(clock).of(stamp.day()) == Numbering.ELAPSED;
    if (mayCount) {
      return elapsed(stamp, clock);
    }
    requireClockTime(stamp);
    return WallClock.ending(stamp.local(), intervalSeconds, clock, stamp.mark());
  }

  private void requireClockTime(Stamp stamp) {
    if (stamp.second() > DAY_SECONDS) {
      throw table.mistake(column(), quoted() + " is past the end of its day");
    }
  }

  private Moment numbered(Stamp stamp, ZoneId clock) {
    LocalDate day = stamp.day();
    int length = ChangeDays.lengthSeconds(day, clock);
    Numbering numbering = length == DAY_SECONDS ? Numbering.ELAPSED : changeDays(clock).of(day);
    if (numbering == Numbering.TOO_MANY) {
      throw new Systematic(
          "too many",
          "%s has only %s in %s, but the file has values for more%s"
              .formatted(
                  day, WallClock.words(length), clock, WallClock.standardTimeAdvice(day, clock)));
    }
    if (numbering == Numbering.UNSHOWN) {
      warnings.add(
          "the clocks change on %s, and the file holds only part of that day: its hours were counted from midnight, not read off the clock"
              .formatted(day));
    }
    if (numbering == Numbering.CLOCK_AND_25 && stamp.second() > DAY_SECONDS) {
      return Moment.at(
          Kind.PLAIN,
          ChangeDays.change(day, clock).toEpochSecond()
              + stamp.second()
              - DAY_SECONDS
              - intervalSeconds);
    }
    if (numbering == Numbering.CLOCK || numbering == Numbering.CLOCK_AND_25) {
      requireClockTime(stamp);
      Mark mark = numbering == Numbering.CLOCK ? stamp.mark() : Mark.FIRST;
      return WallClock.ending(stamp.local(), intervalSeconds, clock, mark);
    }
    return elapsed(stamp, clock);
  }

  private Moment elapsed(Stamp stamp, ZoneId clock) {
    long start = stamp.day().atStartOfDay(clock).toEpochSecond() + stamp.second() - intervalSeconds;
    boolean isPast = stamp.second() > ChangeDays.lengthSeconds(stamp.day(), clock);
    if (isPast && stamp.second() > DAY_SECONDS + HOUR_SECONDS) {
      throw new Systematic(
          "finer",
          "a day has no period %d where the network's intervals last %s: the file has another resolution, or the number is wrong"
              .formatted(stamp.second() / intervalSeconds, WallClock.words(intervalSeconds)));
    }
    return Moment.at(isPast ? Kind.SKIPPED : Kind.PLAIN, start);
  }

  private ChangeDays changeDays(ZoneId clock) {
    if (changeDays == null) {
      changeDays = new ChangeDays(table, columns.used(), cells, clock, hasValues);
    }
    return changeDays;
  }

  private Moment range(Stamp stamp, Stamp end, ZoneId clock) {
    requireClockTime(stamp);
    requireClockTime(end);
    Range range = new Range(stamp, end, clock, intervalSeconds);
    if (range.isOneInterval()) {
      return range.first;
    }
    if (range.lengthSeconds() <= 0) {
      throw table.mistake(column(), "the range does not end after it starts");
    }
    if (!mayRangesBeLong) {
      long length = range.lengthSeconds();
      requireLength(length, "the range lasts " + WallClock.words(length));
    }
    if (range.isTooLong()) {
      throw table.mistake(column(), "a range may last ten years at most");
    }
    if (range.isAmbiguous(options.repeatedHour())) {
      throw table.mistake(
          column(),
          "the range starts or ends at a time that comes twice in %s: add its offset, or give --repeated-hour first or second"
              .formatted(clock));
    }
    if (!end.hasClock()) {
      warnings.add("a range that ends on a date with no time stops at the start of that date");
    }
    Moment whole = range.whole(options.repeatedHour());
    requireStart(whole.startEpochSecond(), quoted());
    requireStart(range.endEpochSecond(options.repeatedHour()), "the range's end");
    return whole;
  }

  private void requireLength(long seconds, String fact) {
    if (seconds != intervalSeconds) {
      throw new Systematic("length", fact + Spacing.otherResolution(timeline));
    }
  }

  private void requireStart(long epochSecond, String what) {
    Instant time = Instant.ofEpochSecond(epochSecond);
    if (!timeline.isStart(time)) {
      long past = epochSecond - timeline.floor(time).getEpochSecond();
      throw new Systematic(
          "off",
          "%s falls %s into an interval%s"
              .formatted(what, WallClock.words(past), Spacing.otherResolution(timeline)));
    }
  }

  /** Notes the mistake of a row with values at a time that the clock skips. */
  public void refuseSkipped(Moment moment) {
    LocalDate day = Instant.ofEpochSecond(moment.startEpochSecond()).atZone(zone).toLocalDate();
    String cause =
        hasNumbers
            ? "the day has no hour or period %s in %s where intervals last %s: check --timezone and the file's resolution"
                .formatted(quoted(), zone, WallClock.words(intervalSeconds))
            : "%s does not exist in %s, where the clocks skip it%s"
                .formatted(quoted(), zone, WallClock.standardTimeAdvice(day, zone));
    if (reported.add("skipped")) {
      mistakes.add(table.mistake(column(), cause));
    }
  }

  /** FIRST, SECOND or NONE for a mark on a repeated time. Ask after the last row. */
  public Mark meaning(Mark mark) {
    if (mark != Mark.DST && mark != Mark.NOT_DST) {
      return mark;
    }
    if (!isDstSummer && !isDstNotSummer && !isEnding && !hasNumbers) {
      return Mark.NONE;
    }
    return isDstSummer == (mark == Mark.DST) ? Mark.FIRST : Mark.SECOND;
  }

  /** Why the way that times are written shows a coarser resolution. Ask after the last row. */
  public Optional<String> coarseness() {
    return hasClocks ? cells.coarseness() : Optional.of("the file has dates but no times of day");
  }

  /** Whether each row states its own length, so that the steps between rows prove nothing. */
  public boolean hasRanges() {
    return hasRanges;
  }

  /**
   * Whether times with no offset were read on a clock that never changes, with no flag to say so.
   */
  public boolean mayHideClockChange() {
    return hasLocalTimes && options.zone() == null && zone.getRules().isFixedOffset();
  }

  public ZoneId zone() {
    return zone;
  }

  /** The columns and how they were read. Ask after the last row. */
  public String describe() {
    String names =
        Arrays.stream(columns.used()).mapToObj(table::columnName).collect(Collectors.joining(", "));
    String form = isEnding ? "each interval's end" : "each interval's start";
    return "%s: %s%s"
        .formatted(
            names,
            hasRanges ? "ranges" : hasNumbers ? "numbered within each day" : form,
            habits.describe());
  }

  public String describeZone() {
    String own = "as written with each time";
    return !hasLocalTimes
        ? own
        : "%s (%s)%s"
            .formatted(
                zone.equals(ZoneOffset.UTC) ? "UTC" : zone,
                zoneReason,
                hasZones ? ", or " + own : "");
  }

  public List<String> warnings() {
    if (hasLocalTimes && options.zone() == null && zone.equals(timeline.zone())) {
      table.titles().stream()
          .flatMap(title -> Zones.mentionedIn(title).stream())
          .filter(named -> !named.normalized().equals(zone.normalized()))
          .findFirst()
          .ifPresent(
              named ->
                  warnings.add(
                      "the title mentions %s, but the times were read in %s; --timezone changes that"
                          .formatted(named, zone)));
    }
    return List.copyOf(warnings);
  }

  private String quoted() {
    return Mistakes.quote(table.rawText(column()));
  }
}
