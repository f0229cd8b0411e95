package org.ctwedge.internal.family;

import java.util.function.DoubleUnaryOperator;

/**
 * The mean of a smooth function of a normal variable, as a sum over an even grid. Its error falls
 * exponentially as the step shrinks against the distance of the integrand's poles.
 */
public final class NormalAverage {
  /** In standard deviations. */
  private static final double WIDEST_STEP = 0.7;

  private static final double REACH = 7.5;

  private NormalAverage() {}

  /** For a function as smooth as the logistic one. */
  public static double of(double variance, DoubleUnaryOperator function) {
    return of(variance, 1, function);
  }

  /** For one of some {@link LinkFunction#smoothness}. */
  public static double of(double variance, double smoothness, DoubleUnaryOperator function) {
    double sd = Math.sqrt(variance);
    double step = WIDEST_STEP / Math.max(1, sd / smoothness);
    // Neighbouring weights differ by a ratio that itself shrinks geometrically.
    double ratio = Math.exp(-step * step / 2);
    double shrink = ratio * ratio;
    double weight = 1;
    double sum = function.applyAsDouble(0);
    for (int k = 1; k * step < REACH; k++) {
      weight *= ratio;
      ratio *= shrink;
      sum +=
          weight * (function.applyAsDouble(k * step * sd) + function.applyAsDouble(-k * step * sd));
    }
    return sum * step / Math.sqrt(2 * Math.PI);
  }
}
