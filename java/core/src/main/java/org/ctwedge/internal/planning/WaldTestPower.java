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

  /** Below this ν/2 the density has a long left tail, and gets three times the steps. */
  private static final double LONG_TAILED = 2;

  /** The rule spans this many standard deviations of u, and a tail that falls by e⁻¹². */
  private static final double REACH = 6;

  private static final double TAIL = 12;

  /** Stands for a variance that is known, whose ν is infinite. */
  private static final double LEAST_RELATIVE = 1e-12;

  /** The slope is a first-order term, and may stretch a z value at most tenfold. */
  private static final double LEAST_DIVISOR = 0.1;

  /** A normal tail beyond it is about 1e-12. */
  private static final double FARTHEST_Z = 7;

  /** The chance that the ratio is beyond ±critical. */
  public double power(double critical) {
    return power(critical, true);
  }

  /** The chance that it is above critical or, if both sides count, below −critical. */
  public double power(double critical, boolean bothSides) {
    if (Double.isNaN(estimated + relative)) {
      return Double.NaN;
    }
    // The trapezium rule over u = log(χ²/ν), whose density goes with exp(k(u − eᵘ)), k = ν/2.
    double share = 1 / Math.max(1, excess);
    double k = share * share / Math.max(relative, LEAST_RELATIVE);
    double from = -REACH / Math.sqrt(k) - TAIL / k;
    double to = Math.log1p(REACH / Math.sqrt(k) + TAIL / k);
    int steps = k < LONG_TAILED ? 3 * STEPS : STEPS;
    double total = 0;
    double power = 0;
    for (int step = 0; step <= steps; step++) {
      double u = from + (to - from) * step / steps;
      double density = Math.exp(k * (u - Math.expm1(u)));
      double bound = critical * Math.sqrt(estimated * (1 + share * Math.expm1(u)));
      total += density;
      power +=
          density * (beyond(bound, mean, slope) + (bothSides ? beyond(bound, -mean, -slope) : 0));
    }
    return Math.min(1, power / total);
  }

  /** The chance that the estimate e exceeds bound·(1 + slope·(e − mean)). */
  private double beyond(double bound, double centre, double rise) {
    double z = (bound - centre) / Math.max(LEAST_DIVISOR, 1 - bound * rise) / Math.sqrt(variance);
    return Math.abs(z) > FARTHEST_Z ? (z > 0 ? 0 : 1) : Erf.erfc(z / Math.sqrt(2)) / 2;
  }
}
