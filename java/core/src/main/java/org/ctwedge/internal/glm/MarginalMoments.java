package org.ctwedge.internal.glm;

import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.model.Link;

/** Moments of a mean g⁻¹(η + u) over a normal u, and the correlations that they give. */
public final class MarginalMoments {
  private MarginalMoments() {}

  public static double mean(Link link, double predictor, double variance) {
    return LinkFunction.of(link).averageMean(predictor, variance);
  }

  /** The derivative of {@link #mean} by the predictor. */
  public static double slope(Link link, double predictor, double variance) {
    return LinkFunction.of(link).averageSlope(predictor, variance);
  }

  /** The predictor that has this mean. */
  public static double predictor(Link link, double mean, double variance) {
    return LinkFunction.of(link).predictorOfAverage(mean, variance);
  }

  /** The covariance of two means whose random effects have the variances given, and share some. */
  public static double covariance(
      Link link,
      double first,
      double firstVariance,
      double second,
      double secondVariance,
      double shared) {
    return LinkFunction.of(link).covariance(first, firstVariance, second, secondVariance, shared);
  }

  /** The scale of the outcome itself, for a mixed model with these means under each condition. */
  public static CorrelationScale outcomeScale(
      OutcomeFamily family, LinkFunction link, double control, double treated) {
    return (shared, total, condition) -> {
      double mean = condition ? treated : control;
      if (!(family.variance(mean) > 0)) {
        return Double.NaN;
      }
      double predictor = link.predictorOfAverage(mean, total);
      return link.covariance(predictor, total, predictor, total, shared)
          / family.marginalVariance(mean, total);
    };
  }
}
