package org.ctwedge.internal.cox;

import java.util.Arrays;

/**
 * All that a partial likelihood is computed from.
 *
 * @param x each row's columns, one row after another
 * @param weight 0 for a row that is left out
 */
record CoxData(RiskSets sets, double[] x, int columns, double[] weight, double[] offset) {
  /** x'β for one row. */
  double times(int row, double[] beta) {
    double sum = 0;
    for (int c = 0; c < columns; c++) {
      sum += x[row * columns + c] * beta[c];
    }
    return sum;
  }

  /** The total weight of the events. */
  double events() {
    double events = 0;
    for (int row = 0; row < weight.length; row++) {
      events += sets.event()[row] ? weight[row] : 0;
    }
    return events;
  }

  CoxData with(RiskSets finer) {
    return new CoxData(finer, x, columns, weight, offset);
  }

  CoxData withoutRows(int from, int to) {
    double[] fewer = weight.clone();
    Arrays.fill(fewer, from, to, 0);
    return new CoxData(sets, x, columns, fewer, offset);
  }

  CoxData withColumns(int[] kept) {
    double[] fewer = new double[weight.length * kept.length];
    Arrays.setAll(fewer, k -> x[k / kept.length * columns + kept[k % kept.length]]);
    return new CoxData(sets, fewer, kept.length, weight, offset);
  }
}
