package org.ctwedge.internal.family;

import java.util.List;
import org.apache.commons.math3.analysis.solvers.BrentSolver;

/**
 * A link g, with η = g(μ): its derivatives, its averages over a normal random effect, its words.
 */
public interface LinkFunction {
  /** The public enum of links, which this package does not depend on. */
  interface Name {
    String name();
  }

  /** Every link, in the order in which a binary outcome offers them. */
  static List<LinkFunction> all() {
    return List.of(
        LogitLink.INSTANCE,
        LogLink.INSTANCE,
        IdentityLink.INSTANCE,
        CloglogLink.INSTANCE,
        ProbitLink.INSTANCE);
  }

  static LinkFunction of(Name link) {
    for (LinkFunction function : all()) {
      if (function.label().equalsIgnoreCase(link.name())) {
        return function;
      }
    }
    throw new IllegalArgumentException(link.name());
  }

  /** As users type it. */
  String label();

  /** The scale of the linear predictor, such as "log odds". */
  String scale();

  /**
   * What exp(effect) is a ratio of, given the family's word for a mean; empty if it is no ratio.
   */
  String ratioOf(String mean);

  /** What a regression of a binary outcome with this link is called. */
  default String binaryRegression() {
    return label() + "-binomial";
  }

  /** Whether effects are differences of means. */
  default boolean additive() {
    return false;
  }

  /** Whether effects and random effects multiply the mean. */
  default boolean multiplicative() {
    return false;
  }

  /** Whether the log of a time at risk is a meaningful offset. */
  default boolean takesExposure() {
    return false;
  }

  /** Whether every linear predictor gives a risk between 0 and 1. */
  default boolean keepsRisksInRange() {
    return Double.isInfinite(predictor(0)) && Double.isInfinite(predictor(1));
  }

  /** g(μ). */
  double predictor(double mean);

  /** g⁻¹(η). */
  double mean(double predictor);

  /** The mean, kept from an end of its range that only rounding would reach. */
  double interiorMean(double predictor);

  /** μ′ = dμ/dη, at a mean. */
  double slope(double mean);

  /** μ″/μ′. */
  double curvature(double mean);

  /** μ‴/μ′. */
  double thirdDerivativeRatio(double mean);

  /** Overwrites out with log μ and its first three derivatives by η. */
  default void logMean(double predictor, double[] out) {
    double mean = mean(predictor);
    logDerivatives(mean, slope(mean), mean, out);
  }

  /** The same for log(1 − μ). */
  default void logComplement(double predictor, double[] out) {
    double mean = mean(predictor);
    logDerivatives(1 - mean, -slope(mean), mean, out);
  }

  private void logDerivatives(double value, double slope, double mean, double[] out) {
    double first = slope / value;
    out[0] = Math.log(value);
    out[1] = first;
    out[2] = first * (curvature(mean) - first);
    out[3] = first * (thirdDerivativeRatio(mean) - 3 * first * curvature(mean) + 2 * first * first);
  }

  /**
   * What stands for the residual variance of a binary outcome on this scale. It is the latent
   * variable's where there is one, and otherwise the delta method's at this risk.
   */
  default double latentVariance(double risk) {
    return risk * (1 - risk) / (slope(risk) * slope(risk));
  }

  /** How far into the complex plane g⁻¹ stays bounded, as a share of the logit's π. */
  default double smoothness() {
    return 1;
  }

  /** The mean of g⁻¹(η + u) over a normal u of this variance. */
  default double averageMean(double predictor, double variance) {
    return variance <= 0
        ? mean(predictor)
        : NormalAverage.of(variance, smoothness(), u -> mean(predictor + u));
  }

  /** The derivative of {@link #averageMean} by the predictor. */
  default double averageSlope(double predictor, double variance) {
    return variance <= 0
        ? slope(mean(predictor))
        : NormalAverage.of(variance, smoothness(), u -> slope(mean(predictor + u)));
  }

  /** The predictor whose {@link #averageMean} is this mean. */
  default double predictorOfAverage(double mean, double variance) {
    double centre = predictor(mean);
    if (variance <= 0) {
      return centre;
    }
    double reach = variance + 1;
    while (averageMean(centre - reach, variance) > mean
        || averageMean(centre + reach, variance) < mean) {
      reach *= 2;
    }
    return new BrentSolver(1e-14, 1e-13, 0)
        .solve(200, eta -> averageMean(eta, variance) - mean, centre - reach, centre + reach);
  }

  /** The covariance of two means whose random effects have the variances given, and share some. */
  default double covariance(
      double first, double firstVariance, double second, double secondVariance, double shared) {
    if (shared <= 0) {
      return 0;
    }
    double a = averageMean(first, firstVariance);
    double b = averageMean(second, secondVariance);
    return NormalAverage.of(
        shared,
        smoothness(),
        u ->
            (averageMean(first + u, firstVariance - shared) - a)
                * (averageMean(second + u, secondVariance - shared) - b));
  }
}
