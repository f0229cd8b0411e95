package org.ctwedge.io.read;

import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;

/** Finds the totals and notes below a table. A row in doubt stays data, or is an error. */
final class Footer {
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

  private final Grid grid;
  private final int first;

  private Footer(Grid grid, int first) {
    this.grid = grid;
    this.first = first;
  }

  /** The grid row after the last row of data, which starts at {@code first}. */
  static int find(Grid grid, int first, Set<Note> notes) {
    Footer footer = new Footer(grid, first);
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
              "Skipped "
                  + grid.describe(row)
                  + ", a "
                  + (note ? "note" : "total")
                  + " below the table."));
    }
    footer.warnOfSubtotals(end, notes);
    return end;
  }

  private boolean isNote(int row) {
    List<String> cells = grid.filled(row);
    String text = cells.get(0);
    int column = leadingColumn(row);
    if (column != leadingColumn(first - 1) && column != 0) {
      return false;
    }
    boolean marked = false;
    for (String start : NOTE_STARTS) {
      marked |= text.regionMatches(true, 0, start, 0, start.length());
    }
    if (Header.hasValue(cells)) {
      return false;
    }
    // Commas split a note into cells, but not into as many as the table has.
    boolean prose =
        cells.size() == 1
            ? marked || text.split(" ", -1).length >= 3 || isSetApart(row)
            : marked && grid.width(row) != grid.width(first);
    return prose && !occursAbove(text, column, row);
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
    return isTotal(label) && !occursAbove(label, column, row);
  }

  private static boolean isTotal(String label) {
    return TOTALS.contains(Text.key(label.replace(":", "")));
  }

  private boolean summarises(int row, int end) {
    if (!Header.hasValue(grid.filled(row))
        || Header.holdsValues(grid, leadingColumn(row), first, end)) {
      return true;
    }
    String label = Text.key(grid.filled(row).get(0));
    boolean mean =
        label.startsWith("mean") || label.startsWith("average") || label.startsWith("overall");
    for (int column = 0; column < grid.columns(); column++) {
      if (matches(column, row, end, '.', mean) || matches(column, row, end, ',', mean)) {
        return true;
      }
    }
    return false;
  }

  private boolean matches(int column, int row, int end, char mark, boolean mean) {
    NumberParser parser = new NumberParser(mark);
    double shown = parser.parse(grid.column(column).before(row).next());
    if (Double.isNaN(shown) || shown == 0) {
      return false;
    }
    double sum = 0;
    int count = 0;
    Cells.Cursor cell = grid.column(column).before(first);
    for (int at = first; at < end; at++) {
      double value = parser.parse(cell.next());
      if (!Double.isNaN(value)) {
        sum += value;
        count++;
      }
    }
    // The summary may be rounded.
    return Math.abs(shown - (mean ? sum / count : sum)) <= 0.005 * (1 + Math.abs(shown))
        || shown == end - first;
  }

  private void warnOfSubtotals(int end, Set<Note> notes) {
    Cells.Cursor cell = grid.column(leadingColumn(first - 1)).before(first);
    for (int row = first; row < end; row++) {
      int length = cell.next().end - cell.start;
      // Most rows end in another letter, and need no string.
      if (length >= 5
          && (cell.bytes[cell.end - 1] | ' ') == 'l'
          && cell.text().toLowerCase(Locale.ROOT).endsWith("total")) {
        notes.add(
            Note.warn(
                "Read "
                    + grid.describe(row)
                    + " as data. If it is a total, delete it and any rows like it."));
        return;
      }
    }
  }

  /** Whether a cell above starts with the text, as in a row that is cut off or nearly empty. */
  private boolean occursAbove(String text, int column, int row) {
    byte[] wanted = text.getBytes(StandardCharsets.UTF_8);
    Cells.Cursor cell = grid.column(column).before(first);
    for (int at = first; at < row; at++) {
      if (cell.next().end - cell.start >= wanted.length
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
