package org.ctwedge.io.read;

/** One pass over a field with one decimal mark. A row is −1 where no cell is of its kind. */
final class NumberScan {
  final char mark;
  final double[] values;
  int good;
  int bad;
  int firstBad = -1;

  /** Bad cells that are meant as numbers, such as {@code <5} or {@code (3.2)}. */
  int nearMisses;

  int firstFraction = -1;
  int firstGrouped = -1;

  /** A cell such as 1,234, whose separator would be the decimal mark elsewhere. */
  int firstTwoFaced = -1;

  /** A cell such as 007. */
  int firstCode = -1;

  /** Whether a cell such as 1,234.5 or 1,234,567 shows that thousands are separated. */
  boolean provesGrouping;

  boolean exponents;

  private NumberScan(RawColumn field, char mark, boolean stopAtBad) {
    this.mark = mark;
    this.values = new double[stopAtBad ? 0 : field.size()];
    NumberParser parser = new NumberParser(mark);
    ColumnCells.Cursor cell = field.cursor();
    for (int row = 0; row < field.size() && !(stopAtBad && bad > 0); row++) {
      double value = cell.next().missingValue() ? Double.NaN : take(parser, cell, row);
      if (!stopAtBad) {
        values[row] = value;
      }
    }
  }

  static NumberScan of(RawColumn field, char mark) {
    return new NumberScan(field, mark, false);
  }

  /** Keeps no values, and stops at the first bad cell. */
  static NumberScan probe(RawColumn field, char mark) {
    return new NumberScan(field, mark, true);
  }

  private double take(NumberParser parser, ColumnCells.Cursor cell, int row) {
    double value = parser.parse(cell);
    if (Double.isNaN(value)) {
      firstBad = bad++ == 0 ? row : firstBad;
      nearMisses +=
          "<>(".indexOf(cell.bytes[cell.start]) >= 0 || cell.bytes[cell.end - 1] == '-' ? 1 : 0;
      return value;
    }
    good++;
    exponents |= parser.exponent;
    firstFraction = firstFraction < 0 && parser.fraction ? row : firstFraction;
    firstCode = firstCode < 0 && parser.code ? row : firstCode;
    if (parser.groups > 0) {
      firstGrouped = firstGrouped < 0 ? row : firstGrouped;
      if (parser.separator == NumberParser.other(mark)) {
        boolean proof = parser.fraction || parser.groups > 1;
        provesGrouping |= proof;
        firstTwoFaced = firstTwoFaced < 0 && !proof ? row : firstTwoFaced;
      }
    }
    return value;
  }

  /** Whether the other mark could change any value. */
  boolean dependsOnMark() {
    return firstFraction >= 0 || firstTwoFaced >= 0 || provesGrouping;
  }

  boolean mostlyNumbers() {
    return good > 0 && good + nearMisses >= bad - nearMisses;
  }
}
