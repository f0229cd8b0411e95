package org.ctwedge.trial;

import org.ctwedge.InputException;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Errors that point at a cell, by the row number that the user knows it by. */
final class Problems {
  private final int @Nullable [] rowNumbers;

  Problems(int @Nullable [] rowNumbers) {
    this.rowNumbers = rowNumbers;
  }

  int number(int row) {
    return rowNumbers == null ? row + 1 : rowNumbers[row];
  }

  InputException at(Column column, int row, String causeAndRemedy) {
    return new InputException(
        "Row "
            + number(row)
            + " of column '"
            + column.name()
            + "' is '"
            + column.text(row)
            + "', "
            + causeAndRemedy);
  }

  /** The column as finite numbers, or an error at the first cell that stands in the way. */
  Numbers numbers(Column column) {
    if (column instanceof Numbers numbers) {
      for (int row = 0; row < numbers.size(); row++) {
        if (Double.isInfinite(numbers.get(row))) {
          throw at(column, row, "which is not finite. Correct it, or mark it as missing.");
        }
      }
      return numbers;
    }
    int first = -1;
    for (int row = 0; row < column.size(); row++) {
      if (!column.missing(row)) {
        first = first < 0 ? row : first;
        if (!(column instanceof Labels) || !looksNumeric(column.text(row))) {
          throw at(column, row, "which is not a number. Correct it, or mark it as missing.");
        }
      }
    }
    if (first < 0) {
      throw new InputException("Column '" + column.name() + "' is empty. Choose another column.");
    }
    throw at(column, first, "but the column is stored as text. Convert it to numbers.");
  }

  private static boolean looksNumeric(String text) {
    return text.strip().matches("[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?");
  }
}
