package org.ctwedge.internal.planning;

import org.apache.commons.math3.special.Erf;

/**
 * A normal estimate over a standard error whose square is a scaled χ² and a constant, matched in
 * three moments. With no slope and no excess, their ratio is a multiple of a noncentral t.
 *
 * @param estimated the mean of the estimated variance
 * @param relative its variance, over the square of its mean: 2/ν for ν degrees of freedom
 * @param slope how fast the log of the standard error rises with the estimate
 * @param excess its skewness, over that of a scaled χ² alone
 */
public record WaldTestPower(
    double mean, double variance, double estimated, double relative, double slope, double excess) {
  private static final int STEPS = 60;

  /** The chance that the ratio is beyond ±critical. */
  public double power(double critical) {
    if (Double.isNaN(estimated + relative)) {
      return Double.NaN;
    }
    // The trapezium rule over u = log(χ²/ν), whose density goes with exp(k(u − eᵘ)), k = ν/2.
    double share = 1 / Math.max(1, excess);
    double k = share * share / Math.max(relative, 1e-12);
    double from = -6 / Math.sqrt(k) - 12 / k;
    double to = Math.log1p(6 / Math.sqrt(k) + 12 / k);
    int steps = k < 2 ? 3 * STEPS : STEPS;
    double total = 0;
    double power = 0;
    for (int step = 0; step <= steps; step++) {
      double u = from + (to - from) * step / steps;
      double density = Math.exp(k * (u - Math.expm1(u)));
      double bound = critical * Math.sqrt(estimated * (1 + share * Math.expm1(u)));
      total += density;
      power += density * (beyond(bound, mean, slope) + beyond(bound, -mean, -slope));
    }
    return Math.min(1, power / total);
  }

  /** The chance that the estimate e exceeds bound·(1 + slope·(e − mean)). */
  private double beyond(double bound, double centre, double rise) {
    double z = (bound - centre) / Math.max(0.1, 1 - bound * rise) / Math.sqrt(variance);
    return Math.abs(z) > 7 ? (z > 0 ? 0 : 1) : Erf.erfc(z / Math.sqrt(2)) / 2;
  }
}
