package org.ctwedge.diagnostic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.internal.rows.Rows;

/**
 * The rows of one cluster-period under one condition.
 *
 * @param from when it begins, in trial time
 * @param switched whether the cluster was last seen under the other condition
 */
record ClusterPeriodRows(
    int cluster,
    int period,
    boolean treated,
    int[] rows,
    double from,
    double to,
    boolean switched) {
  static List<ClusterPeriodRows> of(Rows rows) {
    List<ClusterPeriodRows> parts = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      int first = rows.clusterSpell()[i];
      int end;
      for (int s = first; s < rows.clusterSpell()[i + 1]; s = end) {
        int period = rows.period()[s];
        end = s + 1;
        while (end < rows.clusterSpell()[i + 1] && rows.period()[end] == period) {
          end++;
        }
        boolean treated = rows.treated()[s];
        boolean switched = s > first && parts.get(parts.size() - 1).treated != treated;
        double change = end == s + 1 ? period : change(rows, s + 1);
        parts.add(
            new ClusterPeriodRows(
                i, period, treated, rowsOf(rows, s, end), period - 1, change, switched));
        if (end > s + 1) {
          parts.add(
              new ClusterPeriodRows(
                  i, period, !treated, rowsOf(rows, s + 1, end), change, period, true));
        }
      }
    }
    return parts;
  }

  /** The spells of a cell alternate in condition. */
  private static int[] rowsOf(Rows rows, int firstSpell, int endSpell) {
    return IntStream.iterate(firstSpell, s -> s < endSpell, s -> s + 2)
        .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]))
        .toArray();
  }

  private static double change(Rows rows, int spell) {
    int row = rows.spellRow()[spell];
    double[] time = rows.time();
    return time == null ? rows.period()[spell] - 0.5 : (time[row - 1] + time[row]) / 2;
  }

  double sum(IntToDoubleFunction value) {
    return Arrays.stream(rows).mapToDouble(value).sum();
  }
}
