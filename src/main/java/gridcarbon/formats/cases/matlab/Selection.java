package gridcarbon.formats.cases.matlab;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The cells that {@code table(rows, columns)} names, to read, replace or delete. */
final class Selection {
  private final Cursor cursor;
  private final Matrix table;
  private final int[] rows;
  private final int[] columns;

  /** The subscripts count from 1. */
  Selection(Cursor cursor, Matrix table, Matrix rows, Matrix columns) {
    this.cursor = cursor;
    this.table = table;
    this.rows = indices(rows);
    this.columns = indices(columns);
  }

  private int[] indices(Matrix subscript) {
    double[] places = subscript.transposed().cells;
    int[] indices = new int[cursor.spend(places.length)];
    for (int i = 0; i < places.length; i++) {
      if (!(places[i] >= 1 && places[i] == (int) places[i])) {
        throw cursor.refusal("the subscript " + places[i] + " is not a whole number from 1");
      }
      indices[i] = (int) places[i] - 1;
    }
    return indices;
  }

  Matrix read() {
    requireInside();
    return cells(rows, columns);
  }

  private Matrix cells(int[] ofRows, int[] ofColumns) {
    double[] cells = new double[cursor.spend((double) ofRows.length * ofColumns.length)];
    List<Matrix.RowSource> sources = new ArrayList<>();
    int next = 0;
    for (int row : ofRows) {
      for (int column : ofColumns) {
        cells[next++] = table.get(row, column);
      }
      sources.add(new Matrix.RowSource(table.line(row), table.comment(row)));
    }
    return new Matrix(ofRows.length, ofColumns.length, cells, table.logical, sources);
  }

  /** The table with these cells replaced. As in MATLAB, it grows with zeros where it must. */
  Matrix replace(Matrix value) {
    long count = (long) rows.length * columns.length;
    boolean vectors =
        (rows.length == 1 || columns.length == 1) && (value.rows() == 1 || value.columns() == 1);
    if (!value.isScalar()
        && (value.cells.length != count || (!vectors && value.rows() != rows.length))) {
      throw cursor.refusal(
          "cannot put "
              + value.size()
              + " numbers into "
              + rows.length
              + " by "
              + columns.length
              + " cells");
    }
    cursor.spend((double) count);
    int height = Math.max(table.rows(), extent(rows));
    int width = Math.max(table.columns(), extent(columns));
    double[] cells = new double[cursor.spend((double) height * width)];
    for (int row = 0; row < table.rows(); row++) {
      System.arraycopy(table.cells, row * table.columns(), cells, row * width, table.columns());
    }
    int next = 0;
    for (int row : rows) {
      for (int column : columns) {
        cells[row * width + column] = value.cells[value.isScalar() ? 0 : next++];
      }
    }
    return new Matrix(height, width, cells, table.logical && value.logical, table.sources);
  }

  /** The table without these whole rows. */
  Matrix delete() {
    requireInside();
    if (IntStream.of(columns).distinct().count() != table.columns()) {
      throw cursor.refusal("only whole rows can be deleted");
    }
    boolean[] gone = new boolean[table.rows()];
    for (int row : rows) {
      gone[row] = true;
    }
    return cells(
        IntStream.range(0, table.rows()).filter(row -> !gone[row]).toArray(),
        IntStream.range(0, table.columns()).toArray());
  }

  private void requireInside() {
    if (extent(rows) > table.rows() || extent(columns) > table.columns()) {
      throw cursor.refusal("a subscript is beyond the table, which is " + table.size());
    }
  }

  private static int extent(int[] indices) {
    return IntStream.of(indices).max().orElse(-1) + 1;
  }
}
