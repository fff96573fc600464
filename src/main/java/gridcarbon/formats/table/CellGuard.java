package gridcarbon.formats.table;

/** Keeps text in a CSV cell from being run as a formula by a spreadsheet. */
public final class CellGuard {
  private CellGuard() {}

  /** The cell to write for this text, which {@link Table#text} reads back. Not for numbers. */
  public static String guard(String text) {
    return needsGuard(text) ? "'" + text : text;
  }

  static String unguard(String cell) {
    return cell.startsWith("'") && needsGuard(cell) ? cell.substring(1) : cell;
  }

  // Text that already looks guarded is guarded again, so that reading is an exact inverse.
  private static boolean needsGuard(String text) {
    int first = 0;
    while (first < text.length() && text.charAt(first) == '\'') {
      first++;
    }
    return first < text.length() && "=+-@\t\r".indexOf(text.charAt(first)) >= 0;
  }
}
