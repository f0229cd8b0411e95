package org.ctwedge.io.read;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;

/**
 * Gives a merged cell's value to every data row that it covers. Merged titles, names and totals are
 * left alone, so this follows the search for the table.
 */
final class MergedCells {
  /** Columns from 0, and rows as the spreadsheet numbers them. */
  record Block(int left, int right, int top, int bottom) {
    @Override
    public String toString() {
      return WorksheetReader.address(left, top) + ":" + WorksheetReader.address(right, bottom);
    }
  }

  private MergedCells() {}

  /** The data are the grid's rows from {@code first} up to {@code end}. */
  static void fill(CellGrid grid, int header, int first, int end, Set<Note> notes) {
    Map<Integer, List<Block>> tall = new TreeMap<>();
    Block wide = null;
    for (Block block : grid.merges) {
      int row = grid.rowAt(block.top);
      if (row < first || row >= end || block.left >= grid.columns()) {
        continue;
      }
      if (block.bottom > block.top) {
        tall.computeIfAbsent(block.left, column -> new ArrayList<>()).add(block);
      }
      if (wide == null && coversNames(grid, header, block, row)) {
        wide = block;
      }
    }
    List<String> names = new ArrayList<>();
    for (Map.Entry<Integer, List<Block>> column : tall.entrySet()) {
      fillDown(grid, column.getKey(), column.getValue(), end, notes);
      names.add(grid.column(column.getKey()).text(header));
    }
    if (!names.isEmpty()) {
      notes.add(
          Note.info(
              "merged_rows",
              Subject.FILE,
              "Merged cells in "
                  + CellText.list(names, 10)
                  + " give their value to every row that they cover."));
    }
    if (wide != null) {
      notes.add(
          Note.warn(
              "merged_columns",
              Subject.FILE,
              "Cells are merged across columns, as in "
                  + wide
                  + ". Only the first column has the value. Unmerge them if the others should too."));
    }
  }

  /** A value merged over columns without names only makes room for itself. */
  private static boolean coversNames(CellGrid grid, int header, Block block, int row) {
    for (int column = block.left + 1;
        column <= Math.min(block.right, grid.columns() - 1);
        column++) {
      if (!grid.column(column).text(header).isEmpty()) {
        return !grid.column(block.left).before(row).next().missingValue();
      }
    }
    return false;
  }

  private static void fillDown(
      CellGrid grid, int column, List<Block> blocks, int end, Set<Note> notes) {
    blocks.sort(Comparator.comparingInt(Block::top));
    ColumnCells.Cursor cell = grid.restart(column).before(0);
    String shown = "";
    boolean number = false;
    Block hiding = null;
    int at = 0;
    for (int row = 0; row < grid.rows(); row++) {
      int line = grid.line(row);
      while (at < blocks.size() - 1 && blocks.get(at).bottom < line) {
        at++;
      }
      Block block = blocks.get(at);
      String own = cell.next().text();
      if (row >= end || line <= block.top || line > block.bottom) {
        shown = own;
        number = cell.storedNumber();
      } else if (hiding == null && !own.isEmpty() && !own.equals(shown)) {
        hiding = block;
      }
      grid.put(column, row, shown, number);
    }
    if (hiding != null) {
      notes.add(
          Note.warn(
              "merged_cell_hides_values",
              Subject.FILE,
              "The merged cell "
                  + hiding
                  + " hides other values. The one that it shows was read. Unmerge it to check."));
    }
  }
}
