package gridcarbon.formats.cases.matlab;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** An immutable table of numbers that remembers where its rows were written. */
public final class Matrix implements Value {
  /** The line that a row starts on, and the comment that ends it. */
  record RowSource(int line, String comment) {}

  public static final Matrix EMPTY = new Matrix(0, 0, new double[0]);

  private final int rows;
  private final int columns;

  /** Row after row. */
  final double[] cells;

  /** True for the result of a test, which as a subscript is a mask and not a list. */
  final boolean logical;

  /** Empty for a computed matrix. */
  final List<RowSource> sources;

  Matrix(int rows, int columns, double[] cells) {
    this(rows, columns, cells, false, List.of());
  }

  Matrix(int rows, int columns, double[] cells, boolean logical, List<RowSource> sources) {
    this.rows = rows;
    this.columns = columns;
    this.cells = cells;
    this.logical = logical;
    this.sources = sources;
  }

  static Matrix scalar(double value) {
    return new Matrix(1, 1, new double[] {value});
  }

  public int rows() {
    return rows;
  }

  public int columns() {
    return columns;
  }

  public boolean isEmpty() {
    return cells.length == 0;
  }

  public boolean isScalar() {
    return cells.length == 1;
  }

  /** A cell, counted from 0. */
  public double get(int row, int column) {
    return cells[row * columns + column];
  }

  /** The line of the file where a row stands; 0 for a computed row. */
  public int line(int row) {
    return row < sources.size() ? sources.get(row).line() : 0;
  }

  /** The comment after a row, without its percent sign; empty where there is none. */
  public String comment(int row) {
    return row < sources.size() ? sources.get(row).comment() : "";
  }

  Matrix map(DoubleUnaryOperator function) {
    return new Matrix(rows, columns, Arrays.stream(cells).map(function).toArray());
  }

  Matrix asLogical() {
    return new Matrix(rows, columns, cells, true, List.of());
  }

  Matrix transposed() {
    double[] turned = new double[cells.length];
    for (int i = 0; i < cells.length; i++) {
      turned[i % columns * rows + i / columns] = cells[i];
    }
    return new Matrix(
        /* rows= */ this.columns(), /* columns= */ this.rows(), turned, logical, List.of());
  }

  String size() {
    return rows + " by " + columns;
  }
}
