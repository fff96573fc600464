package gridcarbon.formats.series;

import gridcarbon.formats.table.Lookup;
import gridcarbon.formats.table.Names;
import gridcarbon.formats.table.Table;
import gridcarbon.support.BadInputException;
import org.jspecify.annotations.Nullable;

/** The value columns of a long table: one, two for a flow, or none for a list of outages. */
final class RowValue {
  private final @Nullable ValueColumn first;
  private final @Nullable ValueColumn second;
  private final boolean isLossless;
  private final @Nullable Lookup<Unit> rowUnits;

  /** Takes the columns, after those of the keys. */
  RowValue(Columns columns, Quantity quantity) {
    Table table = columns.table;
    int column = columns.take(columns.options.valueColumn(), quantity::isNamed, "--value-column");
    if (column < 0 && quantity != Quantity.OUT) {
      throw columns.missing(quantity.column, "--value-column");
    }
    first = column < 0 ? null : columns.values(column, quantity.split(columns.name(column)).unit());
    int to = quantity == Quantity.FROM ? columns.take(null, Quantity.TO::isNamed, "--ignore") : -1;
    second = to < 0 ? null : columns.values(to, quantity.split(columns.name(to)).unit());
    isLossless = quantity == Quantity.FROM && to < 0;
    if (isLossless) {
      if (columns.options.valueColumn() == null
          && Names.foldHeader(columns.name(column)).startsWith("from")) {
        throw columns.missing(Quantity.TO.column, "");
      }
      columns.warnings.add(WideLayout.LOSSLESS);
    }
    int units =
        quantity == Quantity.OUT
            ? -1
            : columns.takeText(
                null,
                name ->
                    Names.foldHeader(name).matches("(?:value)?units?|uom|unitofmeasure|einheit"),
                "--ignore");
    rowUnits =
        units < 0 || columns.hasGivenUnit()
            ? null
            : new Lookup<>(table, new int[] {units}, () -> unitAt(columns, units));
  }

  private static Unit unitAt(Columns columns, int column) {
    try {
      return columns.unitOf(columns.table.rawText(column));
    } catch (BadInputException e) {
      throw columns.table.mistake(column, String.valueOf(e.getMessage()));
    }
  }

  boolean hasValues(Table row) {
    return first == null || first.hasValue(row) || (second != null && second.hasValue(row));
  }

  double value() {
    return first == null ? 1 : read(first);
  }

  /** The flow at the far end; NaN for another quantity. */
  double second(double value) {
    return second != null ? read(second) : isLossless ? value : Double.NaN;
  }

  private double read(ValueColumn column) {
    if (rowUnits != null && !column.isGap()) {
      column.setUnit(rowUnits.get());
    }
    return column.read();
  }

  String describe(Table table) {
    return first == null
        ? "each row an outage"
        : "values in "
            + table.columnName(first.index)
            + (second == null ? "" : " and " + table.columnName(second.index));
  }
}
