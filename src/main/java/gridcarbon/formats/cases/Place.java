package gridcarbon.formats.cases;

import java.util.Map;

/**
 * Where a row is written, for messages. A line of 0 is unknown.
 *
 * @param columns what this file calls each column of {@link CaseTable}
 */
record Place(String file, long line, Map<String, String> columns) {
  Place(String file, long line) {
    this(file, line, Map.of());
  }

  /** A cell of the row; the row itself where the file has no such column. */
  String at(String column) {
    return columns.containsKey(column) ? this + ", column " + columns.get(column) : toString();
  }

  @Override
  public String toString() {
    return line > 0 ? file + ", line " + line : file;
  }
}
