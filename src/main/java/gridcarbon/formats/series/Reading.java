package gridcarbon.formats.series;

import gridcarbon.formats.series.RepeatedHours.Held;
import gridcarbon.formats.series.SeriesOptions.OnDuplicate;
import gridcarbon.formats.table.Mistakes;
import gridcarbon.formats.table.Names;
import gridcarbon.formats.table.Table;
import gridcarbon.formats.time.Moment;
import gridcarbon.formats.time.RowTimes;
import gridcarbon.formats.time.Spacing;
import gridcarbon.grid.Timeline;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One pass over one file: from its rows, through the checks, to the sink and the summary. */
final class Reading implements Layout.Values {
  /** Takes the values that passed. */
  interface Target {
    void accept(long startEpochSecond, int key, double value, double second, long line);
  }

  /** What all the files of a command share. */
  record Command(
      Quantity quantity, Timeline timeline, Duplicates duplicates, IntFunction<String> keyNames) {}

  private static final Set<String> TOTALS =
      Set.of("total", "totals", "grandtotal", "sum", "summe", "gesamt", "average", "mean");

  private final Command command;
  private final Columns columns;
  private final Table table;
  private final RowTimes times;
  private final Mistakes mistakes;
  private final Layout layout;
  private final Target target;
  private final long intervalSeconds;
  private final Spacing spacing;
  private final Tally tally = new Tally();
  private final RepeatedHours repeated = new RepeatedHours();
  private final Set<Long> unsettledStarts = new HashSet<>();
  private final int labelColumn;
  private boolean hasStarted;
  private long same;
  private long different;
  private long lastConflictLine;

  Reading(Command command, Columns columns, Layout layout, Target target) {
    this.command = command;
    this.columns = columns;
    this.layout = layout;
    this.target = target;
    table = columns.table;
    times = columns.times;
    mistakes = columns.mistakes;
    intervalSeconds = command.timeline.interval().toSeconds();
    spacing = new Spacing(command.timeline);
    labelColumn = times.firstColumn();
  }

  SeriesSummary run() {
    times.expect(layout::hasValues, command.quantity == Quantity.OUT);

    table.forEachRow(mistakes, this::readRow);
    boolean areRowsSound = mistakes.isEmpty();
    repeated.settle(
        times::meaning,
        spacing.direction(),
        columns.options.time().repeatedHour(),
        (held, start) -> place(start, held.key(), held.value(), held.second(), held.line()),
        held -> {
          // A refused row may be the twin.
          if (areRowsSound && unsettledStarts.add(held.moment().startEpochSecond())) {
            refuseUnsettled(held);
          }
        });
    if (mistakes.isEmpty()) {
      checkWhole();
    }
    if (command.quantity == Quantity.RATE && !columns.options.trustsRates()) {
      tally
          .doubtfulRates(command.keyNames)
          .forEach(doubt -> mistakes.add(table.file() + ", " + doubt));
    }
    mistakes.throwIfAny();
    return new SeriesSummary(tally.values(), describe(), warnings());
  }

  private void readRow() {
    if (!hasStarted) {
      hasStarted = true;
      if (columns.takeUnitsRow()) {
        return;
      }
      columns.checkTitle();
    }
    if ((!table.hasDigit(labelColumn) && isNoData()) || layout.isIgnored()) {
      return;
    }

    Moment moment = times.moment();
    if (moment != null
        && (moment.kind() == Moment.Kind.SKIPPED
            || moment.kind() == Moment.Kind.SKIPPED_IF_EMPTY)) {
      if (!layout.hasValues(table)) {
        return;
      }
      if (moment.kind() == Moment.Kind.SKIPPED) {
        times.refuseSkipped(moment);
        return;
      }
    }
    layout.read(moment, this);
    columns.checkUnnamed();
  }

  /** Whether a row with no time is one of totals, or of remarks alone. */
  private boolean isNoData() {
    String label = table.rawText(labelColumn);
    if (TOTALS.contains(Names.foldHeader(label))) {
      columns.warnings.add(
          "the totals in rows named " + Mistakes.quote(Names.foldHeader(label)) + " were left out");
      return true;
    }
    return !layout.hasValues(table);
  }

  @Override
  public void put(@Nullable Moment moment, int key, double value, double second) {
    if (moment == null) {
      return;
    }
    spacing.follow(key, moment.startEpochSecond());
    if (moment.hasTwoStarts()) {
      repeated.hold(new Held(moment, key, value, second, table.line()));
      return;
    }
    for (int i = 0; i < moment.intervals(); i++) {
      place(moment.startEpochSecond() + i * intervalSeconds, key, value, second, table.line());
    }
  }

  private void place(long start, int key, double given, double givenSecond, long line) {
    // Half a flow is no flow.
    boolean isHalf =
        command.quantity == Quantity.FROM && (Double.isNaN(given) || Double.isNaN(givenSecond));
    double value = isHalf ? Double.NaN : given;
    double second = isHalf ? Double.NaN : givenSecond;
    spacing.cover(start);
    Duplicates.Match match = command.duplicates.check(key, start, value, second, line);
    if (match == Duplicates.Match.SAME) {
      same++;
      return;
    }
    if (match == Duplicates.Match.DIFFERENT) {
      different++;
      if (columns.options.onDuplicate() == OnDuplicate.REFUSE) {
        refuseConflict(start, key, line);
      }
      return;
    }
    tally.add(key, value, line);
    if (mistakes.isEmpty()) {
      target.accept(start, key, value, second, line);
    }
  }

  private void refuseConflict(long start, int key, long line) {
    if (line != lastConflictLine) {
      lastConflictLine = line;
      mistakes.add(
          "%s, line %d: two different values for %s at %s, here and in %s: remove one, or give --on-duplicate first or last%s"
              .formatted(
                  table.file(),
                  line,
                  command.keyNames.apply(key),
                  Instant.ofEpochSecond(start),
                  command.duplicates.earlierPlace(),
                  times.mayHideClockChange()
                      ? ". If the clocks went back then, give the file's zone with --timezone"
                      : ""));
    }
  }

  private void refuseUnsettled(Held held) {
    mistakes.add(
        "%s, line %d, column %s: this time comes twice in %s, for the intervals from %s and %s, and the file does not show which is meant for %s: add offsets, or put both in order, or for a single one give --repeated-hour first or second"
            .formatted(
                table.file(),
                held.line(),
                table.columnName(times.column()),
                times.zone(),
                Instant.ofEpochSecond(held.moment().startEpochSecond()),
                Instant.ofEpochSecond(held.moment().laterEpochSecond()),
                command.keyNames.apply(held.key())));
  }

  private void checkWhole() {
    if (spacing.intervals() == 0) {
      mistakes.add(table.file() + ": no row is left to read");
    } else if (!columns.options.time().isSparse() && !times.hasRanges()) {
      times
          .coarseness()
          .or(spacing::coarseness)
          .ifPresent(
              fact ->
                  mistakes.add(
                      "%s: %s%s. If each value is meant for that one interval alone, give --sparse"
                          .formatted(
                              table.file(), fact, Spacing.otherResolution(command.timeline))));
    }
  }

  private List<String> describe() {
    List<String> lines = new ArrayList<>();
    lines.add(line("file", table.file() + ": " + table.describe()));
    lines.add(line("layout", layout.describe() + columns.describe()));
    lines.add(line("time", times.describe()));
    lines.add(line("zone", times.describeZone()));
    lines.add(line("first interval", both(spacing.first())));
    lines.add(line("last interval", both(spacing.last())));
    lines.add(
        line(
            "values",
            "%s in %s of %s"
                .formatted(
                    count(tally.values(), ""),
                    count(spacing.intervals(), "interval"),
                    spacing.describeInterval())));
    List<String> totals =
        tally.describe(command.quantity, command.timeline.hours(), command.keyNames);
    for (int i = 0; i < totals.size(); i++) {
      lines.add(line(i == 0 ? "total" : "", totals.get(i)));
    }
    if (command.quantity != Quantity.OUT) {
      lines.add(line("gaps", gaps()));
    }
    return List.copyOf(lines);
  }

  private String gaps() {
    List<String> gaps = new ArrayList<>();
    if (tally.empty() > 0) {
      gaps.add(
          count(tally.empty(), "empty cell") + ", the first on line " + tally.firstEmptyLine());
    }
    if (spacing.span() > spacing.intervals()) {
      gaps.add(
          count(spacing.span() - spacing.intervals(), "interval")
              + " with no row, the first from "
              + spacing.firstMissing());
    }
    long absent = (long) spacing.intervals() * tally.keys() - tally.values() - same;
    if (absent > 0) {
      gaps.add(count(absent, "value") + " absent from intervals that have others");
    }
    return gaps.isEmpty() ? "none" : String.join("; ", gaps);
  }

  private List<String> warnings() {
    List<String> own = new ArrayList<>(columns.warnings);
    own.addAll(times.warnings());
    if (tally.empty() > 0) {
      own.add(
          count(tally.empty(), "empty cell")
              + " read as a gap and not as 0, the first on line "
              + tally.firstEmptyLine());
    }
    if (command.quantity == Quantity.RATE && tally.hasNegative()) {
      own.add("some emission rates are negative");
    }
    if (same > 0 && command.quantity != Quantity.OUT) {
      own.add(count(same, "value") + " given twice alike, and read once");
    }
    if (different > 0) {
      own.add(
          count(different, "value")
              + " differed from an earlier one; the %s was kept"
                  .formatted(columns.options.onDuplicate().name().toLowerCase(Locale.ROOT)));
    }
    return Stream.concat(
            table.warnings().stream(), own.stream().map(text -> table.file() + ": " + text))
        .toList();
  }

  private String both(Instant start) {
    var local = start.atZone(times.zone());
    return local.getOffset().getTotalSeconds() == 0
        ? start.toString()
        : start + " (" + local.toOffsetDateTime() + ")";
  }

  private static String line(String label, String text) {
    return String.format(Locale.ROOT, "%-16s%s", label.isEmpty() ? "" : label + ":", text);
  }

  private static String count(long count, String noun) {
    return String.format(
            Locale.ROOT, "%,d %s%s", count, noun, count == 1 || noun.isEmpty() ? "" : "s")
        .strip();
  }
}
