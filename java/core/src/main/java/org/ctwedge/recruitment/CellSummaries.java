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
record CellSummaries(double[][] people, double[][] position, double[][] spread) {
  static CellSummaries of(Rows rows, int[] stratum) {
    int first = rows.firstPeriod();
    int periods = rows.lastPeriod() - first + 1;
    CellSummaries cells =
        new CellSummaries(empty(rows, periods), empty(rows, periods), empty(rows, periods));
    boolean[][] open = new boolean[Arrays.stream(stratum).max().orElse(0) + 1][periods];
    double[] time = rows.times();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        double sum = 0;
        double squares = 0;
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double fromMiddle = time[row] - rows.period()[s] + 0.5;
          sum += fromMiddle;
          squares += fromMiddle * fromMiddle;
        }
        int j = rows.period()[s] - first;
        cells.people[i][j] = rows.spellRow()[s + 1] - rows.spellRow()[s];
        cells.position[i][j] = 0.5 + sum / cells.people[i][j];
        cells.spread[i][j] = squares / cells.people[i][j];
        open[stratum[i]][j] = true;
      }
    }
    for (int i = 0; i < rows.clusters(); i++) {
      for (int j = 0; j < periods; j++) {
        if (open[stratum[i]][j] && Double.isNaN(cells.people[i][j])) {
          cells.people[i][j] = 0;
        }
      }
    }
    return cells;
  }

  private static double[][] empty(Rows rows, int periods) {
    double[][] values = new double[rows.clusters()][periods];
    for (double[] cluster : values) {
      Arrays.fill(cluster, Double.NaN);
    }
    return values;
  }
}
