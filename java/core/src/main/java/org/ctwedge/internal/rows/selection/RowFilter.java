package org.ctwedge.internal.rows.selection;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Column;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** The one place where rows are left out. It remembers each row's first reason. */
public final class RowFilter {
  private final int[] reason;
  private final List<String> reasons = new ArrayList<>(List.of("used"));
  private final StringJoiner counts = new StringJoiner(", ");
  private final boolean @Nullable [] excluded;
  private boolean overlap;

  /** Starts with the user's own filters. */
  public RowFilter(int rows, List<Flags> subsets) {
    reason = new int[rows];
    for (Flags subset : subsets) {
      drop(row -> !subset.missing(row) && !subset.get(row), "not in '" + subset.name() + "'");
      drop(subset::missing, "with '" + subset.name() + "' unknown");
    }
    excluded = subsets.isEmpty() ? null : new boolean[rows];
    int left = 0;
    for (int row = 0; excluded != null && row < rows; row++) {
      excluded[row] = reason[row] > 0;
      left += excluded[row] ? 0 : 1;
    }
    if (excluded != null && rows > 0 && left == 0) {
      throw new InputException(
          "The filter leaves no rows: " + counts + ". Check it against the column's values.");
    }
  }

  /** The rows that the user's own filters leave out; null if there are no filters. */
  public boolean @Nullable [] excluded() {
    return excluded;
  }

  public boolean keeps(int row) {
    return reason[row] == 0;
  }

  /** Why a row was left out, as a place among {@link #reasons}; 0 if it is used. */
  public int reason(int row) {
    return reason[row];
  }

  public List<String> reasons() {
    return reasons;
  }

  public void requirePresent(@Nullable Column column) {
    if (column == null) {
      return;
    }
    // The split keeps the usual call monomorphic, which makes it several times faster.
    Numbers numbers = column instanceof Numbers values ? values : null;
    for (int row = 0; row < reason.length; row++) {
      if (numbers != null ? numbers.missing(row) : column.missing(row)) {
        drop(column::missing, "missing '" + column.name() + "'");
        return;
      }
    }
  }

  /** Returns how many rows it concerns. */
  public int drop(IntPredicate test, String why) {
    // A column may have two roles, and its rows are counted once.
    boolean again = reasons.contains(why);
    int count = 0;
    for (int row = 0; row < reason.length; row++) {
      if (test.test(row) && (excluded == null || !excluded[row]) && !(again && reason[row] > 0)) {
        overlap |= reason[row] > 0;
        reason[row] = reason[row] > 0 ? reason[row] : reasons.size();
        count++;
      }
    }
    if (count > 0) {
      reasons.add(why);
      counts.add(count + " " + why);
    }
    return count;
  }

  /** {@code expected} rows may be left out without a note. */
  public int[] kept(int expected, List<Note> notes) {
    int[] kept = new int[reason.length];
    int count = 0;
    for (int row = 0; row < reason.length; row++) {
      if (reason[row] == 0) {
        kept[count++] = row;
      }
    }
    if (count == 0) {
      throw new InputException(
          reason.length == 0
              ? "The data have no rows. Check the file or the subset."
              : "No complete row is left: " + counts + ". Check these columns.");
    }
    if (count == reason.length) {
      return kept;
    }
    int left = reason.length - count;
    int chosen = 0;
    for (int row = 0; excluded != null && row < excluded.length; row++) {
      chosen += excluded[row] ? 1 : 0;
    }
    if (left > expected) {
      // Losing most rows to missing values is seldom meant.
      String code = left - expected > chosen ? "rows_missing" : "rows_filtered";
      String text =
          left
              + " of "
              + reason.length
              + " rows are left out: "
              + counts
              + "."
              + (overlap ? " A row with several reasons is counted under each." : "");
      notes.add(
          (left - expected - chosen > count
                  ? Note.warn(code, Subject.DATA, text)
                  : Note.info(code, Subject.DATA, text))
              .forReader());
    }
    return Arrays.copyOf(kept, count);
  }
}
