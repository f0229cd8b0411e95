package org.ctwedge.io.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;

/** Finds the row of column names, and a row of units under it. */
final class HeaderRow {
  private static final int SAMPLE_ROWS = 100;
  private static final String SET =
      "Set " + ReadOptions.HEADER_ROW + " to the row that holds the column names";
  private static final Set<String> UNITS =
      Set.of(
"""
unit units s sec seconds min mins minutes h hr hrs hours d
day days wk week weeks month months y yr yrs year years mg
g kg lb mm cm m ml l mmhg bpm kpa % percent
n count score points kg/m2 kg/m² mmol/l mmol/mol µmol/l umol/l mg/dl g/dl mg/l
g/l °c $ € £ usd eur gbp aud 0/1 y/n yes/no date
id text number dd/mm/yyyy mm/dd/yyyy yyyy-mm-dd dd.mm.yyyy\
"""
              .replace('\n', ' ')
              .split(" ", -1));

  private HeaderRow() {}

  /** The grid row of the names. What lies above it is noted. */
  static int find(CellGrid grid, int option, Set<Note> notes) {
    int header = option == ReadOptions.UNSET ? detect(grid) : locate(grid, option);
    if (header > 0) {
      notes.add(
          Note.info(
              "title_skipped",
              Subject.FILE,
              "Took the column names from row "
                  + grid.line(header)
                  + " and skipped "
                  + (header == 1 ? "" : header + " rows above it, from ")
                  + grid.describe(0)
                  + "."));
    }
    return header;
  }

  private static int locate(CellGrid grid, int line) {
    if (grid.rowAt(line) >= 0) {
      return grid.rowAt(line);
    }
    throw new InputException("Row " + line + " is empty or past the end of the file. " + SET + ".");
  }

  private static int detect(CellGrid grid) {
    int sample = Math.min(grid.rows(), SAMPLE_ROWS);
    List<Integer> filled = new ArrayList<>();
    List<Integer> widths = new ArrayList<>();
    for (int row = 0; row < sample; row++) {
      int count = grid.filled(row).size();
      if (count > 1) {
        filled.add(count);
        widths.add(grid.width(row));
      }
    }
    int row = 0;
    while (row + 1 < sample && isTitle(grid, row, median(filled), median(widths))) {
      row++;
    }
    // Names that are numbers or dates are far rarer than a file without names.
    if (hasValue(grid.filled(row))) {
      throw new InputException(
          "Column names were expected in "
              + grid.describe(row)
              + ", but it holds a number or a date. "
              + SET
              + ", or add such a row.");
    }
    return row;
  }

  private static boolean isTitle(CellGrid grid, int row, int usualFilled, int usualWidth) {
    List<String> cells = grid.filled(row);
    if (cells.size() >= usualFilled) {
      return false;
    }
    boolean sparse =
        2 * cells.size() <= usualFilled
            || grid.width(row) < usualWidth - 1
            || cells.get(0).startsWith("#");
    // Sparse names right above the data are still names.
    List<String> next = grid.filled(row + 1);
    return sparse
        && !(next.size() >= usualFilled
            && hasValue(next)
            && (cells.size() > 1 || usualFilled == 2));
  }

  private static int median(List<Integer> values) {
    Collections.sort(values);
    return values.isEmpty() ? 1 : values.get(values.size() / 2);
  }

  static boolean hasValue(List<String> cells) {
    for (String cell : cells) {
      if (CellText.isValue(cell)) {
        return true;
      }
    }
    return false;
  }

  /** Whether every cell of a row is a unit or a dash, and one stands above numbers or dates. */
  static boolean isUnits(CellGrid grid, int row) {
    boolean aboveValues = false;
    for (int column = 0; column < grid.columns(); column++) {
      String cell = grid.column(column).text(row).toLowerCase(Locale.ROOT);
      if (!cell.isEmpty()) {
        if (!cell.replace("-", "").isEmpty() && !isUnit(cell)) {
          return false;
        }
        aboveValues |= holdsValues(grid, column, row + 1, grid.rows());
      }
    }
    return aboveValues;
  }

  private static boolean isUnit(String cell) {
    if ((cell.startsWith("(") && cell.endsWith(")"))
        || (cell.startsWith("[") && cell.endsWith("]"))) {
      String inner = cell.substring(1, cell.length() - 1);
      return UNITS.contains(inner) || (!inner.isEmpty() && Character.isLetter(inner.charAt(0)));
    }
    return UNITS.contains(cell);
  }

  /** Whether the first cells of some rows are mostly numbers or dates. */
  static boolean holdsValues(CellGrid grid, int column, int from, int to) {
    ColumnCells.Cursor cell = grid.column(column).before(from);
    int balance = 0;
    for (int row = from; row < Math.min(to, from + SAMPLE_ROWS); row++) {
      if (!cell.next().missingValue()) {
        balance += CellText.isValue(cell.text()) ? 1 : -1;
      }
    }
    return balance > 0;
  }
}
