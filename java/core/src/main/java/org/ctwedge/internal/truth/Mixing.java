package org.ctwedge.internal.truth;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.model.Link;

/**
 * Means of g⁻¹(η + u) over normal u. Under the logit they are sums over an even grid, whose error
 * for so smooth an integrand is below 1e-7 up to a standard deviation of 3.
 */
public final class Mixing {
  private static final double STEP = 0.4;
  private static final int REACH = 18;
  private static final double[] WEIGHT = new double[2 * REACH + 1];

  static {
    for (int k = -REACH; k <= REACH; k++) {
      WEIGHT[k + REACH] = STEP * Math.exp(-0.5 * k * k * STEP * STEP) / Math.sqrt(2 * Math.PI);
    }
  }

  private Mixing() {}

  public static double mean(Link link, double predictor, double variance) {
    if (link != Link.LOGIT || variance <= 0) {
      return link.mean(link == Link.LOG ? predictor + variance / 2 : predictor);
    }
    return over(variance, u -> link.mean(predictor + u));
  }

  /** The predictor that has this mean. */
  static double predictor(Link link, double mean, double variance) {
    if (link != Link.LOGIT || variance <= 0) {
      return link.of(mean) - (link == Link.LOG ? variance / 2 : 0);
    }
    double reach = variance + 1;
    return root(
        eta -> mean(link, eta, variance) - mean, link.of(mean) - reach, link.of(mean) + reach);
  }

  /** The covariance of two means whose random effects have the variances given, and share some. */
  static double covariance(
      Link link,
      double first,
      double firstVariance,
      double second,
      double secondVariance,
      double shared) {
    double a = mean(link, first, firstVariance);
    double b = mean(link, second, secondVariance);
    if (link == Link.LOG || shared <= 0) {
      return a * b * Math.expm1(shared);
    }
    return over(
        shared,
        u ->
            (mean(link, first + u, firstVariance - shared) - a)
                * (mean(link, second + u, secondVariance - shared) - b));
  }

  static double root(DoubleUnaryOperator function, double low, double high) {
    return new BrentSolver(1e-14, 1e-12, 0).solve(200, function::applyAsDouble, low, high);
  }

  private static double over(double variance, DoubleUnaryOperator function) {
    double step = STEP * Math.sqrt(variance);
    double sum = 0;
    for (int k = -REACH; k <= REACH; k++) {
      sum += WEIGHT[k + REACH] * function.applyAsDouble(k * step);
    }
    return sum;
  }
}
