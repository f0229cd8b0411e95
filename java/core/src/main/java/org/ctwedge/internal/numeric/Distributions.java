package org.ctwedge.internal.numeric;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Beta;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.math3.special.Gamma;
import org.ctwedge.InputException;
import org.ctwedge.table.Numbers;

/** Tail areas, computed as tails so that small p-values keep their digits. */
public final class Distributions {
  private static final double NORMAL_DF = 1e8;
  private static final int REMEMBERED = 256;

  /** A study asks for the same few quantiles millions of times. */
  private static final Map<List<Double>, Double> CRITICAL = new ConcurrentHashMap<>();

  private Distributions() {}

  /** Returns a probability after checking that it is strictly between 0 and 1. */
  public static double probability(String name, double value) {
    if (!(value > 0 && value < 1)) {
      throw new InputException(
          name + " is " + Numbers.text(value) + ". Give a number above 0 and below 1.");
    }
    return value;
  }

  /** P(|T| ≥ |t|). */
  public static double twoSided(double t, double df) {
    if (df > NORMAL_DF) {
      return Double.isNaN(t) ? t : Erf.erfc(Math.abs(t) / Math.sqrt(2));
    }
    return upperF(t * t, 1, df);
  }

  /** P(F ≥ f). */
  public static double upperF(double f, double numerator, double denominator) {
    if (denominator > NORMAL_DF) {
      return upperChiSquared(f * numerator, numerator);
    }
    return Beta.regularizedBeta(
        denominator / (denominator + numerator * f), denominator / 2, numerator / 2);
  }

  public static double upperChiSquared(double x, double df) {
    return Gamma.regularizedGammaQ(df / 2, x / 2);
  }

  /** The t with P(|T| ≤ t) = level. */
  public static double critical(double level, double df) {
    if (!(df > 0)) {
      return Double.NaN;
    }
    List<Double> key = List.of(level, df);
    Double known = CRITICAL.get(key);
    if (known != null) {
      return known;
    }
    double high = 2;
    while (twoSided(high, df) > 1 - level) {
      high *= 2;
    }
    double critical =
        new BrentSolver(1e-14, 1e-14, 0).solve(2000, t -> twoSided(t, df) - (1 - level), 0, high);
    if (CRITICAL.size() > REMEMBERED) {
      CRITICAL.clear();
    }
    CRITICAL.put(key, critical);
    return critical;
  }

  /**
   * The power of a two-sided t test, both tails counted. T² is a Poisson mixture of central beta
   * variables, summed over all but a negligible part of the mixture.
   */
  public static double power(double noncentrality, double df, double alpha) {
    double critical = critical(1 - alpha, df);
    double shift = Math.abs(noncentrality);
    if (df > NORMAL_DF) {
      return (Erf.erfc((critical - shift) / Math.sqrt(2))
              + Erf.erfc((critical + shift) / Math.sqrt(2)))
          / 2;
    }
    double mean = shift * shift / 2;
    if (mean == 0 || shift > 40 * critical) {
      return mean == 0 ? alpha : 1;
    }
    double x = df / (df + critical * critical);
    double spread = 9 * Math.sqrt(mean) + 20;
    double power = 0;
    for (long j = (long) Math.max(0, mean - spread); j <= mean + spread; j++) {
      double weight = Math.exp(j * Math.log(mean) - mean - Gamma.logGamma(j + 1.0));
      power += weight * Beta.regularizedBeta(x, df / 2, j + 0.5);
    }
    return Math.min(1, power);
  }
}
