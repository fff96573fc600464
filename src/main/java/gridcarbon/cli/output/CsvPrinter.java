package gridcarbon.cli.output;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import de.siegmar.fastcsv.writer.QuoteStrategies;
import gridcarbon.support.Wording;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** For programs: every value exactly as stored, and NULL as an empty cell. */
final class CsvPrinter implements RowPrinter {
  private final CsvWriter csv;

  CsvPrinter(PrintWriter out, List<String> columns) {
    csv =
        CsvWriter.builder()
            .lineDelimiter(LineDelimiter.LF)
            .quoteStrategy(QuoteStrategies.EMPTY)
            .build(out);
    csv.writeRecord(columns);
  }

  static String exact(Object cell) {
    if (cell instanceof Double number) {
      return Wording.exact(number);
    }
    return cell instanceof BigDecimal number ? number.toPlainString() : cell.toString();
  }

  @Override
  public void row(List<@Nullable Object> cells) {
    CsvWriter.CsvWriterRecord record = csv.writeRecord();
    for (Object cell : cells) {
      record.writeField(cell == null ? null : exact(cell));
    }
    record.endRecord();
  }

  @Override
  public void finish() {
    try {
      csv.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
