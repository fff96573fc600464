package gridcarbon.store.audit;

import java.math.BigDecimal;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a row as PostgreSQL prints it, such as {@code (1,,"a ""b""")}. */
final class RowLiteral {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder()
          .append(DateTimeFormatter.ISO_LOCAL_DATE)
          .appendLiteral(' ')
          .append(DateTimeFormatter.ISO_LOCAL_TIME)
          .appendOffset("+HH:mm:ss", "+00")
          .toFormatter();

  private RowLiteral() {}

  /** Takes each column's type by its name in pg_type. */
  static List<@Nullable Object> parse(String literal, List<String> types) {
    List<@Nullable Object> cells = new ArrayList<>(types.size());
    int at = 1;
    for (String type : types) {
      int start = at;
      StringBuilder text = new StringBuilder();
      if (literal.charAt(at) == '"') {
        // Inside quotes, a quote and a backslash are doubled.
        for (at++; literal.charAt(at) != '"' || literal.charAt(at + 1) == '"'; at++) {
          if (literal.charAt(at) == '"' || literal.charAt(at) == '\\') {
            at++;
          }
          text.append(literal.charAt(at));
        }
        at++;
      } else {
        for (; literal.charAt(at) != ',' && literal.charAt(at) != ')'; at++) {
          text.append(literal.charAt(at));
        }
      }
      cells.add(at == start ? null : typed(text.toString(), type));
      at++;
    }
    return cells;
  }

  private static Object typed(String text, String type) {
    try {
      return switch (type) {
        case "bool" -> text.equals("t");
        case "int2", "int4", "int8", "smallserial", "serial", "bigserial" -> Long.valueOf(text);
        case "float4", "float8" -> Double.valueOf(text);
        case "numeric" -> new BigDecimal(text);
        case "timestamptz" -> OffsetDateTime.parse(text, TIME).toInstant();
        default -> text;
      };
    } catch (NumberFormatException | DateTimeParseException e) {
      // Such as a numeric NaN, or the time "infinity".
      return text;
    }
  }
}
