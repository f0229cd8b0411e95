package org.ctwedge.internal.family;

import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/** Zeros and ones, or the share of n trials that were events. */
final class BinomialFamily implements OutcomeFamily {
  /** A product of likelihoods is logged before it can overflow. */
  private static final double LARGE = 1e100;

  private final boolean quasi;

  /** The quasi-family has the same mean and variance function, and a dispersion between rows. */
  BinomialFamily(boolean quasi) {
    this.quasi = quasi;
  }

  @Override
  public String label() {
    return quasi ? "quasibinomial" : "binomial";
  }

  @Override
  public String description() {
    return support().outcomeWord + (quasi ? " (quasi-binomial)" : "");
  }

  @Override
  public boolean quasi() {
    return quasi;
  }

  @Override
  public boolean admitsOutcome(double y) {
    return quasi ? y >= 0 && y <= 1 : support().admitsOutcome(y);
  }

  @Override
  public OutcomeSupport support() {
    return OutcomeSupport.BINARY;
  }

  @Override
  public List<LinkFunction> links() {
    return LinkFunction.all();
  }

  @Override
  public String regression(LinkFunction link) {
    return (quasi ? "quasi-binomial " : "") + link.binaryRegression();
  }

  @Override
  public int firstFormat() {
    return quasi ? 3 : 2;
  }

  @Override
  public int extreme(double y) {
    return y == 0 ? -1 : y == 1 ? 1 : 0;
  }

  @Override
  public double variance(double mean) {
    return mean * (1 - mean);
  }

  @Override
  public double varianceSlope(double mean) {
    return 1 - 2 * mean;
  }

  @Override
  public double marginalVariance(double mean, double randomVariance) {
    return variance(mean);
  }

  @Override
  public double latentVariance(LinkFunction link, double mean) {
    return link.latentVariance(mean);
  }

  @Override
  public double unitDeviance(double y, double mean) {
    return 2 * (LogTerms.entropy(y, mean) + LogTerms.entropy(1 - y, 1 - mean));
  }

  @Override
  public double logKernel(double y, double mean) {
    return (y == 0 ? 0 : y * Math.log(mean)) + (y == 1 ? 0 : (1 - y) * Math.log1p(-mean));
  }

  @Override
  public double logConstant(double y, double n) {
    return n > 1
        ? LogTerms.factorial(n) - LogTerms.factorial(n * y) - LogTerms.factorial(n - n * y)
        : 0;
  }

  @Override
  public boolean admitsEveryPredictor(LinkFunction link) {
    return link.keepsRisksInRange();
  }

  /** ℓ = y log μ + (1 − y) log(1 − μ). */
  @Override
  public double expand(LinkFunction link, RowExpansion rows) {
    if (canonical(link)) {
      return expandLogit(rows);
    }
    double[] one = new double[4];
    double[] sum = new double[4];
    double kernel = 0;
    for (int row = 0; row < rows.size(); row++) {
      double y = rows.y[row];
      Arrays.fill(sum, 0);
      if (y > 0) {
        link.logMean(rows.predictor[row], one);
        add(y, one, sum);
      }
      if (y < 1) {
        link.logComplement(rows.predictor[row], one);
        add(1 - y, one, sum);
      }
      rows.set(row, sum[1], -sum[2], -sum[3]);
      kernel += rows.count(row) * sum[0];
    }
    return kernel;
  }

  private static void add(double share, double[] one, double[] sum) {
    for (int k = 0; k < sum.length; k++) {
      sum[k] += share * one[k];
    }
  }

  /** The same in one exponential a row, since most fits spend their time here. */
  private static double expandLogit(RowExpansion rows) {
    double kernel = 0;
    double product = 1;
    for (int row = 0; row < rows.size(); row++) {
      double eta = rows.predictor[row];
      double n = rows.count(row);
      double odds = Math.exp(-Math.abs(eta));
      double larger = 1 / (1 + odds);
      double mean = eta > 0 ? larger : odds * larger;
      double variance = odds * larger * larger;
      rows.set(row, rows.y[row] - mean, variance, variance * (1 - 2 * mean));
      kernel += n * (rows.y[row] * eta - (eta > 0 ? eta : 0));
      // Single participants share their logarithms.
      if (n == 1) {
        product *= 1 + odds;
      } else {
        kernel -= n * Math.log1p(odds);
      }
      if (product > LARGE) {
        kernel -= Math.log(product);
        product = 1;
      }
    }
    return kernel - Math.log(product);
  }

  @Override
  public double draw(double mean, double n, double sd, UniformRandomProvider random) {
    long events = 0;
    for (long trial = Math.round(n); trial > 0; trial--) {
      events += random.nextDouble() < mean ? 1 : 0;
    }
    return (double) events;
  }
}
