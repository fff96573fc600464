package gridcarbon.cli.output;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** Prints one table. */
public interface RowPrinter {
  void row(List<@Nullable Object> cells);

  void finish();
}
