package gridcarbon.formats.series;

import gridcarbon.formats.table.Mistakes;
import gridcarbon.formats.table.Names;
import gridcarbon.formats.table.Table;
import gridcarbon.formats.time.RowTimes;
import gridcarbon.grid.Timeline;
import gridcarbon.support.BadInputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One file's columns, handed out as its layout is worked out, so that none is left unread. */
final class Columns {
  private static final int NAMES_SCORED = 12;

  private static final String REMARKS = "reason|cause|notes?|comments?|description|remarks?";

  final Table table;
  final SeriesOptions options;
  final Mistakes mistakes = new Mistakes();
  final RowTimes times;
  final Set<String> warnings = new LinkedHashSet<>();

  private final Timeline timeline;
  private final Set<String> ignored;
  private final Set<Integer> free = new LinkedHashSet<>();
  private final List<Integer> unnamed = new ArrayList<>();
  private final List<ValueColumn> values = new ArrayList<>();
  private final List<String> passedOver = new ArrayList<>();
  private final Quantity quantity;
  private final @Nullable Unit givenUnit;
  private boolean isUnitStated;

  /** Takes out the time columns and those that are ignored. isId tells the network's names. */
  Columns(
      Table table,
      SeriesOptions options,
      Timeline timeline,
      Quantity quantity,
      Predicate<String> isId) {
    this.table = table;
    this.options = options;
    this.timeline = timeline;
    this.quantity = quantity;
    givenUnit = options.unit() == null ? null : unitOf(options.unit());
    ignored = options.ignored().stream().map(Names::fold).collect(Collectors.toSet());
    Set<Integer> given =
        Stream.of(options.keyColumn(), options.valueColumn())
            .filter(Objects::nonNull)
            .map(table::require)
            .collect(Collectors.toSet());
    times =
        new RowTimes(
            table,
            options.time(),
            timeline,
            i -> given.contains(i) || isIgnoredColumn(name(i)) || (i > 0 && isId.test(name(i))),
            mistakes);
    for (int i = 0; i < table.columns().size(); i++) {
      if (times.isTimeColumn(i)) {
        table.holdsNoNumbers(i);
      } else if (name(i).isEmpty()) {
        unnamed.add(i);
      } else {
        free.add(i);
        boolean isRemark = !isId.test(name(i)) && Names.foldHeader(name(i)).matches(REMARKS);
        if ((isRemark || isIgnoredColumn(name(i))) && !given.contains(i)) {
          passOver(i);
        }
      }
    }
    // Data frames write their row numbers first, under no name.
    unnamed.remove(Integer.valueOf(0));
  }

  /** Opens a file at the row that has a time column and most other known names. */
  static Table open(Path file, SeriesOptions options, Predicate<String> isKnown) {
    Set<String> given =
        Stream.concat(
                options.time().columns().stream(),
                Stream.of(options.keyColumn(), options.valueColumn()))
            .filter(Objects::nonNull)
            .map(Names::foldHeader)
            .collect(Collectors.toSet());
    return Table.open(
        file,
        options.table(),
        row -> {
          if (row.size() < 2
              || row.get(0).matches("[\\d.,]+")
              || row.stream().limit(3).anyMatch(t -> t.length() > 5 && RowTimes.isDate(t))) {
            return 0;
          }
          List<String> names = row.subList(0, Math.min(row.size(), NAMES_SCORED));
          long known =
              names.stream()
                  .filter(name -> given.contains(Names.foldHeader(name)) || isKnown.test(name))
                  .count();
          return (names.stream().anyMatch(RowTimes::isTimeName) ? 3 : 0)
              + (int) Math.min(2 * known, 3);
        });
  }

  String name(int column) {
    return table.columns().get(column);
  }

  /** The columns that nothing has taken yet. */
  List<Integer> free() {
    return List.copyOf(free);
  }

  boolean isIgnoredName(String name) {
    return !ignored.isEmpty() && ignored.contains(Names.fold(name));
  }

  private boolean isIgnoredColumn(String name) {
    return isIgnoredName(name)
        || (!ignored.isEmpty() && isIgnoredName(quantity.split(name).name()));
  }

  /** Takes the column that the user named, else the one whose name fits; -1 where none does. */
  int take(@Nullable String given, Predicate<String> fits, String flag) {
    List<Integer> found =
        given != null
            ? List.of(table.require(given))
            : free.stream().filter(column -> fits.test(name(column))).toList();
    if (found.size() > 1) {
      throw table.headerMistake(
          "the columns %s could each be the one to read: choose with %s"
              .formatted(
                  found.stream().map(table::columnName).collect(Collectors.joining(" and ")),
                  flag));
    }
    found.forEach(free::remove);
    return found.isEmpty() ? -1 : found.get(0);
  }

  /** As {@link #take}, for a column of names. */
  int takeText(@Nullable String given, Predicate<String> fits, String flag) {
    int column = take(given, fits, flag);
    table.holdsNoNumbers(column);
    return column;
  }

  void passOver(int column) {
    free.remove(column);
    table.holdsNoNumbers(column);
    passedOver.add(table.columnName(column));
  }

  /** The refusal of a table that lacks a column. */
  BadInputException missing(String name, String flag) {
    List<String> others = free.stream().map(this::name).toList();
    return table.headerMistake(
        "no column "
            + Mistakes.quote(name)
            + new Names(others)
                .nearest(name)
                .map(n -> "; the nearest is " + Mistakes.quote(n))
                .orElse("")
            + (flag.isEmpty() || others.isEmpty()
                ? ""
                : ". To read another, name it with " + flag));
  }

  /** Refuses the columns that are left, unless the user has said which to read. */
  void finishLong(List<String> known) {
    for (int column : free()) {
      if (options.keyColumn() != null || options.valueColumn() != null) {
        passOver(column);
      } else {
        mistakes.add(
            table.headerMistake(
                new Names(known).unknown("column", name(column))
                    + ". To leave it out, give --ignore "
                    + table.columnName(column)));
      }
    }
  }

  /** Makes a column one of values. Its unit is that of --unit, else its name's, else the usual. */
  ValueColumn values(int column, @Nullable Unit named) {
    free.remove(column);
    if (givenUnit != null && named != null && named != givenUnit) {
      warnings.add(
          "the header says %s, but the values were read as --unit %s"
              .formatted(named.symbol, givenUnit.symbol));
    }
    Unit unit = givenUnit != null ? givenUnit : named;
    isUnitStated |= unit != null;
    ValueColumn made =
        new ValueColumn(
            table,
            column,
            quantity,
            unit == null ? quantity.unit() : unit,
            timeline.hours(),
            options.gapMarks());
    values.add(made);
    return made;
  }

  boolean hasGivenUnit() {
    return givenUnit != null;
  }

  Unit unitOf(String text) {
    boolean isMass = quantity == Quantity.RATE && text.matches("(?i)kg|lbs?|t");
    Unit unit = Unit.of(isMass ? text + "/MWh" : text, quantity.kind);
    if (unit == null) {
      List<String> symbols = Unit.all(quantity.kind).stream().map(u -> u.symbol).toList();
      throw new BadInputException(
          "%s is no unit of %s%s"
              .formatted(
                  Mistakes.quote(text),
                  quantity.column,
                  symbols.isEmpty() ? "" : "; use one of " + String.join(", ", symbols)));
    }
    return unit;
  }

  /** Takes the present row as a second header if it holds a unit under each column of values. */
  boolean takeUnitsRow() {
    List<Unit> units = new ArrayList<>();
    for (ValueColumn column : values) {
      String text = table.rawText(column.index);
      Unit unit = Unit.of(text.matches("[$€£]") ? "/MWh" : text, quantity.kind);
      if (unit == null) {
        return false;
      }
      units.add(unit);
    }
    for (int i = 0; i < units.size() && givenUnit == null; i++) {
      values.get(i).setUnit(units.get(i));
    }
    isUnitStated |= !units.isEmpty();
    return !units.isEmpty();
  }

  /** Refuses a file whose title names another unit than the one that would be assumed. */
  void checkTitle() {
    if (isUnitStated) {
      return;
    }
    for (String title : table.titles()) {
      for (String word : title.split("[\\s,;:()\\[\\]]+", -1)) {
        Unit unit = word.length() < 2 ? null : Unit.of(word, quantity.kind);
        if (unit != null && unit.convert(1, quantity.kind, timeline.hours()) != 1) {
          throw table.headerMistake(
              "the title says %s, but the columns name no unit: give --unit %1$s or --unit %s"
                  .formatted(unit.symbol, quantity.unit().symbol));
        }
      }
    }
  }

  /** Refuses a value in the present row under no name. */
  void checkUnnamed() {
    for (int i = 0; i < unnamed.size(); i++) {
      if (!table.isEmpty(unnamed.get(i))) {
        throw table.mistake(unnamed.remove(i), "the column has values but no name");
      }
    }
  }

  /** Such as: in kW; left out "TOTAL". */
  String describe() {
    String units =
        values.stream().map(v -> v.unit().symbol).distinct().collect(Collectors.joining(" and "));
    return (quantity == Quantity.OUT ? "" : "; in " + units + (isUnitStated ? "" : " (assumed)"))
        + (passedOver.isEmpty() ? "" : "; left out " + String.join(", ", passedOver));
  }
}
