package org.ctwedge.internal.rows.selection;

import java.util.List;
import java.util.regex.Pattern;
import org.ctwedge.InputException;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Errors that point at a cell, by the row number that the user knows it by. */
public final class RowErrors {
  private static final int MOST_QUOTED = 8;
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?");

  private final int @Nullable [] rowNumbers;
  private final boolean @Nullable [] excluded;

  public RowErrors(int @Nullable [] rowNumbers, boolean @Nullable [] excluded) {
    this.rowNumbers = rowNumbers;
    this.excluded = excluded;
  }

  /** Whether the user's filter leaves a row out, so that its values are no fault. */
  public boolean excluded(int row) {
    return excluded != null && excluded[row];
  }

  public boolean filtered() {
    return excluded != null;
  }

  /** For the columns that are read before the filter. */
  public RowErrors unfiltered() {
    return new RowErrors(rowNumbers, null);
  }

  public int number(int row) {
    return rowNumbers == null ? row + 1 : rowNumbers[row];
  }

  public InputException at(Column column, int row, String causeAndRemedy) {
    return at(column.name(), row, column.text(row), causeAndRemedy);
  }

  public InputException at(String column, int row, String value, String causeAndRemedy) {
    return new InputException(
        "Row " + number(row) + " of column '" + column + "' is '" + value + "', " + causeAndRemedy);
  }

  public @Nullable Numbers optional(@Nullable Column column) {
    return column == null ? null : numbers(column);
  }

  /** The column as finite numbers, or an error at the first cell that stands in the way. */
  public Numbers numbers(Column column) {
    if (column instanceof Numbers numbers) {
      for (int row = 0; row < numbers.size(); row++) {
        if (Double.isInfinite(numbers.get(row)) && !excluded(row)) {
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

  /** The first few of the user's own values, each in quotes. */
  public static String quoted(List<String> values) {
    List<String> quoted = values.stream().map(value -> "'" + value + "'").toList();
    return quoted.size() > MOST_QUOTED
        ? Prose.list(quoted, MOST_QUOTED)
        : String.join(", ", quoted);
  }

  public static boolean looksNumeric(String text) {
    return NUMBER.matcher(text.strip()).matches();
  }
}
