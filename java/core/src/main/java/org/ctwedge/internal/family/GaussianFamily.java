package org.ctwedge.internal.family;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/** A continuous outcome, in units of its residual standard deviation. */
final class GaussianFamily implements OutcomeFamily {

  @Override
  public String label() {
    return "gaussian";
  }

  @Override
  public OutcomeSupport support() {
    return OutcomeSupport.CONTINUOUS;
  }

  @Override
  public List<LinkFunction> links() {
    return List.of(IdentityLink.INSTANCE);
  }

  @Override
  public String regression(LinkFunction link) {
    return "linear";
  }

  @Override
  public int firstFormat() {
    return 1;
  }

  @Override
  public int extreme(double y) {
    return 0;
  }

  @Override
  public double variance(double mean) {
    return 1;
  }

  @Override
  public double varianceSlope(double mean) {
    return 0;
  }

  @Override
  public double marginalVariance(double mean, double randomVariance) {
    return 1 + randomVariance;
  }

  @Override
  public double latentVariance(LinkFunction link, double mean) {
    return 1;
  }

  @Override
  public double unitDeviance(double y, double mean) {
    return (y - mean) * (y - mean);
  }

  @Override
  public double logKernel(double y, double mean) {
    return -unitDeviance(y, mean) / 2;
  }

  @Override
  public double logConstant(double y, double n) {
    return -n * Math.log(2 * Math.PI) / 2;
  }

  @Override
  public double expand(LinkFunction link, RowExpansion rows) {
    double sum = 0;
    for (int row = 0; row < rows.size(); row++) {
      double n = rows.count(row);
      rows.set(row, rows.y[row] - rows.predictor[row], 1, 0);
      sum += n * logKernel(rows.y[row], rows.predictor[row]);
    }
    return sum;
  }

  @Override
  public double draw(double mean, double n, double sd, UniformRandomProvider random) {
    return mean + sd * ZigguratSampler.NormalizedGaussian.of(random).sample() / Math.sqrt(n);
  }
}
