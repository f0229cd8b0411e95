package org.ctwedge.inference;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Distributions;

/**
 * A straight line through one estimate from each cluster. Each has a known sampling variance, and
 * the variance between clusters is DerSimonian and Laird's moment estimate about their mean.
 *
 * @param pValue of the slope, by a t test with a free scale; NaN if x does not vary
 * @param meanError the standard error of the weighted mean
 */
record MetaRegression(double pValue, double meanError) {
  static MetaRegression of(double[] x, double[] y, double[] sampling) {
    int n = x.length;
    if (n < 4) {
      return new MetaRegression(Double.NaN, Double.NaN);
    }
    double[] first = Arrays.stream(sampling).map(variance -> 1 / variance).toArray();
    double sum = Arrays.stream(first).sum();
    double between =
        Math.max(0, products(first, y, y) - (n - 1))
            / (sum - Arrays.stream(first).map(w -> w * w).sum() / sum);
    double[] weights = Arrays.stream(sampling).map(variance -> 1 / (variance + between)).toArray();
    double xx = products(weights, x, x);
    double xy = products(weights, x, y);
    double left = Math.max(0, products(weights, y, y) - xy * xy / xx);
    return new MetaRegression(
        Distributions.twoSided(xy / Math.sqrt(xx * left / (n - 2)), n - 2),
        1 / Math.sqrt(Arrays.stream(weights).sum()));
  }

  /** The weighted sum of products about the weighted means. */
  private static double products(double[] weights, double[] a, double[] b) {
    double total = 0;
    double meanA = 0;
    double meanB = 0;
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      total += weights[k];
      double change = a[k] - meanA;
      meanA += weights[k] / total * change;
      meanB += weights[k] / total * (b[k] - meanB);
      sum += weights[k] * change * (b[k] - meanB);
    }
    return sum;
  }
}
