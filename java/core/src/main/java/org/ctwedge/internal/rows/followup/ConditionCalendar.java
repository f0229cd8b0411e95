package org.ctwedge.internal.rows.followup;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.ctwedge.internal.rows.Rows;

/**
 * One cluster's periods and changes of condition, on the clock that follow-up runs by. The last
 * period goes on for as long as anybody is followed.
 *
 * @param first the number of the first period
 * @param edges the moments at which the periods begin, and at which the last one ends
 * @param changes the moments at which the condition changes, in rising order
 */
record ConditionCalendar(int first, double[] edges, double[] changes) {
  /** A date stands for its noon, and comes back from a trial time with rounding error. */
  private static final double GRID = 86_400_000;

  /** Reads the changes from the conditions of those whom the cluster recruited. */
  static ConditionCalendar of(
      Rows rows, int cluster, int first, double[] edges, boolean wholeDays) {
    ConditionCalendar periods = new ConditionCalendar(first, edges, new double[0]);
    DoubleStream.Builder changes = DoubleStream.builder();
    int start = rows.start()[cluster];
    int last = rows.clusterSpell()[cluster + 1] - 1;
    for (int s = rows.clusterSpell()[cluster] + 1; s <= last; s++) {
      if (rows.treated()[s] == rows.treated()[s - 1]) {
        continue;
      }
      int j = rows.period()[s];
      int before = rows.period()[s - 1];
      if (j > before) {
        changes.add(edges[(start > before && start < j ? start : j) - first]);
      } else {
        double moment = periods.moment(j, rows.times()[rows.spellRow()[s]]);
        double previous = periods.moment(j, rows.times()[rows.spellRow()[s] - 1]);
        changes.add(wholeDays && Math.floor(moment) > previous ? Math.floor(moment) : moment);
      }
    }
    // The cluster may have started when it no longer recruited anybody who is analysed.
    if (!rows.treated()[last] && start > rows.period()[last] && start < first + edges.length) {
      changes.add(edges[start - first]);
    }
    return new ConditionCalendar(first, edges, changes.build().toArray());
  }

  /** The moment of a trial time within a period. */
  double moment(int period, double time) {
    int j = period - first;
    double since = (time - (period - 1)) * (edges[j + 1] - edges[j]);
    return edges[j] + Math.rint(since * GRID) / GRID;
  }

  /** The trial time of a moment within a period, which stops at the end of the last. */
  double time(int period, double moment) {
    int j = period - first;
    double length = edges[j + 1] - edges[j];
    return period - 1 + (length > 0 ? Math.min(1, (moment - edges[j]) / length) : 0.5);
  }

  /** When a period gives way to the next, which the last never does. */
  double end(int period) {
    int next = period - first + 1;
    return next < edges.length - 1 ? edges[next] : Double.POSITIVE_INFINITY;
  }

  /** The first change of condition that somebody recruited at a moment lives through. */
  int firstChange(double moment, boolean treated, boolean treatedAtFirst) {
    int k = Arrays.binarySearch(changes, moment);
    k = k < 0 ? -k - 1 : k;
    // Participants of both conditions may share the moment of a change.
    while (k < changes.length && (treatedAtFirst == (k % 2 == 0)) != treated) {
      k++;
    }
    return k;
  }

  double change(int k) {
    return k < changes.length ? changes[k] : Double.POSITIVE_INFINITY;
  }
}
