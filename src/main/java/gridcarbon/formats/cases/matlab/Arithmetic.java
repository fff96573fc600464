package gridcarbon.formats.cases.matlab;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** MATLAB's operators and the functions that case files call. */
final class Arithmetic {
  private final Cursor cursor;

  Arithmetic(Cursor cursor) {
    this.cursor = cursor;
  }

  Matrix numbers(Value value) {
    if (value instanceof Matrix matrix) {
      return matrix;
    }
    throw cursor.refusal("found text where a number is needed");
  }

  Matrix apply(String operator, Matrix left, Matrix right) {
    boolean cellByCell =
        switch (operator) {
          case "*" -> left.isScalar() || right.isScalar();
          case "/" -> right.isScalar();
          case "^" -> left.isScalar() && right.isScalar();
          default -> true;
        };
    if (!cellByCell) {
      throw cursor.refusal("cannot apply '" + operator + "' to whole matrices");
    }
    if (!left.isScalar() && !right.isScalar() && !left.size().equals(right.size())) {
      throw cursor.refusal(
          "cannot apply '" + operator + "' to sizes " + left.size() + " and " + right.size());
    }
    Matrix shape = left.isScalar() ? right : left;
    double[] cells = new double[cursor.spend(shape.cells.length)];
    for (int i = 0; i < cells.length; i++) {
      cells[i] =
          apply(
              operator, left.cells[left.isScalar() ? 0 : i], right.cells[right.isScalar() ? 0 : i]);
    }
    boolean logical = "<>=~!&|".indexOf(operator.charAt(0)) >= 0;
    return new Matrix(shape.rows(), shape.columns(), cells, logical, List.of());
  }

  private static double apply(String operator, double left, double right) {
    return switch (operator) {
      case "+" -> left + right;
      case "-" -> left - right;
      case "*", ".*" -> left * right;
      case "/", "./" -> left / right;
      case "^", ".^" -> Math.pow(left, right);
      case "<" -> truth(left < right);
      case "<=" -> truth(left <= right);
      case ">" -> truth(left > right);
      case ">=" -> truth(left >= right);
      case "==" -> truth(left == right);
      case "~=", "!=" -> truth(left != right);
      case "&", "&&" -> truth(left != 0 && right != 0);
      case "|", "||" -> truth(left != 0 || right != 0);
      default -> throw new IllegalArgumentException(operator);
    };
  }

  private static double truth(boolean holds) {
    return holds ? 1 : 0;
  }

  Matrix range(Matrix from, Matrix step, Matrix to) {
    double first = whole(from);
    double stride = whole(step);
    int count = cursor.spend(Math.max(0, Math.floor((whole(to) - first) / stride) + 1));
    return new Matrix(
        1, count, IntStream.range(0, count).mapToDouble(i -> first + i * stride).toArray());
  }

  private double whole(Matrix value) {
    if (!value.isScalar() || value.cells[0] != Math.rint(value.cells[0])) {
      throw cursor.refusal("a range or a size takes single whole numbers");
    }
    return value.cells[0];
  }

  Matrix call(String function, List<Matrix> arguments) {
    return switch (function + "/" + arguments.size()) {
      case "Inf/0", "inf/0" -> Matrix.scalar(Double.POSITIVE_INFINITY);
      case "NaN/0", "nan/0" -> Matrix.scalar(Double.NaN);
      case "pi/0" -> Matrix.scalar(Math.PI);
      case "true/0" -> Matrix.scalar(1).asLogical();
      case "false/0" -> Matrix.scalar(0).asLogical();
      case "sqrt/1" -> map(arguments.get(0), Math::sqrt);
      case "abs/1" -> map(arguments.get(0), Math::abs);
      case "sin/1" -> map(arguments.get(0), StrictMath::sin);
      case "cos/1" -> map(arguments.get(0), StrictMath::cos);
      case "tan/1" -> map(arguments.get(0), StrictMath::tan);
      case "asin/1" -> map(arguments.get(0), StrictMath::asin);
      case "acos/1" -> map(arguments.get(0), StrictMath::acos);
      case "atan/1" -> map(arguments.get(0), StrictMath::atan);
      case "isinf/1" -> map(arguments.get(0), x -> truth(Double.isInfinite(x))).asLogical();
      case "isnan/1" -> map(arguments.get(0), x -> truth(Double.isNaN(x))).asLogical();
      case "zeros/2" -> filled(arguments, 0);
      case "ones/2" -> filled(arguments, 1);
      case "size/2" -> size(arguments.get(0), whole(arguments.get(1)));
      case "find/1" -> find(arguments.get(0));
      default ->
          throw cursor.refusal(
              "cannot apply '"
                  + function
                  + "': it is not a variable of this file or a function "
                  + "that gridcarbon knows in this form. "
                  + Script.WAY_OUT);
    };
  }

  Matrix map(Matrix argument, DoubleUnaryOperator function) {
    cursor.spend(argument.cells.length);
    return argument.map(function);
  }

  private Matrix filled(List<Matrix> size, double value) {
    int rows = cursor.spend(Math.max(0, whole(size.get(0))));
    int columns = cursor.spend(Math.max(0, whole(size.get(1))));
    double[] cells = new double[cursor.spend((double) rows * columns)];
    Arrays.fill(cells, value);
    return new Matrix(rows, columns, cells);
  }

  private Matrix size(Matrix of, double dimension) {
    if (dimension != 1 && dimension != 2) {
      throw cursor.refusal("size takes dimension 1 or 2");
    }
    return Matrix.scalar(dimension == 1 ? of.rows() : of.columns());
  }

  /** The places of the cells that are not 0, counted from 1 down the columns. */
  Matrix find(Matrix mask) {
    double[] cells = mask.transposed().cells;
    double[] places =
        IntStream.range(0, cursor.spend(cells.length))
            .filter(i -> cells[i] != 0)
            .mapToDouble(i -> i + 1)
            .toArray();
    Matrix row = new Matrix(1, places.length, places);
    return mask.rows() == 1 ? row : row.transposed();
  }
}
