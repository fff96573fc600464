package gridcarbon.formats.cases.matlab;

import gridcarbon.support.BadInputException;

/** A place in a script's text, and the reading of its smallest parts. */
final class Cursor {
  /** What {@link #peek} gives beyond the text. */
  static final char END = '\0';

  private static final int MAX_DEPTH = 60;

  /** Bounds the memory and time that a few lines of arithmetic can ask for. */
  private static final long MAX_COMPUTED_CELLS = 20_000_000;

  private static final int EXACT_DIGITS = 15;
  private static final double[] POWERS_OF_TEN = {
    1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15
  };

  private final String file;
  private final char[] text;
  private int at;
  private int line = 1;
  private int lineStart;
  private int depth;
  private long computedCells;

  Cursor(String file, String script) {
    this.file = file;
    this.text = script.replace("\r\n", "\n").replace('\r', '\n').toCharArray();
  }

  int line() {
    return line;
  }

  boolean atEnd() {
    return at >= text.length;
  }

  char peek() {
    return peek(0);
  }

  char peek(int ahead) {
    return at + ahead < text.length ? text[at + ahead] : END;
  }

  void advance() {
    if (text[at++] == '\n') {
      line++;
      lineStart = at;
    }
  }

  boolean lookingAt(String symbol) {
    for (int i = 0; i < symbol.length(); i++) {
      if (peek(i) != symbol.charAt(i)) {
        return false;
      }
    }
    return true;
  }

  boolean take(String symbol) {
    boolean found = lookingAt(symbol);
    at += found ? symbol.length() : 0;
    return found;
  }

  void expect(String symbol) {
    skipBlanks();
    if (!take(symbol)) {
      throw unexpected("'" + symbol + "'");
    }
  }

  boolean afterBlank() {
    return at > 0 && (isBlank(text[at - 1]) || text[at - 1] == '\n');
  }

  /** Skips spaces, and the rest of a line that three dots continue. */
  void skipBlanks() {
    while (at < text.length) {
      char next = text[at];
      if (isBlank(next)) {
        at++;
      } else if (next == '.' && lookingAt("...")) {
        restOfLine();
        if (!atEnd()) {
          advance();
        }
      } else {
        return;
      }
    }
  }

  boolean atComment() {
    return peek() == '%' || peek() == '#';
  }

  /** Reads a comment up to its line's end. A block comment is skipped whole and gives no text. */
  String comment() {
    boolean alone = peek(1) == '{' && new String(text, lineStart, at - lineStart).isBlank();
    String comment = restOfLine().substring(1).strip();
    if (!alone || !comment.equals("{")) {
      return comment;
    }
    int firstLine = line;
    for (int open = 1; open > 0; ) {
      if (atEnd()) {
        throw refusal(firstLine, "the block comment that opens here is never closed with %}");
      }
      advance();
      switch (restOfLine().strip()) {
        case "%{", "#{" -> open++;
        case "%}", "#}" -> open--;
        default -> {}
      }
    }
    return "";
  }

  private String restOfLine() {
    int start = at;
    while (at < text.length && text[at] != '\n') {
      at++;
    }
    return new String(text, start, at - start);
  }

  /** Reads a name with its fields, such as {@code mpc.bus}. */
  String name() {
    if (!isLetter(peek())) {
      throw unexpected("a name");
    }
    int start = at;
    while (isLetter(peek())
        || isDigit(peek())
        || peek() == '_'
        || (peek() == '.' && isLetter(peek(1)))) {
      at++;
    }
    return new String(text, start, at - start);
  }

  String quoted() {
    char quote = text[at++];
    StringBuilder content = new StringBuilder();
    while (peek() != quote || peek(1) == quote) {
      if (atEnd() || peek() == '\n') {
        throw refusal("a quoted text is not closed on its line");
      }
      content.append(peek());
      at += peek() == quote ? 2 : 1;
    }
    at++;
    return content.toString();
  }

  boolean atNumber(int ahead) {
    return isDigit(peek(ahead)) || (peek(ahead) == '.' && isDigit(peek(ahead + 1)));
  }

  /** Reads a number without a sign. */
  double number() {
    int start = at;
    long mantissa = 0;
    int digits = 0;
    int point = -1;
    for (; at < text.length; at++) {
      char next = text[at];
      if (next >= '0' && next <= '9') {
        mantissa = mantissa * 10 + (next - '0');
        digits++;
      } else if (next == '.' && point < 0 && "*/^'".indexOf(peek(1)) < 0 && !lookingAt("...")) {
        point = digits;
      } else {
        break;
      }
    }
    char mark = peek();
    boolean exponent = mark == 'e' || mark == 'E' || mark == 'd' || mark == 'D';
    if (!exponent && digits <= EXACT_DIGITS) {
      // Both numbers are exact, so their quotient is correctly rounded.
      return mantissa / POWERS_OF_TEN[point < 0 ? 0 : digits - point];
    }
    if (exponent) {
      at += peek(1) == '+' || peek(1) == '-' ? 2 : 1;
      if (!isDigit(peek())) {
        throw unexpected("the digits of an exponent");
      }
      while (isDigit(peek())) {
        at++;
      }
    }
    return Double.parseDouble(
        new String(text, start, at - start).replace('d', 'e').replace('D', 'e'));
  }

  /**
   * Reads a cell that is a bare number, as nearly all are, without the cost of an expression. Gives
   * NaN, and stays where it was, for anything else.
   */
  double bareNumber() {
    int start = at;
    boolean negative = peek() == '-';
    if (!atNumber(negative ? 1 : 0)) {
      return Double.NaN;
    }
    at += negative ? 1 : 0;
    double value = number();
    int gap = 0;
    while (isBlank(peek(gap))) {
      gap++;
    }
    char next = peek(gap);
    if ((gap > 0 && atNumber(next == '-' ? gap + 1 : gap)) || ";,\n]%".indexOf(next) >= 0) {
      return negative ? -value : value;
    }
    at = start;
    return Double.NaN;
  }

  void enter() {
    if (++depth > MAX_DEPTH) {
      throw refusal("brackets or conditions are nested more than " + MAX_DEPTH + " deep");
    }
  }

  void leave() {
    depth--;
  }

  /** Counts cells that are about to be kept or computed. */
  int spend(double cells) {
    if (!(cells <= (double) (MAX_COMPUTED_CELLS - computedCells))) {
      throw refusal("the file holds or computes more than " + MAX_COMPUTED_CELLS + " numbers");
    }
    computedCells += (long) cells;
    return (int) cells;
  }

  BadInputException unexpected(String wanted) {
    char next = peek();
    String found = "'" + next + "'";
    if (atEnd() || next == '\n') {
      found = atEnd() ? "the end of the file" : "the end of the line";
    } else if (Character.isISOControl(next) || Character.isSurrogate(next)) {
      found = "the character with code " + (int) next;
    }
    return refusal("expected " + wanted + ", but found " + found);
  }

  BadInputException refusal(String cause) {
    return new BadInputException(
        file + ", line " + line + ", column " + (at - lineStart + 1) + ": " + cause);
  }

  BadInputException refusal(int atLine, String cause) {
    return new BadInputException(file + ", line " + atLine + ": " + cause);
  }

  static boolean isBlank(char c) {
    return c == ' ' || c == '\t' || c == '\f';
  }

  static boolean isLetter(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
  }

  static boolean isDigit(char c) {
    return c >= '0' && c <= '9';
  }
}
