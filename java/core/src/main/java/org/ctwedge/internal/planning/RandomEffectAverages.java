package org.ctwedge.internal.planning;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.OutcomeSupport;

/**
 * The mean μ(η + b) averaged over a normal b, with the averages of its first three derivatives and
 * its variance. Two means whose b's have the covariance c have the covariance Σ dₖ²cᵏ/k!, where dₖ
 * is the average k-th derivative.
 *
 * @param noise the average of the variance function v(μ)
 * @param information the average of μ′²/v(μ). Under a canonical link, this and the noise are the
 *     slope.
 */
record RandomEffectAverages(
    double mean,
    double slope,
    double second,
    double third,
    double variance,
    double noise,
    double information) {
  /** Gauss–Hermite nodes. They reach 8.5 standard deviations. */
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().hermite(24);

  static RandomEffectAverages of(VarianceFunction outcome, double predictor, double variance) {
    OutcomeFamily family = outcome.family();
    LinkFunction link = outcome.link();
    if (link.keepsRisksInRange()) {
      return byQuadrature(outcome, predictor, variance);
    }
    double mean = link.averageMean(predictor, variance);
    double slope = link.slope(mean);
    double spread = link.covariance(predictor, variance, predictor, variance, variance);
    double noise = family.exposuresAdd() ? mean : family.marginalVariance(mean, variance) - spread;
    // The outer nodes would take a risk beyond its range, and Poisson counts do not need them.
    double information =
        family.support() == OutcomeSupport.BINARY || family.exposuresAdd()
            ? slope * (slope / noise)
            : byQuadrature(outcome, predictor, variance).information;
    return new RandomEffectAverages(
        mean,
        slope,
        slope * link.curvature(mean),
        slope * link.thirdDerivativeRatio(mean),
        spread,
        noise,
        information);
  }

  private static RandomEffectAverages byQuadrature(
      VarianceFunction outcome, double predictor, double variance) {
    LinkFunction link = outcome.link();
    double mean = 0;
    double square = 0;
    double slope = 0;
    double second = 0;
    double third = 0;
    double noise = 0;
    double information = 0;
    double spread = Math.sqrt(2 * variance);
    for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
      double weight = RULE.getWeight(k) / Math.sqrt(Math.PI);
      double mu = link.interiorMean(predictor + spread * RULE.getPoint(k));
      double rise = link.slope(mu);
      double v = outcome.at(mu);
      mean += weight * mu;
      square += weight * mu * mu;
      slope += weight * rise;
      second += weight * rise * link.curvature(mu);
      third += weight * rise * link.thirdDerivativeRatio(mu);
      noise += weight * v;
      information += v > 0 ? weight * rise * (rise / v) : 0;
    }
    return new RandomEffectAverages(
        mean, slope, second, third, Math.max(0, square - mean * mean), noise, information);
  }

  /** The covariance of two such means. */
  double covariance(double c) {
    return c * (slope * slope + c / 2 * (second * second + c / 3 * third * third));
  }

  /** For each row, working afresh only where it differs from the one before. */
  static RandomEffectAverages[] byRow(
      VarianceFunction outcome, double[] predictor, double[] variance) {
    RandomEffectAverages[] all = new RandomEffectAverages[predictor.length];
    for (int row = 0; row < all.length; row++) {
      boolean same =
          row > 0 && predictor[row] == predictor[row - 1] && variance[row] == variance[row - 1];
      all[row] = same ? all[row - 1] : of(outcome, predictor[row], variance[row]);
    }
    return all;
  }
}
