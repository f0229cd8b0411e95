package org.ctwedge.inference;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;

/**
 * How far a share of the participants under one condition can differ from the rest: at worst they
 * are those with the lowest outcomes, or those with the highest.
 */
final class TrimmedOutcomes {
  private TrimmedOutcomes() {}

  /**
   * The least and the greatest difference between the mean of that share and the mean of the rest.
   * They are NaN for means with standard deviations, which hide the outcomes.
   */
  static double[] differences(FittedModel fit, boolean treated, double share) {
    Rows rows = fit.rows();
    boolean binary = fit.model().family().binary();
    if (share == 0 || (rows.count() != null && !binary)) {
      return new double[] {Double.NaN, Double.NaN};
    }
    int[] own =
        IntStream.range(0, rows.spells())
            .filter(s -> rows.treated()[s] == treated)
            .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]))
            .toArray();
    double[] y = rows.outcomes();
    double[] weights =
        Arrays.stream(own).mapToDouble(k -> Standardisation.denominator(fit, k)).toArray();
    double[] values = new double[own.length];
    Arrays.setAll(values, k -> y[own[k]] * rows.weight(own[k]) / weights[k]);
    double total = Arrays.stream(weights).sum();
    double sum = IntStream.range(0, own.length).mapToDouble(k -> weights[k] * values[k]).sum();
    double[][] rising =
        binary ? new double[][] {{0, 1}, {total - sum, sum}} : sorted(values, weights);
    double lowest = sumOfLowest(rising, share * total);
    double highest = sum - sumOfLowest(rising, (1 - share) * total);
    return Arrays.stream(new double[] {lowest, highest})
        .map(part -> (part / share - (sum - part) / (1 - share)) / total)
        .toArray();
  }

  private static double[][] sorted(double[] values, double[] weights) {
    if (Arrays.stream(weights).allMatch(weight -> weight == weights[0])) {
      Arrays.sort(values);
      return new double[][] {values, weights};
    }
    int[] order =
        IntStream.range(0, values.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> values[k]))
            .mapToInt(k -> k)
            .toArray();
    return new double[][] {
      Arrays.stream(order).mapToDouble(k -> values[k]).toArray(),
      Arrays.stream(order).mapToDouble(k -> weights[k]).toArray()
    };
  }

  private static double sumOfLowest(double[][] rising, double weight) {
    double sum = 0;
    double left = weight;
    for (int k = 0; k < rising[0].length && left > 0; k++) {
      double taken = Math.min(left, rising[1][k]);
      sum += taken * rising[0][k];
      left -= taken;
    }
    return sum;
  }
}
