package org.ctwedge.internal.planning;

import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;
import org.ctwedge.model.Link;

/**
 * The mean μ(η + b) averaged over a normal b, with the averages of its first three derivatives and
 * its variance. Two means whose b's have the covariance c have the covariance Σ dₖ²cᵏ/k!, where dₖ
 * is the average k-th derivative.
 */
record AveragedMean(double mean, double slope, double second, double third, double variance) {
  private static final GaussIntegrator RULE = new GaussIntegratorFactory().hermite(24);

  /** For the logit and log links, which are those of mixed models. */
  static AveragedMean of(Link link, double predictor, double variance) {
    if (link == Link.LOG) {
      double mean = Math.exp(predictor + variance / 2);
      return new AveragedMean(mean, mean, mean, mean, mean * mean * Math.expm1(variance));
    }
    double mean = 0;
    double slope = 0;
    double second = 0;
    double third = 0;
    double spread = Math.sqrt(2 * variance);
    for (int k = 0; k < RULE.getNumberOfPoints(); k++) {
      double weight = RULE.getWeight(k) / Math.sqrt(Math.PI);
      double mu = link.mean(predictor + spread * RULE.getPoint(k));
      double v = mu * (1 - mu);
      mean += weight * mu;
      slope += weight * v;
      second += weight * v * (1 - 2 * mu);
      third += weight * v * (1 - 6 * v);
    }
    return new AveragedMean(mean, slope, second, third, Math.max(0, mean * (1 - mean) - slope));
  }

  /** The covariance of two such means. */
  double covariance(double c) {
    return c * (slope * slope + c / 2 * (second * second + c / 3 * third * third));
  }

  /** For each row, working afresh only where it differs from the one before. */
  static AveragedMean[] byRow(Link link, double[] predictor, double[] variance) {
    AveragedMean[] all = new AveragedMean[predictor.length];
    for (int row = 0; row < all.length; row++) {
      boolean same =
          row > 0 && predictor[row] == predictor[row - 1] && variance[row] == variance[row - 1];
      all[row] = same ? all[row - 1] : of(link, predictor[row], variance[row]);
    }
    return all;
  }
}
