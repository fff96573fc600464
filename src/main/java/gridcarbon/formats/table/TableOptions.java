package gridcarbon.formats.table;

import java.nio.charset.Charset;
import org.jspecify.annotations.Nullable;

/**
 * What the user said about a file. Whatever is null is found from the file.
 *
 * @param hasFlags whether the command has --sheet, --encoding and --decimal for messages to name
 */
public record TableOptions(
    @Nullable String sheet,
    @Nullable Charset encoding,
    @Nullable DecimalMark decimal,
    boolean hasFlags) {
  /** For a command that has no flags for its tables. */
  public static final TableOptions NONE = new TableOptions(null, null, null, false);

  String advice(String withFlags, String without) {
    return hasFlags ? withFlags : without;
  }

  String encodingAdvice() {
    return advice(
        "name its encoding with --encoding, such as windows-1251", "save the file as UTF-8");
  }
}
