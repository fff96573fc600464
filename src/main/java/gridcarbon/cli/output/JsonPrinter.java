package gridcarbon.cli.output;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.JsonStringEncoder;

/** An array of objects, one to a line. */
final class JsonPrinter implements RowPrinter {
  private final PrintWriter out;
  private final List<String> keys = new ArrayList<>();
  private boolean isEmpty = true;

  JsonPrinter(PrintWriter out, List<String> columns) {
    this.out = out;
    for (String column : columns) {
      // A query may name two columns alike, and a parser would keep only one.
      String key = quote(column);
      for (int copy = 2; keys.contains(key); copy++) {
        key = quote(column + "_" + copy);
      }
      keys.add(key);
    }
  }

  @Override
  public void row(List<@Nullable Object> cells) {
    StringBuilder line = new StringBuilder(isEmpty ? "[\n  {" : ",\n  {");
    for (int i = 0; i < cells.size(); i++) {
      line.append(i == 0 ? "" : ", ").append(keys.get(i)).append(": ").append(value(cells.get(i)));
    }
    out.print(line.append('}'));
    isEmpty = false;
  }

  @Override
  public void finish() {
    out.print(isEmpty ? "[]\n" : "\n]\n");
  }

  private static String value(@Nullable Object cell) {
    if (cell == null) {
      return "null";
    }
    boolean isBare =
        cell instanceof Boolean
            || (cell instanceof Number number && Double.isFinite(number.doubleValue()));
    return isBare ? CsvPrinter.exact(cell) : quote(CsvPrinter.exact(cell));
  }

  private static String quote(String text) {
    StringBuilder quoted = new StringBuilder("\"");
    JsonStringEncoder.getInstance().quoteAsString(text, quoted);
    return quoted.append('"').toString();
  }
}
