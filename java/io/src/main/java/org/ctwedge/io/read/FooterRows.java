package org.ctwedge.io.read;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;

/** Finds the totals and notes below a table. A row in doubt stays data, or is an error. */
final class FooterRows {
  private static final int MOST_ROWS = 30;
  private static final Set<String> TOTALS =
      Set.of(
          "total",
          "totals",
          "grand total",
          "subtotal",
          "sum",
          "mean",
          "average",
          "overall",
          "gesamt",
          "summe",
          "totaal",
          "totale");
  private static final List<String> NOTE_STARTS =
      List.of("#", "*", "†", "```", "note:", "notes:", "source:", "exported", "generated");

  private final CellGrid grid;
  private final int header;
  private final int first;

  private FooterRows(CellGrid grid, int header, int first) {
    this.header = header;
    this.grid = grid;
    this.first = first;
  }

  /** The grid row after the last row of data, which starts at {@code first}. */
  static int find(CellGrid grid, int header, int first, Set<Note> notes) {
    FooterRows footer = new FooterRows(grid, header, first);
    int end = grid.rows();
    while (end - 1 > first
        && grid.rows() - end < MOST_ROWS
        && grid.columns() > 1
        && (footer.isNote(end - 1) || footer.mayBeTotal(end - 1))) {
      end--;
    }
    for (int row = end; row < grid.rows(); row++) {
      boolean note = footer.isNote(row);
      if (!note && !footer.summarises(row, end)) {
        throw new InputException(
            "Cannot tell whether "
                + grid.describe(row)
                + " is data: it is labelled as a summary, but matches no column's sum, mean or count. Delete the row, or change its label if it is data.");
      }
      notes.add(
          Note.info(
              "footer_skipped",
              Subject.FILE,
              "Skipped "
                  + grid.describe(row)
                  + ", a "
                  + (note ? "note" : "total")
                  + " below the table."));
    }
    footer.refuseUnlabelledTotal(end - 1);
    footer.warnOfSubtotals(end, notes);
    return end;
  }

  private boolean isNote(int row) {
    List<String> cells = grid.filled(row);
    String text = cells.get(0);
    int column = leadingColumn(row);
    if (column != leadingColumn(header) && column != 0) {
      return false;
    }
    boolean marked = false;
    for (String start : NOTE_STARTS) {
      marked |= text.regionMatches(true, 0, start, 0, start.length());
    }
    if (HeaderRow.hasValue(cells)) {
      return false;
    }
    // Commas split a note into cells, but not into as many as the table has.
    boolean prose =
        cells.size() == 1
            ? marked || text.split(" ", -1).length >= 3 || isSetApart(row)
            : marked && grid.width(row) != grid.width(first);
    return prose && !occursAbove(text, column, row, true);
  }

  /** Whether an empty row lies between the table and a run of one-cell rows. */
  private boolean isSetApart(int row) {
    for (int at = row; at > Math.max(first, row - MOST_ROWS) && grid.filled(at).size() == 1; at--) {
      if (grid.line(at) > grid.line(at - 1) + 1) {
        return true;
      }
    }
    return false;
  }

  private boolean mayBeTotal(int row) {
    int column = leadingColumn(row);
    String label = grid.column(column).text(row);
    return isTotal(label) && !occursAbove(label, column, row, false);
  }

  private static boolean isTotal(String label) {
    return TOTALS.contains(CellText.key(label.replace(":", "")));
  }

  private boolean summarises(int row, int end) {
    if (!HeaderRow.hasValue(grid.filled(row))
        || HeaderRow.holdsValues(grid, leadingColumn(row), first, end)) {
      return true;
    }
    String label = CellText.key(grid.filled(row).get(0));
    boolean mean =
        label.startsWith("mean") || label.startsWith("average") || label.startsWith("overall");
    for (int column = 0; column < grid.columns(); column++) {
      if (ColumnTotals.matches(above(column, end), row, mean)) {
        return true;
      }
    }
    return false;
  }

  /** A last row with a new label, or none, that adds up a column is a total by another name. */
  private void refuseUnlabelledTotal(int row) {
    int leading = leadingColumn(header);
    String label = grid.column(leading).text(row);
    if (CellText.isValue(label) || (!label.isEmpty() && occursAbove(label, leading, row, false))) {
      return;
    }
    for (int column = 0; column < grid.columns(); column++) {
      if (ColumnTotals.isExactSum(above(column, row))) {
        throw new InputException(
            "Cannot tell whether "
                + grid.describe(row)
                + " is data: it holds the sum of column "
                + CellText.quote(grid.column(column).text(header))
                + ". Delete the row, or move it up if it is data.");
      }
    }
  }

  private RawColumn above(int column, int end) {
    return new RawColumn("", grid, column, first, end - first);
  }

  private void warnOfSubtotals(int end, Set<Note> notes) {
    ColumnCells.Cursor cell = grid.column(leadingColumn(header)).before(first);
    for (int row = first; row < end; row++) {
      int length = cell.next().end - cell.start;
      // Most rows end in another letter, and need no string.
      if (length >= 5
          && (cell.bytes[cell.end - 1] | ' ') == 'l'
          && cell.text().toLowerCase(Locale.ROOT).endsWith("total")) {
        notes.add(
            Note.warn(
                "possible_subtotal",
                Subject.FILE,
                "Read "
                    + grid.describe(row)
                    + " as data. If it is a total, delete it and any rows like it."));
        return;
      }
    }
  }

  /** Whether a data cell above is the text or, for a row that may be cut off, starts with it. */
  private boolean occursAbove(String text, int column, int row, boolean cutOff) {
    byte[] wanted = text.getBytes(StandardCharsets.UTF_8);
    ColumnCells.Cursor cell = grid.column(column).before(first);
    for (int at = first; at < row; at++) {
      int surplus = cell.next().end - cell.start - wanted.length;
      if ((cutOff ? surplus >= 0 : surplus == 0)
          && Arrays.equals(
              cell.bytes, cell.start, cell.start + wanted.length, wanted, 0, wanted.length)
          && grid.filled(at).size() > 1) {
        return true;
      }
    }
    return false;
  }

  private int leadingColumn(int row) {
    int column = 0;
    while (grid.column(column).before(row).next().blank()) {
      column++;
    }
    return column;
  }
}
