package gridcarbon.report;

import gridcarbon.store.report.Queries;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One table of a report: a CSV file, a sheet, and the query that rebuilds it. */
public final class Table {
  private static final Pattern MASS = Pattern.compile("_kg(?=$|_per_mwh$)");

  private final String name;
  private final String description;
  private final List<? extends Record> rows;
  private final RecordComponent[] components;
  private final List<String> columns = new ArrayList<>();
  private final List<Queries.Converted> converted = new ArrayList<>();
  private final List<Integer> convertedFrom = new ArrayList<>();

  /** In pounds, each column in kg gets a twin at the end. */
  <T extends Record> Table(
      String name, String description, Class<T> type, List<T> rows, Units units) {
    this.name = name;
    this.description = description;
    this.rows = rows;
    components = type.getRecordComponents();
    for (RecordComponent component : components) {
      String column = component.getName().replaceAll("(?=[A-Z])", "_").toLowerCase(Locale.ROOT);
      Matcher mass = MASS.matcher(column);
      if (units != Units.KG && mass.find()) {
        convertedFrom.add(columns.size());
        converted.add(
            new Queries.Converted(mass.replaceFirst("_" + units.label()), column, units.kg()));
      }
      columns.add(column);
    }
    converted.forEach(twin -> columns.add(twin.column()));
  }

  Table withFirstColumn(String column) {
    columns.set(0, column);
    return this;
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  public List<String> columns() {
    return columns;
  }

  public List<Queries.Converted> converted() {
    return converted;
  }

  public int size() {
    return rows.size();
  }

  /** One row's cells: text, a number, an instant, or null. */
  public List<@Nullable Object> cells(int row) {
    List<@Nullable Object> cells = new ArrayList<>(columns.size());
    try {
      for (RecordComponent component : components) {
        Object cell = component.getAccessor().invoke(rows.get(row));
        cells.add(cell instanceof Double number && number.isNaN() ? null : cell);
      }
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a row's components are public", e);
    }
    for (int i = 0; i < converted.size(); i++) {
      cells.add(
          cells.get(convertedFrom.get(i)) instanceof Double kg
              ? kg / converted.get(i).divisor()
              : null);
    }
    return cells;
  }
}
