package org.ctwedge.internal.glm;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;

/**
 * Moments of g⁻¹(η + u) over normal u. Under the logit they are sums over an even grid, whose error
 * falls exponentially as the step shrinks against the distance of the integrand's poles.
 */
public final class Moments {
  private static final double WIDEST_STEP = 0.7;
  private static final double REACH = 7.5;

  private Moments() {}

  public static double mean(Link link, double predictor, double variance) {
    if (link != Link.LOGIT || variance <= 0) {
      return link.mean(link == Link.LOG ? predictor + variance / 2 : predictor);
    }
    return over(variance, u -> link.mean(predictor + u));
  }

  /** The derivative of {@link #mean} by the predictor. */
  public static double slope(Link link, double predictor, double variance) {
    return link != Link.LOGIT || variance <= 0
        ? link.slope(mean(link, predictor, variance))
        : over(variance, u -> link.slope(link.mean(predictor + u)));
  }

  /** The predictor that has this mean. */
  public static double predictor(Link link, double mean, double variance) {
    if (link != Link.LOGIT || variance <= 0) {
      return link.of(mean) - (link == Link.LOG ? variance / 2 : 0);
    }
    double reach = variance + 1;
    return new BrentSolver(1e-14, 1e-13, 0)
        .solve(
            200,
            eta -> mean(link, eta, variance) - mean,
            link.of(mean) - reach,
            link.of(mean) + reach);
  }

  /** The covariance of two means whose random effects have the variances given, and share some. */
  public static double covariance(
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

  /**
   * The variance of one binary or count outcome, given its mean and the variance of its random
   * effects.
   */
  public static double variance(Family family, double mean, double variance) {
    return family.variance(mean)
        + (family == Family.POISSON ? mean * mean * Math.expm1(variance) : 0);
  }

  /** The scale of the outcome itself, for a mixed model with these means under each condition. */
  public static Scale outcomeScale(Family family, double control, double treated) {
    Link link = family.links().get(0);
    return (shared, total, condition) -> {
      double mean = condition ? treated : control;
      if (!(family.variance(mean) > 0)) {
        return Double.NaN;
      }
      double predictor = predictor(link, mean, total);
      return covariance(link, predictor, total, predictor, total, shared)
          / variance(family, mean, total);
    };
  }

  /**
   * What stands for the residual variance on the link scale: the logistic distribution's, or for
   * counts that of Nakagawa and Schielzeth.
   */
  public static double latentResidual(Family family, double mean) {
    return family == Family.BINOMIAL ? Math.PI * Math.PI / 3 : Math.log1p(1 / mean);
  }

  private static double over(double variance, DoubleUnaryOperator function) {
    double sd = Math.sqrt(variance);
    double step = WIDEST_STEP / Math.max(1, sd);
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
