package org.ctwedge.recruitment;

import java.util.Arrays;
import org.ctwedge.internal.rows.Rows;

/**
 * Recruitment in each cluster-period, by cluster and then by period from 0. A position runs from 0
 * at the start of a period to 1 at its end.
 *
 * @param people 0 for an empty cell in a period when its stratum recruited, and otherwise NaN
 * @param position the mean position; NaN for an empty cell
 * @param spread the mean squared distance from mid-period; NaN for an empty cell
 */
record ClusterPeriodArrivals(double[][] people, double[][] position, double[][] spread) {
  static ClusterPeriodArrivals of(Rows rows, int[] stratum) {
    int first = rows.firstPeriod();
    int periods = rows.lastPeriod() - first + 1;
    ClusterPeriodArrivals cells =
        new ClusterPeriodArrivals(
            new double[rows.clusters()][periods],
            new double[rows.clusters()][periods],
            new double[rows.clusters()][periods]);
    boolean[][] open = new boolean[Arrays.stream(stratum).max().orElse(0) + 1][periods];
    double[] time = rows.times();
    for (int i = 0; i < rows.clusters(); i++) {
      double[] people = new double[periods];
      double[] sum = new double[periods];
      double[] squares = new double[periods];
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int j = rows.period()[s] - first;
        open[stratum[i]][j] = true;
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double fromMiddle = time[row] - rows.period()[s] + 0.5;
          people[j] += rows.weight(row);
          sum[j] += rows.weight(row) * fromMiddle;
          squares[j] += rows.weight(row) * fromMiddle * fromMiddle;
        }
      }
      cells.people[i] = people;
      Arrays.setAll(cells.position[i], j -> 0.5 + sum[j] / people[j]);
      Arrays.setAll(cells.spread[i], j -> squares[j] / people[j]);
    }
    for (int i = 0; i < rows.clusters(); i++) {
      for (int j = 0; j < periods; j++) {
        cells.people[i][j] = open[stratum[i]][j] ? cells.people[i][j] : Double.NaN;
      }
    }
    return cells;
  }
}
