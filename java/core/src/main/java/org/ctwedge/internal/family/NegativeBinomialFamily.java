package org.ctwedge.internal.family;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.jspecify.annotations.Nullable;

/**
 * Counts whose variance is μ + kμ², with k = 1/θ. In k, the log-likelihood
 *
 * <pre>ℓ = Σ_{j &lt; y} log(1 + jk) + y log μ − (y + 1/k) log(1 + kμ) − log y!</pre>
 *
 * <p>is smooth down to k = 0, where it is Poisson's. The parameter searched is α = log(1 + km),
 * with m the mean count: the log of the factor by which the variance exceeds Poisson's.
 */
public final class NegativeBinomialFamily implements OutcomeFamily {
  private static final PoissonFamily POISSON = new PoissonFamily(false);

  private final double k;
  private final double meanCount;
  private final boolean estimated;

  /** Before θ is known. */
  NegativeBinomialFamily() {
    this(Double.NaN, 1, true);
  }

  private NegativeBinomialFamily(double k, double meanCount, boolean estimated) {
    this.k = k;
    this.meanCount = meanCount;
    this.estimated = estimated;
  }

  /** With θ given, and not estimated. An infinite θ gives Poisson counts. */
  public static NegativeBinomialFamily of(double theta) {
    return new NegativeBinomialFamily(1 / theta, 1, false);
  }

  @Override
  public String label() {
    return "negbin";
  }

  @Override
  public String description() {
    return "count (negative binomial)";
  }

  @Override
  public OutcomeSupport support() {
    return OutcomeSupport.COUNT;
  }

  @Override
  public List<LinkFunction> links() {
    return POISSON.links();
  }

  @Override
  public String regression(LinkFunction link) {
    return "negative binomial";
  }

  @Override
  public int firstFormat() {
    return 3;
  }

  @Override
  public boolean estimatesDispersion() {
    return true;
  }

  @Override
  public double theta() {
    return 1 / k;
  }

  @Override
  public double[] parameters() {
    return estimated ? new double[] {Math.log1p(k * meanCount)} : new double[0];
  }

  @Override
  public OutcomeFamily with(double[] parameters) {
    return estimated
        ? new NegativeBinomialFamily(Math.expm1(parameters[0]) / meanCount, meanCount, true)
        : this;
  }

  @Override
  public double leastParameter() {
    return 0;
  }

  @Override
  public OutcomeFamily startingFrom(double[] y, double @Nullable [] count) {
    double n = 0;
    double sum = 0;
    double squares = 0;
    for (int row = 0; row < y.length; row++) {
      double own = count == null ? 1 : count[row];
      n += own;
      sum += own * y[row];
      squares += own * y[row] * y[row];
    }
    double mean = sum / n;
    return new NegativeBinomialFamily(
        Math.max(0, (squares / n - mean) / (mean * mean) - 1), mean, true);
  }

  @Override
  public boolean totalsSuffice() {
    return false;
  }

  @Override
  public boolean canonical(LinkFunction link) {
    return false;
  }

  @Override
  public int extreme(double y) {
    return POISSON.extreme(y);
  }

  @Override
  public double variance(double mean) {
    return mean + k * mean * mean;
  }

  @Override
  public double varianceSlope(double mean) {
    return 1 + 2 * k * mean;
  }

  @Override
  public double marginalVariance(double mean, double randomVariance) {
    return POISSON.marginalVariance(mean, randomVariance)
        + k * mean * mean * Math.exp(randomVariance);
  }

  @Override
  public double latentVariance(LinkFunction link, double mean) {
    return Math.log1p(1 / mean + k);
  }

  @Override
  public double unitDeviance(double y, double mean) {
    return 2 * (logKernel(y, y) - logKernel(y, mean));
  }

  @Override
  public double logKernel(double y, double mean) {
    double x = k * mean;
    return (y == 0 ? 0 : y * Math.log(mean / (1 + x))) - (x == 0 ? mean : Math.log1p(x) / k);
  }

  @Override
  public double logConstant(double y, double n) {
    return POISSON.logConstant(y, n);
  }

  @Override
  public double expand(LinkFunction link, RowExpansion rows) {
    RisingFactorial rising = new RisingFactorial(k);
    double[] sums = new double[3];
    double chain = k + 1 / meanCount;
    double kernel = 0;
    for (int row = 0; row < rows.size(); row++) {
      double y = rows.y[row];
      double n = rows.count(row);
      double mean = Math.exp(rows.predictor[row]);
      double x = k * mean;
      double shrink = 1 / (1 + x);
      double log = Math.log1p(x);
      double score = (y - mean) * shrink;
      double weight = mean * (1 + k * y) * shrink * shrink;
      rising.at(y, sums);
      rows.set(row, score, weight, weight * (1 - x) * shrink);
      kernel += n * (sums[0] + y * (rows.predictor[row] - log) - (x == 0 ? mean : log / k));
      if (estimated) {
        double third = RisingFactorial.remainder(x, log);
        double first = sums[1] - y * mean * shrink + mean * mean * (shrink - 0.5 + x * third);
        double second =
            mean * mean * ((y - mean) * shrink * shrink + mean * (shrink - 2 * third)) - sums[2];
        rows.byParameter.set(
            row,
            0,
            0,
            n * chain * first,
            n * chain * mean * score * shrink,
            n * chain * mean * shrink * (y * shrink - 2 * weight),
            -n * chain * (first + chain * second));
      }
    }
    return kernel;
  }

  /** A Poisson count whose mean is multiplied by a gamma variable of mean 1 and variance k. */
  @Override
  public double draw(double mean, double n, double sd, UniformRandomProvider random) {
    double frailty =
        k == 0 ? 1 : AhrensDieterMarsagliaTsangGammaSampler.of(random, 1 / k, k).sample();
    return POISSON.draw(mean * frailty, n, sd, random);
  }
}
