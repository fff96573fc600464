package gridcarbon.formats.cases.matlab;

import java.util.List;

/** What a variable can hold. A struct is no value: its fields are variables with dotted names. */
public sealed interface Value permits Matrix, Value.Text, Value.Cells {
  /** A quoted string. */
  record Text(String text) implements Value {}

  /** A cell array, row by row. */
  record Cells(List<List<Value>> rows) implements Value {}
}
