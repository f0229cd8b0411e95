package org.ctwedge.internal.rows.calendar;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.PeriodDates;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Dates;
import org.jspecify.annotations.Nullable;

/**
 * The moments, in days, at which consecutive periods begin, and at which the last one ends.
 *
 * @param first the number of the first period
 */
record PeriodBoundaries(int first, double[] edges) {
  private static final double STRAY_LENGTH = 3;

  /** What boundaries are inferred from: each row's moment and period, and how to blame a row. */
  record Evidence(Dates dates, double[] moment, int[] period, RowErrors problems) {}

  /** Each period starts on its earliest date among the given rows. */
  static PeriodBoundaries infer(Evidence data, int[] rows, boolean common) {
    int first = Integer.MAX_VALUE;
    int last = Integer.MIN_VALUE;
    for (int row : rows) {
      first = Math.min(first, data.period[row]);
      last = Math.max(last, data.period[row]);
    }
    int count = last - first + 1;
    double[] low = new double[count];
    double[] high = new double[count];
    Arrays.fill(low, Double.POSITIVE_INFINITY);
    Arrays.fill(high, Double.NEGATIVE_INFINITY);
    for (int row : rows) {
      int j = data.period[row] - first;
      if (data.moment[row] < low[j]) {
        low[j] = data.moment[row];
      }
      if (data.moment[row] > high[j]) {
        high[j] = data.moment[row];
      }
    }
    double[] edges = new double[count + 1];
    edges[0] = Math.floor(low[0]);
    int previous = 0;
    for (int j = 1; j < count; j++) {
      if (Double.isInfinite(low[j])) {
        continue;
      }
      if (high[previous] > low[j]) {
        throw overlap(data, rows, previous + first, j + first, common);
      }
      // Two periods may share a day; the later one then starts within it.
      edges[j] = Math.floor(low[j]) > high[previous] ? Math.floor(low[j]) : low[j];
      double end = Math.min(Math.floor(high[previous]) + 1, edges[j]);
      for (int empty = previous + 1; empty < j; empty++) {
        edges[empty] = end + (edges[j] - end) * (empty - previous - 1) / (j - previous - 1);
      }
      previous = j;
    }
    edges[count] = Math.floor(high[count - 1]) + 1;
    PeriodBoundaries found = new PeriodBoundaries(first, edges);
    found.refuseStray(data, rows, 0);
    found.refuseStray(data, rows, count - 1);
    return found;
  }

  /** The user's starts. The last period runs to the last date, and for at least {@code days}. */
  static PeriodBoundaries given(
      double[] starts, int first, double days, Evidence data, int[] rows) {
    double[] edges = Arrays.copyOf(starts, starts.length + 1);
    double last = Arrays.stream(rows).mapToDouble(row -> data.moment[row]).max().orElseThrow();
    edges[starts.length] = Math.floor(Math.max(last, starts[starts.length - 1])) + 1;
    edges[starts.length] = Math.max(edges[starts.length], starts[starts.length - 1] + days);
    PeriodBoundaries given = new PeriodBoundaries(first, edges);
    given.refuseStray(data, rows, starts.length - 1);
    return given;
  }

  int count() {
    return edges.length - 1;
  }

  /** The period that holds a moment, or one less than the first if it is earlier than all. */
  int periodOf(double moment) {
    int found = Arrays.binarySearch(edges, moment);
    return first + (found >= 0 ? found : -found - 2);
  }

  PeriodDates span(@Nullable String cluster, int period) {
    return new PeriodDates(cluster, period, edges[period - first], edges[period - first + 1]);
  }

  /** A mistyped year in the first or last period overlaps nothing, but stretches that period. */
  private void refuseStray(Evidence data, int[] rows, int j) {
    if (count() < 2) {
      return;
    }
    double usual = 0;
    for (int k = 0; k < count(); k++) {
      boolean otherEnd = count() > 2 && (k == 0 || k == count() - 1);
      usual = k == j || otherEnd ? usual : Math.max(usual, edges[k + 1] - edges[k]);
    }
    if (edges[j + 1] - edges[j] <= STRAY_LENGTH * usual) {
      return;
    }
    double[] inside =
        Arrays.stream(rows)
            .mapToDouble(row -> data.moment[row])
            .filter(moment -> moment >= edges[j] && moment < edges[j + 1])
            .sorted()
            .toArray();
    for (int k = 1; k < inside.length; k++) {
      if (inside[k] - inside[k - 1] > 2 * usual) {
        double stray = j == 0 ? inside[0] : inside[inside.length - 1];
        int row =
            Arrays.stream(rows).filter(r -> data.moment[r] == stray).findFirst().orElseThrow();
        throw data.problems.at(
            data.dates,
            row,
            "far from the other dates of period "
                + (j + first)
                + ". Correct it, or give"
                + " 'period starts' with one more date for the day after the trial's end.");
      }
    }
  }

  /** Blames the side with fewer rows in the overlap, since one mistyped date outvotes no one. */
  private static InputException overlap(
      Evidence data, int[] rows, int early, int late, boolean common) {
    int latest = -1;
    int earliest = -1;
    for (int row : rows) {
      if (data.period[row] == early && (latest < 0 || data.moment[row] > data.moment[latest])) {
        latest = row;
      }
      if (data.period[row] == late && (earliest < 0 || data.moment[row] < data.moment[earliest])) {
        earliest = row;
      }
    }
    int tooLate = 0;
    int tooEarly = 0;
    for (int row : rows) {
      tooLate += data.period[row] == early && data.moment[row] > data.moment[earliest] ? 1 : 0;
      tooEarly += data.period[row] == late && data.moment[row] < data.moment[latest] ? 1 : 0;
    }
    int blamed = tooLate <= tooEarly ? latest : earliest;
    int other = blamed == latest ? earliest : latest;
    return data.problems.at(
        data.dates,
        blamed,
        "which is outside its period, "
            + data.period[blamed]
            + ": period "
            + data.period[other]
            + " has "
            + data.dates.text(other)
            + " in row "
            + data.problems.number(other)
            + ". Correct the date or the period."
            + (common
                ? " If each cluster counts periods from its own start, set the option 'calendar'"
                    + " to 'cluster', and give 'cluster start' and 'period length'."
                : ""));
  }
}
