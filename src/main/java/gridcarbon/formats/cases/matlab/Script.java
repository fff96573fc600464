package gridcarbon.formats.cases.matlab;

import gridcarbon.support.BadInputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** A case file that has been run, statement by statement, and the variables that it left. */
public final class Script {
  static final String WAY_OUT = "Save the case as plain tables, with MATPOWER's savecase";

  private static final Set<String> BLOCKS = Set.of("if", "for", "parfor", "while", "switch", "try");
  private static final Set<String> ENDS =
      Set.of("end", "endif", "endfor", "endwhile", "endswitch", "endfunction");

  /** What {@link #run} gives once nothing more is to be run. */
  private static final String FINISHED = "return";

  private final Cursor cursor;
  private final Map<String, Value> variables = new LinkedHashMap<>();
  private final Map<String, Integer> lines = new HashMap<>();
  private final Expressions expressions;
  private List<String> outputs = List.of();
  private boolean started;

  /** Runs the text. Refusals name {@code file}. */
  public Script(String file, String text) {
    cursor = new Cursor(file, text);
    expressions = new Expressions(cursor, variables);
    String stop = run();
    if (!stop.equals(FINISHED) && (outputs.isEmpty() || !ENDS.contains(stop))) {
      throw cursor.refusal("'" + stop + "' belongs to no 'if'");
    }
    if (!stop.equals(FINISHED) && nextStatement() && !cursor.lookingAt("function")) {
      throw cursor.refusal("a statement follows the end of the function");
    }
  }

  /** The names that the function line returns; none in a plain script. */
  public List<String> outputs() {
    return outputs;
  }

  /** By name, with a struct's fields as {@code mpc.bus}. */
  public Map<String, Value> variables() {
    return Collections.unmodifiableMap(variables);
  }

  /** The line where a variable was last set. */
  public int line(String variable) {
    return lines.getOrDefault(variable, 1);
  }

  /** Runs statements up to a word that closes their block, and gives that word. */
  private String run() {
    while (nextStatement()) {
      boolean first = !started;
      started = true;
      if (cursor.take("[")) {
        nameColumns();
      } else {
        String word = cursor.name();
        if (closes(word)) {
          return word;
        } else if (word.equals("function") && first) {
          functionLine();
        } else if (word.equals("function") || word.equals("return")) {
          return FINISHED;
        } else if (word.equals("if")) {
          if (!conditional()) {
            return FINISHED;
          }
        } else if (word.equals("define_constants")) {
          for (String function : ColumnNames.FUNCTIONS) {
            ColumnNames.of(function).forEach((name, value) -> set(name, Matrix.scalar(value)));
          }
        } else {
          assignment(word);
        }
      }
      cursor.skipBlanks();
      if (!atStatementEnd()) {
        throw cursor.unexpected("the end of the statement");
      }
    }
    return FINISHED;
  }

  private static boolean closes(String word) {
    return ENDS.contains(word) || word.equals("else") || word.equals("elseif");
  }

  private boolean nextStatement() {
    for (cursor.skipBlanks(); !cursor.atEnd() && atStatementEnd(); cursor.skipBlanks()) {
      if (cursor.atComment()) {
        cursor.comment();
      } else {
        cursor.advance();
      }
    }
    return !cursor.atEnd();
  }

  private boolean atStatementEnd() {
    return cursor.atEnd() || cursor.atComment() || ";,\n".indexOf(cursor.peek()) >= 0;
  }

  private void functionLine() {
    cursor.skipBlanks();
    outputs = cursor.take("[") ? names() : List.of(cursor.name());
    cursor.expect("=");
    // The name is of no use, and is often one that only a file may have, such as 14-bus.
    while (!atStatementEnd() || cursor.peek() == ',') {
      cursor.advance();
    }
  }

  private List<String> names() {
    List<String> names = new ArrayList<>();
    for (cursor.skipBlanks(); !cursor.take("]"); cursor.skipBlanks()) {
      if (!cursor.take(",")) {
        names.add(cursor.take("~") ? "~" : cursor.name());
      }
    }
    return names;
  }

  /** {@code [PQ, PV, ...] = idx_bus}: the values go by place, whatever the names. */
  private void nameColumns() {
    List<String> names = names();
    cursor.expect("=");
    cursor.skipBlanks();
    String function = cursor.name();
    cursor.take("()");
    List<Integer> values = List.copyOf(ColumnNames.of(function).values());
    if (names.size() > values.size()) {
      throw cannotApply(function);
    }
    for (int i = 0; i < names.size(); i++) {
      set(names.get(i), Matrix.scalar(values.get(i)));
    }
  }

  private void assignment(String name) {
    int line = cursor.line();
    cursor.skipBlanks();
    if (variables.get(name) instanceof Matrix table && cursor.take("(")) {
      Selection selection = expressions.selection(table);
      cursor.expect("=");
      cursor.skipBlanks();
      set(name, cursor.take("[]") ? selection.delete() : selection.replace(expressions.numbers()));
      return;
    }
    if (!cursor.take("=")) {
      throw cannotApply(name);
    }
    cursor.skipBlanks();
    if (cursor.take("struct()") || (cursor.lookingAt("struct;") && cursor.take("struct"))) {
      set(name, Matrix.EMPTY);
    } else if (name.endsWith("cost") && cursor.take("[")) {
      // A cost row states its own length, so one that was not padded cannot be misread.
      set(name, new Literal(cursor, expressions).matrix(/* padRows= */ true));
    } else {
      set(name, expressions.value());
    }
    lines.put(name, line);
  }

  private void set(String name, Value value) {
    String field = name + ".";
    cursor.spend(variables.size());
    variables.keySet().removeIf(other -> other.startsWith(field));
    variables.put(name, value);
  }

  /** Runs an {@code if} through its {@code end}. False if the script returned inside it. */
  private boolean conditional() {
    cursor.enter();
    int line = cursor.line();
    String word = "elseif";
    boolean taken = false;
    while (!ENDS.contains(word)) {
      if (!taken && (word.equals("else") || holds(expressions.numbers()))) {
        taken = true;
        word = run();
        if (word.equals(FINISHED) && !cursor.atEnd()) {
          return false;
        }
      } else {
        word = skipBlock();
      }
      if (word.equals(FINISHED)) {
        throw cursor.refusal(line, "this 'if' is never closed with 'end'");
      }
    }
    cursor.leave();
    return true;
  }

  private static boolean holds(Matrix condition) {
    return !condition.isEmpty() && Arrays.stream(condition.cells).allMatch(cell -> cell != 0);
  }

  /** Passes over a branch that is not taken, and gives the word that closes it. */
  private String skipBlock() {
    int open = 0;
    while (nextStatement()) {
      String word = Cursor.isLetter(cursor.peek()) ? cursor.name() : "";
      if (open == 0 && closes(word)) {
        return word;
      }
      open += BLOCKS.contains(word) ? 1 : ENDS.contains(word) ? -1 : 0;
      if (!word.equals("else")) {
        skipStatement();
      }
    }
    return FINISHED;
  }

  private void skipStatement() {
    int brackets = 0;
    char previous = 'a';
    for (cursor.skipBlanks();
        !cursor.atEnd() && (brackets > 0 || !atStatementEnd());
        cursor.skipBlanks()) {
      char next = cursor.peek();
      boolean afterValue =
          !cursor.afterBlank()
              && (Character.isLetterOrDigit(previous) || ")]}.'_".indexOf(previous) >= 0);
      if (cursor.atComment()) {
        cursor.comment();
      } else if (next == '"' || (next == '\'' && !afterValue)) {
        cursor.quoted();
      } else {
        brackets += "([{".indexOf(next) >= 0 ? 1 : ")]}".indexOf(next) >= 0 ? -1 : 0;
        cursor.advance();
      }
      previous = next;
    }
  }

  private BadInputException cannotApply(String word) {
    return cursor.refusal(
        cursor.line(), "cannot apply this statement ('" + word + "'). " + WAY_OUT);
  }
}
