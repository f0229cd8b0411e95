package org.ctwedge.internal.family;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * The distribution of an outcome given its mean. An instance is immutable. A row stands for n
 * outcomes that share a linear predictor, and y is their mean.
 */
public interface OutcomeFamily {
  /** The public enum of families, which this package does not depend on. */
  interface Name {
    String name();
  }

  private static List<OutcomeFamily> all() {
    return List.of(new GaussianFamily(), new BinomialFamily(), new PoissonFamily());
  }

  static OutcomeFamily of(Name family) {
    for (OutcomeFamily known : all()) {
      if (known.label().equalsIgnoreCase(family.name())) {
        return known;
      }
    }
    throw new IllegalArgumentException(family.name());
  }

  /** As users type it. */
  String label();

  Support support();

  /** The default first. */
  List<LinkFunction> links();

  /** What a regression with this link is called, such as "logistic". */
  String regression(LinkFunction link);

  /** The first format of stored files that has this family. */
  int firstFormat();

  /** Whether rows that differ only in their exposure can be replaced by their totals. */
  default boolean exposuresAdd() {
    return false;
  }

  /** The variance function v(μ). */
  double variance(double mean);

  /** v′(μ). */
  double varianceSlope(double mean);

  /** The variance of one outcome of this mean, whose predictor has random effects. */
  double marginalVariance(double mean, double randomVariance);

  /** What stands for the residual variance in an ICC on the link scale. */
  double latentVariance(LinkFunction link, double mean);

  /** One outcome's share of the deviance, whose signed root is its deviance residual. */
  double unitDeviance(double y, double mean);

  /** The part of one outcome's log-likelihood that depends on its mean. */
  double logKernel(double y, double mean);

  /** The rest of a row's log-likelihood. */
  double logConstant(double y, double n);

  /** Sets each row's derivatives at its predictor, and returns Σ n·{@link #logKernel}. */
  double expand(LinkFunction link, RowExpansion rows);

  /**
   * A new outcome for a row: the events of n trials, a count, or the mean of n measurements.
   *
   * @param sd the residual standard deviation, where the family has one
   */
  double draw(double mean, double n, double sd, UniformRandomProvider random);
}
