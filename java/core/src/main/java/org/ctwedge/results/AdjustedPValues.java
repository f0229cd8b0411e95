package org.ctwedge.results;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/** P-values that keep the familywise type I error rate. An outcome without a test still counts. */
final class AdjustedPValues {
  /** Mirror-image allocations tie with the real one, up to the optimiser's accuracy. */
  private static final double TIE = 1e-5;

  private AdjustedPValues() {}

  static double[] bonferroni(double[] p) {
    return Arrays.stream(p).map(value -> Math.min(1, p.length * value)).toArray();
  }

  static double[] holm(double[] p) {
    int[] order = ascending(p);
    double[] adjusted = new double[p.length];
    double most = 0;
    for (int rank = 0; rank < p.length; rank++) {
      most = Math.max(most, Math.min(1, (p.length - rank) * p[order[rank]]));
      adjusted[order[rank]] = most;
    }
    return adjusted;
  }

  /** NaN comes last. */
  private static int[] ascending(double[] values) {
    return IntStream.range(0, values.length)
        .boxed()
        .sorted(Comparator.comparingDouble(k -> values[k]))
        .mapToInt(k -> k)
        .toArray();
  }

  /**
   * Each statistic is compared with the largest of those that are no larger in the real trial.
   *
   * @param statistics by outcome and allocation, the real one first. Large values speak against the
   *     null hypothesis, and an allocation without a value counts against rejection.
   */
  static double[] romanoWolf(double[][] statistics) {
    int allocations = statistics[0].length;
    int[] order = ascending(Arrays.stream(statistics).mapToDouble(own -> own[0]).toArray());
    double[] largest = new double[allocations];
    Arrays.fill(largest, Double.NEGATIVE_INFINITY);
    double[] adjusted = new double[order.length];
    for (int outcome : order) {
      double[] own = statistics[outcome];
      Arrays.setAll(largest, k -> Math.max(largest[k], own[k]));
      double threshold = own[0] - TIE * Math.abs(own[0]);
      adjusted[outcome] =
          (double) Arrays.stream(largest).filter(value -> !(value < threshold)).count()
              / allocations;
    }
    for (int rank = order.length - 2; rank >= 0; rank--) {
      adjusted[order[rank]] = Math.max(adjusted[order[rank]], adjusted[order[rank + 1]]);
    }
    return adjusted;
  }
}
