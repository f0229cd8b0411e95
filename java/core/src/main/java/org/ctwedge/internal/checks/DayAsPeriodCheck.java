package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.table.Column;

/** Notices a count of days or weeks that stands in for the periods. */
final class DayAsPeriodCheck {
  private static final int MANY = 20;
  private static final int VERY_MANY = 60;

  private DayAsPeriodCheck() {}

  static void check(
      SortedTrial trial, TrialColumns given, ConditionGrid conditions, List<Note> notes) {
    Column column = given.period != null ? given.period : given.time;
    double[] time = given.period == null ? trial.rows().time() : null;
    if (column == null
        || (time == null && (given.time != null || conditions.periods < VERY_MANY))) {
      return;
    }
    boolean whole = time != null && Arrays.stream(time).allMatch(t -> t == Math.rint(t));
    int step = conditions.periods < MANY ? 0 : step(conditions);
    // A real period that is much shorter than a step would still have people in it.
    boolean sparse = conditions.cells() < 0.9 * conditions.held.length * conditions.periods;
    boolean days =
        whole
            ? step >= 4 || conditions.periods >= VERY_MANY
            : sparse && step >= (time == null ? 14 : 7) && scattered(conditions);
    if (days) {
      notes.add(
          Note.warn(
              "days_as_periods",
              Subject.CALENDAR,
              ("Column '%s' makes %s periods%s. If it counts days or weeks since the trial began, divide it by "
                      + "the length of a period and give it as the time, with no period column. If "
                      + "these are the periods meant, %s.")
                  .formatted(
                      column.name(),
                      conditions.periods,
                      step > 1 ? ", but clusters switch only about every " + step + " of them" : "",
                      time == null ? "nothing is wrong" : "give a period column")));
    } else if (whole
        && time != null
        && Arrays.stream(time).anyMatch(t -> t == 0)
        && Arrays.stream(time).anyMatch(t -> t == 1)) {
      notes.add(
          Note.warn(
              "periods_as_time",
              Subject.CALENDAR,
              ("Column '%s' is given as the time, so its values 0 and 1 both fall in "
                      + "period 1. If it numbers the periods, give it as the 'period'.")
                  .formatted(column.name())));
    }
  }

  /** Whether empty cells come one by one, as quiet days do, and not in a design's long blocks. */
  private static boolean scattered(ConditionGrid conditions) {
    int holes = 0;
    for (byte[] cluster : conditions.held) {
      for (int j = 1; j < cluster.length; j++) {
        holes += cluster[j] == 0 && cluster[j - 1] != 0 ? 1 : 0;
      }
    }
    return 15 * holes > conditions.held.length * conditions.periods;
  }

  /**
   * The usual distance between switches. Each lies between a cluster's last control period and its
   * first treated one, and the fewest periods that meet all those ranges are taken as the steps.
   */
  private static int step(ConditionGrid conditions) {
    List<int[]> ranges = new ArrayList<>();
    for (byte[] cluster : conditions.held) {
      int control = -1;
      for (int j = 0; j < cluster.length; j++) {
        if (cluster[j] == ConditionGrid.BOTH
            || (cluster[j] == ConditionGrid.TREATED && control >= 0)) {
          ranges.add(new int[] {cluster[j] == ConditionGrid.BOTH ? j : control + 1, j});
          break;
        }
        control = cluster[j] == ConditionGrid.CONTROL ? j : control;
      }
    }
    ranges.sort(Comparator.comparingInt(range -> range[1]));
    int steps = 0;
    int first = 0;
    int last = -1;
    for (int[] range : ranges) {
      if (range[0] > last) {
        last = range[1];
        first = steps++ == 0 ? last : first;
      }
    }
    return steps < 2
        ? (steps == 0 ? 0 : Math.min(first, conditions.periods - first))
        : Math.round((float) (last - first) / (steps - 1));
  }
}
