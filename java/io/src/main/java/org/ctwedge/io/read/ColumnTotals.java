package org.ctwedge.io.read;

/** Tests whether a cell below a column sums it up, with either decimal mark. */
final class ColumnTotals {
  /** With fewer terms, a value equals the sum of those before it too often by chance. */
  private static final int FEWEST_TERMS = 5;

  /** A summary may be rounded. */
  private static final double ROUNDING = 0.005;

  private record Sum(double total, int count, int nonZero) {}

  private ColumnTotals() {}

  /** Whether the cell in a grid row is about the field's sum or mean, or is its size. */
  static boolean matches(RawColumn field, int row, boolean mean) {
    for (char mark : new char[] {'.', ','}) {
      double shown = value(field, row, mark);
      if (Math.abs(shown) > 0) {
        Sum sum = sum(field, mark);
        double expected = mean ? sum.total / sum.count : sum.total;
        if (Math.abs(shown - expected) <= ROUNDING * (1 + Math.abs(shown))
            || shown == field.size()) {
          return true;
        }
      }
    }
    return false;
  }

  /** Whether the cell right below the field is its sum, beyond reasonable chance. */
  static boolean isExactSum(RawColumn field) {
    for (char mark : new char[] {'.', ','}) {
      double shown = value(field, field.first() + field.size(), mark);
      if (Math.abs(shown) > 0) {
        Sum sum = sum(field, mark);
        if (sum.nonZero >= FEWEST_TERMS && Math.abs(shown - sum.total) <= 1e-9 * Math.abs(shown)) {
          return true;
        }
      }
    }
    return false;
  }

  private static double value(RawColumn field, int row, char mark) {
    return new NumberParser(mark).parse(field.grid().column(field.column()).before(row).next());
  }

  private static Sum sum(RawColumn field, char mark) {
    NumberParser parser = new NumberParser(mark);
    ColumnCells.Cursor cell = field.cursor();
    double total = 0;
    int count = 0;
    int nonZero = 0;
    for (int row = 0; row < field.size(); row++) {
      double value = parser.parse(cell.next());
      if (!Double.isNaN(value)) {
        total += value;
        count++;
        nonZero += value == 0 ? 0 : 1;
      }
    }
    return new Sum(total, count, nonZero);
  }
}
