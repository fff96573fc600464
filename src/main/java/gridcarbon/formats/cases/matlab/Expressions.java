package gridcarbon.formats.cases.matlab;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Reads an expression and works out its value in one pass, with MATLAB's precedence. */
final class Expressions {
  /** From the loosest to the tightest. Where one operator begins another, the longer is first. */
  private static final List<List<String>> OPERATORS =
      List.of(
          List.of("||"),
          List.of("&&"),
          List.of("|"),
          List.of("&"),
          List.of("<=", ">=", "==", "~=", "!=", "<", ">"),
          List.of(":"),
          List.of("+", "-"),
          List.of("*", "/", ".*", "./"));

  private static final List<String> POWERS = List.of("^", ".^");

  private final Cursor cursor;
  private final Map<String, Value> variables;
  private final Arithmetic arithmetic;

  /** Directly inside [ ] or { }, where a space can part two cells. */
  private boolean inTable;

  /** What {@code end} means in the subscript being read; negative outside one. */
  private int lastIndex = -1;

  Expressions(Cursor cursor, Map<String, Value> variables) {
    this.cursor = cursor;
    this.variables = variables;
    this.arithmetic = new Arithmetic(cursor);
  }

  Value value() {
    return value(/* asCell= */ false);
  }

  Value value(boolean asCell) {
    boolean outer = inTable;
    inTable = asCell;
    Value value = binary(0);
    inTable = outer;
    return value;
  }

  Matrix numbers() {
    return arithmetic.numbers(value());
  }

  private Value binary(int level) {
    if (level == OPERATORS.size()) {
      return signed(/* asExponent= */ false);
    }
    Value left = binary(level + 1);
    List<String> operators = OPERATORS.get(level);
    for (String operator = take(operators); operator != null; operator = take(operators)) {
      Matrix first = arithmetic.numbers(left);
      Matrix second = arithmetic.numbers(binary(level + 1));
      if (!operator.equals(":")) {
        left = arithmetic.apply(operator, first, second);
      } else if (take(operators) == null) {
        left = arithmetic.range(first, Matrix.scalar(1), second);
      } else {
        left = arithmetic.range(first, second, arithmetic.numbers(binary(level + 1)));
      }
    }
    return left;
  }

  private @Nullable String take(List<String> operators) {
    cursor.skipBlanks();
    char next = cursor.peek();
    // [1 -2] has two cells, and [1 - 2] has one.
    if (inTable
        && (next == '-' || next == '+')
        && cursor.afterBlank()
        && !Cursor.isBlank(cursor.peek(1))) {
      return null;
    }
    boolean doubled = (next == '|' || next == '&') && cursor.peek(1) == next;
    for (String operator : operators) {
      if ((!doubled || operator.length() == 2) && cursor.take(operator)) {
        return operator;
      }
    }
    return null;
  }

  private Value signed(boolean asExponent) {
    cursor.enter();
    cursor.skipBlanks();
    Value value;
    if (cursor.take("-")) {
      value = arithmetic.map(arithmetic.numbers(signed(asExponent)), x -> -x);
    } else if (cursor.take("+")) {
      value = arithmetic.map(arithmetic.numbers(signed(asExponent)), x -> x);
    } else if (cursor.take("~") || cursor.take("!")) {
      value = arithmetic.apply("==", arithmetic.numbers(signed(asExponent)), Matrix.scalar(0));
    } else {
      value = asExponent ? operand() : power();
    }
    cursor.leave();
    return value;
  }

  private Value power() {
    Value value = operand();
    while (true) {
      if (!(inTable && cursor.afterBlank()) && (cursor.take("'") || cursor.take(".'"))) {
        value = transposed(value);
        continue;
      }
      String operator = take(POWERS);
      if (operator == null) {
        return value;
      }
      Matrix base = arithmetic.numbers(value);
      value = arithmetic.apply(operator, base, arithmetic.numbers(signed(/* asExponent= */ true)));
    }
  }

  private Value transposed(Value value) {
    if (value instanceof Value.Cells cells && cells.rows().size() == 1) {
      return new Value.Cells(cells.rows().get(0).stream().map(List::of).toList());
    }
    Matrix matrix = arithmetic.numbers(value);
    cursor.spend(matrix.cells.length);
    return matrix.transposed();
  }

  private Value operand() {
    if (cursor.atNumber(0)) {
      return Matrix.scalar(cursor.number());
    } else if (cursor.peek() == '\'' || cursor.peek() == '"') {
      return new Value.Text(cursor.quoted());
    } else if (cursor.take("[")) {
      return new Literal(cursor, this).matrixOrTexts();
    } else if (cursor.take("{")) {
      return new Literal(cursor, this).cells('}');
    } else if (cursor.take("(")) {
      Value inner = value();
      cursor.expect(")");
      return inner;
    } else if (Cursor.isLetter(cursor.peek())) {
      return named(cursor.name());
    }
    throw cursor.unexpected("a value");
  }

  private Value named(String name) {
    if (name.equals("end") && lastIndex >= 0) {
      return Matrix.scalar(lastIndex);
    }
    if (!inTable) {
      cursor.skipBlanks();
    }
    boolean brackets = cursor.take("(");
    Value variable = variables.get(name);
    if (variable != null) {
      return brackets ? selection(arithmetic.numbers(variable)).read() : variable;
    }
    List<Matrix> arguments = new ArrayList<>();
    if (brackets) {
      do {
        // No known function takes text, and the refusal should name the function.
        if (!(value() instanceof Matrix argument)) {
          throw cursor.refusal("cannot apply '" + name + "' to text. " + Script.WAY_OUT);
        }
        arguments.add(argument);
      } while (cursor.take(","));
      cursor.expect(")");
    }
    return arithmetic.call(name, arguments);
  }

  /** Reads the subscripts that follow an opening bracket. */
  Selection selection(Matrix table) {
    Matrix rows = subscript(table.rows());
    if (!cursor.take(",")) {
      throw cursor.refusal("a table needs two subscripts, a row and a column. " + Script.WAY_OUT);
    }
    Matrix columns = subscript(table.columns());
    cursor.expect(")");
    return new Selection(cursor, table, rows, columns);
  }

  private Matrix subscript(int extent) {
    cursor.skipBlanks();
    if (cursor.take(":")) {
      cursor.skipBlanks();
      return arithmetic.range(Matrix.scalar(1), Matrix.scalar(1), Matrix.scalar(extent));
    }
    int outer = lastIndex;
    lastIndex = extent;
    Matrix subscript = numbers();
    lastIndex = outer;
    return subscript.logical ? arithmetic.find(subscript) : subscript;
  }
}
