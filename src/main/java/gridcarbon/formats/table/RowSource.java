package gridcarbon.formats.table;

/** The rows of a text file or a sheet, from the top. */
interface RowSource extends AutoCloseable {
  /** Fills in the next row. Refuses a file that cannot be read further. */
  boolean next(Cells cells);

  /** How the file is read, in words. */
  String describe();

  /** Whether the text was not UTF-8 and nothing says what it is. */
  boolean isEncodingAssumed();

  @Override
  void close();
}
