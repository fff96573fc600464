package gridcarbon.report.files;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import gridcarbon.formats.table.CellGuard;
import gridcarbon.report.Table;
import gridcarbon.support.Wording;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A table as CSV: numbers at full precision, times in UTC, and text that no spreadsheet runs. */
final class CsvFile {
  private CsvFile() {}

  static void write(Table table, OutputStream out) throws IOException {
    try (CsvWriter csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out)) {
      csv.writeRecord(table.columns());
      for (int row = 0; row < table.size(); row++) {
        csv.writeRecord(table.cells(row).stream().map(CsvFile::text).toList());
      }
    }
  }

  private static String text(@Nullable Object cell) {
    if (cell instanceof String text) {
      return CellGuard.guard(text);
    }
    return cell instanceof Double number ? Wording.exact(number) : Objects.toString(cell, "");
  }
}
