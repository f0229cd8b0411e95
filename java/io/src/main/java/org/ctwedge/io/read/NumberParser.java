package org.ctwedge.io.read;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Parses numbers written with one decimal mark, and remembers what the last one looked like. */
final class NumberParser {
  /** Up to this many digits are exact in a double. */
  static final int EXACT_DIGITS = 15;

  private static final double[] POWERS = {
    1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16,
    1e17, 1e18
  };

  private final char mark;

  /** Whether it had a decimal mark. */
  boolean fraction;

  boolean exponent;

  /** Its thousands separator, or 0. */
  char separator;

  /** How many thousands separators it had. */
  int groups;

  /** Whether it was a whole number that a double cannot stand for: 007, or one of 16 digits. */
  boolean code;

  NumberParser(char mark) {
    this.mark = mark;
  }

  static char other(char mark) {
    return mark == '.' ? ',' : '.';
  }

  /** NaN unless the text is a finite number. */
  static double parse(String text, char mark) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    return new NumberParser(mark).parse(bytes, 0, bytes.length, mark);
  }

  double parse(ColumnCells.Cursor cell) {
    if (!cell.storedNumber()) {
      return parse(cell.bytes, cell.start, cell.end, mark);
    }
    double value = parse(cell.bytes, cell.start, cell.end, '.');
    // A stored number says nothing about how the typed ones are written.
    fraction = false;
    exponent = false;
    return value;
  }

  private double parse(byte[] text, int from, int to, char point) {
    separator = 0;
    groups = 0;
    double value = plain(text, from, to, point);
    return Double.isNaN(value) && from < to && !Character.isLetter(text[from])
        ? decorated(new String(text, from, to - from, StandardCharsets.UTF_8), point)
        : value;
  }

  /** A sign, digits, a fraction and an exponent. */
  private double plain(byte[] text, int from, int to, char point) {
    boolean negative = from < to && text[from] == '-';
    int first = negative || (from < to && text[from] == '+') ? from + 1 : from;
    int at = first;
    int pointAt = -1;
    long digits = 0;
    for (; at < to; at++) {
      int c = text[at];
      if (CellText.isDigit(c)) {
        digits = 10 * digits + (c - '0');
      } else if (c == point && pointAt < 0) {
        pointAt = at;
      } else {
        break;
      }
    }
    fraction = pointAt >= 0;
    exponent = at < to;
    int count = at - first - (fraction ? 1 : 0);
    if (count == 0 || (exponent && !isExponent(text, at, to))) {
      return Double.NaN;
    }
    code =
        !fraction
            && !exponent
            && first == from
            && count > 1
            && (text[first] == '0' || count > EXACT_DIGITS);
    if (!exponent && count < POWERS.length && digits <= 1L << 53) {
      // Both operands are exact, so the quotient is correctly rounded.
      double value = (double) digits / POWERS[fraction ? at - pointAt - 1 : 0];
      return negative ? -value : value;
    }
    byte[] copy = Arrays.copyOfRange(text, from, to);
    if (fraction) {
      copy[pointAt - from] = '.';
    }
    double value = JavaDoubleParser.parseDouble(copy);
    return Double.isFinite(value) ? value : Double.NaN;
  }

  private static boolean isExponent(byte[] text, int from, int to) {
    int first =
        from + 1 < to && (text[from + 1] == '-' || text[from + 1] == '+') ? from + 2 : from + 1;
    for (int i = first; i < to; i++) {
      if (!CellText.isDigit(text[i])) {
        return false;
      }
    }
    return (text[from] == 'e' || text[from] == 'E') && first < to;
  }

  /** A typographic minus, and thousands separators that are three digits apart. */
  private double decorated(String cell, char point) {
    String text = cell.replace('−', '-').replace('’', '\'');
    int first = text.startsWith("-") || text.startsWith("+") ? 1 : 0;
    int at = digitsEnd(text, first);
    StringBuilder bare = new StringBuilder(text.length()).append(text, 0, at);
    if (at > first && at <= first + 3 && at < text.length() && text.charAt(first) != '0') {
      char c = text.charAt(at);
      while ((c == other(point) || c == ' ' || c == '\'')
          && at < text.length()
          && text.charAt(at) == c
          && digitsEnd(text, at + 1) == at + 4) {
        bare.append(text, at + 1, at + 4);
        at += 4;
        separator = c;
        groups++;
      }
    }
    byte[] bytes = bare.append(text, at, text.length()).toString().getBytes(StandardCharsets.UTF_8);
    double value = plain(bytes, 0, bytes.length, point);
    return groups > 0 && exponent ? Double.NaN : value;
  }

  private static int digitsEnd(String text, int from) {
    int at = from;
    while (at < text.length() && CellText.isDigit(text.charAt(at))) {
      at++;
    }
    return at;
  }
}
