package gridcarbon.support;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A small table to show. A cell is text, a number, a boolean, an instant, or null. */
public record Listing(String name, List<String> columns, List<List<@Nullable Object>> rows) {

  /** With no rows yet. */
  public static Listing of(String name, String... columns) {
    return new Listing(name, List.of(columns), new ArrayList<>());
  }

  /** Adds a row. NaN, the engine's word for a figure that does not exist, becomes null. */
  public void add(@Nullable Object... cells) {
    List<@Nullable Object> row = Arrays.asList(cells);
    row.replaceAll(cell -> cell instanceof Double number && number.isNaN() ? null : cell);
    rows.add(row);
  }
}
