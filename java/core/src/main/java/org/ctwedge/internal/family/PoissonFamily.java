package org.ctwedge.internal.family;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;

/** Counts whose variance is their mean. */
class PoissonFamily implements OutcomeFamily {
  /** The largest mean that the sampler takes. */
  private static final double MOST_EVENTS = 1e9;

  private final boolean quasi;

  /** The quasi-family has the same mean and variance function, and a dispersion between rows. */
  PoissonFamily(boolean quasi) {
    this.quasi = quasi;
  }

  @Override
  public String label() {
    return quasi ? "quasipoisson" : "poisson";
  }

  @Override
  public String description() {
    return support().outcomeWord + (quasi ? " (quasi-Poisson)" : "");
  }

  @Override
  public boolean quasi() {
    return quasi;
  }

  @Override
  public boolean admitsOutcome(double y) {
    return quasi ? y >= 0 : support().admitsOutcome(y);
  }

  @Override
  public OutcomeSupport support() {
    return OutcomeSupport.COUNT;
  }

  @Override
  public List<LinkFunction> links() {
    return List.of(LogLink.INSTANCE);
  }

  @Override
  public String regression(LinkFunction link) {
    return quasi ? "quasi-Poisson" : "Poisson";
  }

  @Override
  public int firstFormat() {
    return quasi ? 3 : 2;
  }

  @Override
  public boolean exposuresAdd() {
    return true;
  }

  @Override
  public int extreme(double y) {
    return y == 0 ? -1 : 0;
  }

  @Override
  public double variance(double mean) {
    return mean;
  }

  @Override
  public double varianceSlope(double mean) {
    return 1;
  }

  @Override
  public double marginalVariance(double mean, double randomVariance) {
    return mean + mean * mean * Math.expm1(randomVariance);
  }

  @Override
  public double latentVariance(LinkFunction link, double mean) {
    // The lognormal approximation of Nakagawa and Schielzeth.
    return Math.log1p(1 / mean);
  }

  @Override
  public double unitDeviance(double y, double mean) {
    return 2 * (LogTerms.entropy(y, mean) - (y - mean));
  }

  @Override
  public double logKernel(double y, double mean) {
    return (y == 0 ? 0 : y * Math.log(mean)) - mean;
  }

  @Override
  public double logConstant(double y, double n) {
    return y > 1 ? -n * LogTerms.factorial(y) : 0;
  }

  @Override
  public double expand(LinkFunction link, RowExpansion rows) {
    double kernel = 0;
    for (int row = 0; row < rows.size(); row++) {
      double n = rows.count(row);
      double mean = Math.exp(rows.predictor[row]);
      rows.set(row, rows.y[row] - mean, mean, mean);
      kernel += n * (rows.y[row] * rows.predictor[row] - mean);
    }
    return kernel;
  }

  @Override
  public double draw(double mean, double n, double sd, UniformRandomProvider random) {
    return mean > Double.MIN_NORMAL
        ? PoissonSampler.of(random, Math.min(mean, MOST_EVENTS)).sample()
        : 0;
  }
}
