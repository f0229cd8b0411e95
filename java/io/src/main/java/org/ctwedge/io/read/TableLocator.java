package org.ctwedge.io.read;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Prose;

/** Cuts the table out of a grid: its named columns, without titles, units and totals. */
final class TableLocator {
  private TableLocator() {}

  /** At least one field, of at least one row. */
  static List<RawColumn> fields(CellGrid grid, ReadOptions options, Set<Note> notes) {
    if (grid.rows() == 0) {
      throw new InputException(
          "The "
              + (grid.delimiter == CellGrid.WORKBOOK ? "sheet" : "file")
              + " is empty. Give a table with a row of column names and rows of data.");
    }
    int header = HeaderRow.find(grid, options.headerRow, notes);
    int first = header + 1;
    if (first == grid.rows()) {
      throw new InputException(
          "There is no data below the column names in "
              + grid.describe(header)
              + ". Export the table again with its rows.");
    }
    if (HeaderRow.isUnits(grid, first)) {
      notes.add(
          Note.info(
              "units_skipped",
              Subject.FILE,
              "Skipped " + grid.describe(first) + ", which holds units."));
      first++;
    }
    int end = FooterRows.find(grid, header, first, notes);
    if (grid.delimiter == CellGrid.WORKBOOK) {
      MergedCells.fill(grid, header, first, end, notes);
    } else {
      checkWidths(grid, header, first, end);
    }
    if (grid.emptyRows() > 0) {
      notes.add(
          Note.info(
              "empty_rows_skipped",
              Subject.FILE,
              "Skipped " + Prose.count(grid.emptyRows(), "empty row") + "."));
    }
    List<RawColumn> fields = new ArrayList<>();
    int empty = 0;
    for (int column = 0; column < grid.columns(); column++) {
      String name = grid.column(column).text(header);
      RawColumn field =
          new RawColumn(
              name.isEmpty() ? "column" + (column + 1) : name, grid, column, first, end - first);
      if (!name.isEmpty()) {
        fields.add(field);
      } else if (firstFilled(field) < 0) {
        empty++;
      } else if (column == 0 && isRowNumbers(field)) {
        notes.add(
            Note.info(
                "row_numbers_skipped",
                Subject.FILE,
                "Skipped the first column, which has no name and numbers the rows."));
      } else {
        notes.add(
            Note.warn(
                "unnamed_column",
                Subject.FILE,
                "Column "
                    + (column + 1)
                    + " has no name, but has "
                    + field.cell(firstFilled(field))
                    + ". It is called '"
                    + field.name()
                    + "' here."));
        fields.add(field);
      }
    }
    if (empty > 0) {
      notes.add(
          Note.info(
              "empty_columns_skipped",
              Subject.FILE,
              "Skipped " + Prose.count(empty, "empty column") + "."));
    }
    return fields;
  }

  /**
   * A row of another length has shifted cells, even if the surplus is blank. Only a delimiter that
   * ends the names alone, or every data row alike, is harmless.
   */
  private static void checkWidths(CellGrid grid, int header, int first, int end) {
    int expected = grid.width(header);
    int width = grid.width(first);
    boolean alike = true;
    for (int row = first; row < end; row++) {
      alike &= grid.width(row) == width;
    }
    for (int column = Math.min(width, expected);
        alike && column < Math.min(grid.columns(), Math.max(width, expected));
        column++) {
      alike = firstFilled(new RawColumn("", grid, column, header, end - header)) < 0;
    }
    for (int row = first; row < end && !alike; row++) {
      if (grid.width(row) != expected) {
        throw wrongWidth(grid, header, row);
      }
    }
  }

  private static InputException wrongWidth(CellGrid grid, int header, int row) {
    int width = grid.width(row);
    String remedy =
        "Put quotes around any cell that holds the delimiter, and give every column a name.";
    if (width < grid.width(header)) {
      String name = width < grid.columns() ? grid.column(width).text(header) : "";
      remedy =
          (name.isEmpty() ? "" : "It ends before column " + CellText.quote(name) + ". ")
              + "Add the missing cells, or delete the row if it is not data.";
    }
    return new InputException(
        "There "
            + (width == 1 ? "is 1 cell" : "are " + width + " cells")
            + " in "
            + grid.describe(row)
            + ", but "
            + grid.width(header)
            + " in the header, row "
            + grid.line(header)
            + ". "
            + remedy
            + (row == header + 1
                ? " If the header was misjudged, set "
                    + ReadOptions.HEADER_ROW
                    + " or "
                    + ReadOptions.DELIMITER
                    + "."
                : ""));
  }

  private static int firstFilled(RawColumn field) {
    ColumnCells.Cursor cell = field.cursor();
    for (int row = 0; row < field.size(); row++) {
      if (!cell.next().blank()) {
        return row;
      }
    }
    return -1;
  }

  /** Distinct whole numbers, as R and pandas write even after rows are dropped or sorted. */
  private static boolean isRowNumbers(RawColumn field) {
    BitSet seen = new BitSet();
    NumberParser parser = new NumberParser('.');
    ColumnCells.Cursor cell = field.cursor();
    for (int row = 0; row < field.size(); row++) {
      double value = parser.parse(cell.next());
      if (!(value >= 0 && value <= FileLimits.CELLS)
          || value != Math.rint(value)
          || seen.get((int) value)) {
        return false;
      }
      seen.set((int) value);
    }
    return true;
  }
}
