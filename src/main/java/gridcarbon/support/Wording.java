package gridcarbon.support;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Numbers and lists as messages give them. */
public final class Wording {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\n\\t]]");

  private Wording() {}

  /** Such as "1 interval" or "8,784 intervals". */
  public static String count(long count, String noun) {
    String plural = noun.endsWith("s") || noun.endsWith("ch") ? "es" : "s";
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : plural);
  }

  /** The first few items, then how many more there are. */
  public static String some(List<String> items, int most, String separator) {
    if (items.size() <= most) {
      return String.join(separator, items);
    }
    return String.format(
        Locale.ROOT,
        "%s%sand %,d more",
        String.join(separator, items.subList(0, most)),
        separator,
        items.size() - most);
  }

  /** Keeps a name from a user's file from steering the terminal. */
  public static String printable(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }

  /** At full precision, with no needless zeros, and no exponent for everyday sizes. */
  public static String exact(double value) {
    double size = Math.abs(value);
    return value == 0 || (size >= 1e-6 && size < 1e15)
        ? BigDecimal.valueOf(value).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
