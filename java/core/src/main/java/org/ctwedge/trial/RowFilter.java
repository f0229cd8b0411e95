package org.ctwedge.trial;

import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** The one place where rows are left out. */
final class RowFilter {
  private final boolean[] dropped;
  private final StringJoiner reasons = new StringJoiner(", ");

  RowFilter(int rows) {
    dropped = new boolean[rows];
  }

  void requirePresent(@Nullable Column column) {
    if (column == null) {
      return;
    }
    int missing = 0;
    // The split keeps the usual call monomorphic, which makes it several times faster.
    Numbers numbers = column instanceof Numbers values ? values : null;
    for (int row = 0; row < dropped.length; row++) {
      if (numbers != null ? numbers.missing(row) : column.missing(row)) {
        dropped[row] = true;
        missing++;
      }
    }
    if (missing > 0) {
      reasons.add(missing + " missing '" + column.name() + "'");
    }
  }

  /** A summary of nobody is no row, and a summary of one person needs no standard deviation. */
  void requireSummaries(Numbers count, Numbers sd, Problems problems) {
    int empty = 0;
    for (int row = 0; row < dropped.length; row++) {
      double n = count.get(row);
      if (n < 0 || (!count.missing(row) && n != Math.rint(n))) {
        throw problems.at(count, row, "but a count is a whole number from 0. Correct it.");
      }
      if (sd.get(row) < 0 || (n > 1 && sd.missing(row) && !dropped[row])) {
        throw problems.at(
            sd, row, "but a summary of several people needs a standard deviation of 0 or more.");
      }
      if (n == 0) {
        dropped[row] = true;
        empty++;
      }
    }
    if (empty > 0) {
      reasons.add(empty + " with a '" + count.name() + "' of 0");
    }
  }

  int[] kept(List<Note> notes) {
    int[] kept = new int[dropped.length];
    int count = 0;
    for (int row = 0; row < dropped.length; row++) {
      if (!dropped[row]) {
        kept[count++] = row;
      }
    }
    if (count == 0) {
      throw new InputException(
          dropped.length == 0
              ? "The data have no rows. Check the file or the subset."
              : "No complete row is left: " + reasons + ". Check these columns.");
    }
    if (count == dropped.length) {
      return kept;
    }
    notes.add(
        Note.info(
            (dropped.length - count)
                + " of "
                + dropped.length
                + " rows are left out: "
                + reasons
                + "."));
    return Arrays.copyOf(kept, count);
  }
}
