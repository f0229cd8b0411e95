package org.ctwedge.io.read;

import org.ctwedge.InputException;

/** The data cells of one column: {@code size} rows of a grid from {@code first}. */
record RawColumn(String name, CellGrid grid, int column, int first, int size) {
  /** A cursor whose first {@code next} moves to the first data row. */
  ColumnCells.Cursor cursor() {
    return grid.column(column).before(first);
  }

  String text(int row) {
    return grid.column(column).text(first + row);
  }

  /** "Column 'y'". */
  String title() {
    return "Column " + CellText.quote(name);
  }

  /** "'&lt;5' in row 7". */
  String cell(int row) {
    return CellText.quote(text(row)) + " in row " + grid.line(first + row);
  }

  /** Refuses a cell, one of {@code count} with the same fault. */
  InputException bad(int row, int count, String fault) {
    return new InputException(
        title()
            + " has "
            + cell(row)
            + ", which "
            + fault
            + (count > 1 ? " (" + count + " such cells)" : "")
            + ". Correct it, or leave it blank if it is missing."
            + (row == 0 && !HeaderRow.hasValue(grid.filled(first))
                ? " If the row holds units and no data, delete it."
                : ""));
  }
}
