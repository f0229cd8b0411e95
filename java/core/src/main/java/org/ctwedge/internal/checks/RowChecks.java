package org.ctwedge.internal.checks;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Given;
import org.ctwedge.internal.rows.Problems;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.table.Column;
import org.jspecify.annotations.Nullable;

/** Whether each row is one person, seen once. */
final class RowChecks {
  private static final Pattern MEAN = Pattern.compile("(^|.*[^a-z])(mean|avg|average)($|[^a-z].*)");

  /** A mean of nine uniform times lies this far from mid-period; one person's lies 0.29 away. */
  private static final double AVERAGED = 0.1;

  private RowChecks() {}

  static void check(Sorted trial, Given given, List<Unused> unused, List<Note> notes) {
    for (Unused id : unused) {
      if (given.sd == null && id.hint() == Hint.PERSON && noteRepeats(trial, id, notes)) {
        break;
      }
    }
    if (trial.rows().count() == null && trial.rows().offset() == null) {
      noteSummaries(trial, unused, notes);
    }
  }

  private static boolean noteRepeats(Sorted trial, Unused id, List<Note> notes) {
    Rows rows = trial.rows();
    int[] codes = id.codes();
    int[] latest = new int[codes.length + 1];
    Arrays.fill(latest, -1);
    int[] period = new int[latest.length];
    int people = 0;
    int again = 0;
    int together = 0;
    int[] example = null;
    for (int i = 0; i < rows.clusters(); i++) {
      int first = rows.firstRow(i);
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {
          int code = codes[trial.sourceRow(k)];
          if (code < 0) {
            continue;
          }
          if (latest[code] < first) {
            people++;
          } else {
            again++;
            together += period[code] == rows.period()[s] ? 1 : 0;
            example = example != null ? example : new int[] {latest[code], k};
          }
          latest[code] = k;
          period[code] = rows.period()[s];
        }
      }
    }
    // An id of clusters, periods or staff has few values, or many rows in each cluster-period.
    int visits = people + again - together;
    if (example == null || people < 2 * rows.clusters() || together > 4 * visits) {
      return false;
    }
    Problems problems = trial.origin().problems();
    notes.add(
        new Note(
            20 * again >= rows.size(),
            ("Column '%s' repeats within a cluster in %s of %s rows, as in rows %s and %s."
                    + " They are fitted as different people. If they are the same people seen "
                    + "again, give '%s' as the 'person'.")
                .formatted(
                    id.name(),
                    again,
                    rows.size(),
                    problems.number(trial.sourceRow(example[0])),
                    problems.number(trial.sourceRow(example[1])),
                    id.name())));
    return true;
  }

  /** One row a cluster-period is one person only if something else in the data says so. */
  private static void noteSummaries(Sorted trial, List<Unused> unused, List<Note> notes) {
    Rows rows = trial.rows();
    String count = named(unused, Hint.COUNT);
    String spread = named(unused, Hint.SPREAD);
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
              (single
                      ? "Every cluster-period has one row"
                      : "The data have the columns '" + count + "' and '" + spread + "'")
                  + ", so the rows may be summaries. They are fitted as single people, and the ICC"
                  + " is then not the people's. For means give 'count' and 'sd', and for"
                  + " proportions the events and their 'trials'."));
    } else if (unused.stream()
        .anyMatch(other -> other.hint() == Hint.COUNT && distinct(trial, other) > 1)) {
      notes.add(
          Note.warn(
              ("Every cluster-period has one row, and column '%s' has no role, so the rows"
                      + " may be summaries of unequal size. If '%s' counts events, give '%s' as "
                      + "their 'trials' or their 'exposure'.")
                  .formatted(count, outcome, count)));
    }
  }

  private static @Nullable String named(List<Unused> unused, Hint hint) {
    return unused.stream()
        .filter(column -> column.hint() == hint)
        .map(Unused::name)
        .findFirst()
        .orElse(null);
  }

  /** Whether the rows have people's ids, or times that have not been averaged. */
  private static boolean individual(Sorted trial, List<Unused> unused) {
    Rows rows = trial.rows();
    if (rows.time() != null) {
      return !averaged(rows, rows.times());
    }
    for (Unused other : unused) {
      if (other.hint() == Hint.PERSON && distinct(trial, other) > rows.clusters()) {
        return true;
      }
      if (other.hint() == Hint.TIME) {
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

  private static long distinct(Sorted trial, Unused column) {
    int[] codes = column.codes();
    return Arrays.stream(trial.source() == null ? new int[0] : trial.source())
        .map(row -> codes[row])
        .distinct()
        .count();
  }

  private static double[] numbers(Sorted trial, Column column) {
    double[] values = new double[trial.rows().size()];
    for (int k = 0; k < values.length; k++) {
      String text = column.text(trial.sourceRow(k));
      values[k] = Problems.looksNumeric(text) ? Double.parseDouble(text) : Double.NaN;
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
