package org.ctwedge.internal.checks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;

/** Notices means or totals that are fitted as single participants. */
final class SummaryChecks {
  private static final Pattern MEAN = Pattern.compile("(^|.*[^a-z])(mean|avg|average)($|[^a-z].*)");

  /** A mean of nine uniform times lies this far from mid-period; one person's lies 0.29 away. */
  private static final double AVERAGED = 0.1;

  private SummaryChecks() {}

  /** One row a cluster-period is one person only if something else in the data says so. */
  static void check(SortedTrial trial, List<UnusedColumn> unused, List<Note> notes) {
    Rows rows = trial.rows();
    String count = UnusedColumn.nameOf(unused, ColumnNameHint.COUNT);
    String spread = UnusedColumn.nameOf(unused, ColumnNameHint.SPREAD);
    boolean single = rows.spells() == rows.size();
    if (!single && (count == null || spread == null)) {
      return;
    }
    String outcome = trial.origin().outcome().name();
    boolean named = spread != null || MEAN.matcher(outcome.toLowerCase(Locale.ROOT)).matches();
    boolean fractions = Arrays.stream(rows.outcomes()).anyMatch(y -> y != Math.rint(y));
    if (Arrays.stream(rows.outcomes()).allMatch(y -> y == 0 || y == 1)) {
      return;
    }
    if (named || (fractions && (count != null || !individual(trial, unused)))) {
      notes.add(
          Note.warn(
              "rows_may_be_summaries",
              Subject.DATA,
              (single
                      ? "Every cluster-period has one row"
                      : "The data have the columns '" + count + "' and '" + spread + "'")
                  + ", so the rows may be summaries. They are fitted as single participants, and the ICC"
                  + " is then not the participants'. For means give 'count' and 'sd', and for"
                  + " proportions the events and their 'trials'."));
    } else if (unused.stream()
        .anyMatch(other -> other.hint() == ColumnNameHint.COUNT && distinct(trial, other) > 1)) {
      notes.add(
          Note.warn(
              "rows_may_be_summaries",
              Subject.DATA,
              ("Every cluster-period has one row, and column '%s' has no role, so the rows"
                      + " may be summaries of unequal size. If '%s' counts events, give '%s' as "
                      + "their 'trials' or their 'exposure'.")
                  .formatted(count, outcome, count)));
    }
  }

  /** Whether the rows have people's ids, or times that have not been averaged. */
  private static boolean individual(SortedTrial trial, List<UnusedColumn> unused) {
    Rows rows = trial.rows();
    if (rows.time() != null) {
      return !averaged(rows, rows.times());
    }
    for (UnusedColumn other : unused) {
      if (other.hint() == ColumnNameHint.PERSON && distinct(trial, other) > rows.clusters()) {
        return true;
      }
      if (other.hint() == ColumnNameHint.TIME) {
        double[] time = numbers(trial, other.column());
        boolean inPeriods = true;
        for (int k = 0; k < time.length; k++) {
          inPeriods &= time[k] >= rows.period()[k] - 1 && time[k] < rows.period()[k];
        }
        if (inPeriods
            ? !averaged(rows, time)
            : distinct(trial, other) > rows.lastPeriod() - rows.firstPeriod() + 1) {
          return true;
        }
      }
    }
    return false;
  }

  private static long distinct(SortedTrial trial, UnusedColumn column) {
    int[] codes = column.codes();
    return Arrays.stream(trial.source() == null ? new int[0] : trial.source())
        .map(row -> codes[row])
        .distinct()
        .count();
  }

  private static double[] numbers(SortedTrial trial, Column column) {
    double[] values = new double[trial.rows().size()];
    for (int k = 0; k < values.length; k++) {
      String text = column.text(trial.sourceRow(k));
      values[k] = RowErrors.looksNumeric(text) ? Double.parseDouble(text) : Double.NaN;
    }
    return values;
  }

  /** Each row is a spell here. Times exactly at mid-period were set there, and not averaged. */
  private static boolean averaged(Rows rows, double[] time) {
    double squares = 0;
    for (int k = 0; k < time.length; k++) {
      squares += Math.pow(time[k] - rows.period()[k] + 0.5, 2);
    }
    return squares > 0 && squares < AVERAGED * AVERAGED * time.length;
  }
}
