package org.ctwedge.internal.family;

import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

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

  /** The parameters α that are estimated beside β, on a scale on which a step of 1 is large. */
  default double[] parameters() {
    return new double[0];
  }

  /** The same family at other values of those parameters. */
  default OutcomeFamily with(double[] parameters) {
    return this;
  }

  /** The bound below which no parameter goes. */
  default double leastParameter() {
    return Double.NEGATIVE_INFINITY;
  }

  /** The family with first guesses at its parameters, from rows of these means and counts. */
  default OutcomeFamily startingFrom(double[] y, double @Nullable [] count) {
    return this;
  }

  /** Whether rows that share a predictor matter only through the total of their outcomes. */
  default boolean totalsSuffice() {
    return true;
  }

  /**
   * Whether ℓ is linear in y·η under a link, so that the observed curvature is the expected one.
   */
  default boolean canonical(LinkFunction link) {
    return link == links().get(0);
  }

  /** Whether the working linear model is weighted by the observed curvature. */
  default boolean weightsAreObserved(LinkFunction link) {
    return canonical(link);
  }

  /** Whether every linear predictor gives a valid mean under a link. */
  default boolean admitsEveryPredictor(LinkFunction link) {
    return true;
  }

  /** The function of an outcome whose mean the link transforms. */
  default double linkedOutcome(double y) {
    return y;
  }

  /** −1 or 1 if a row's likelihood rises for ever as its predictor falls or rises, and else 0. */
  int extreme(double y);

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

  /**
   * Sets each row's derivatives at its predictor, and returns Σ n·{@link #logKernel}, or NaN out of
   * range.
   */
  double expand(LinkFunction link, RowExpansion rows);

  /** Sets each row's score and expected weight, and returns whether every mean is within range. */
  default boolean expect(LinkFunction link, RowExpansion rows) {
    boolean valid = true;
    for (int row = 0; row < rows.size(); row++) {
      double mean = link.interiorMean(rows.predictor[row]);
      double slope = link.slope(mean);
      double ratio = slope / variance(mean);
      rows.set(row, ratio * (rows.y[row] - mean), ratio * slope, 0);
      valid &= support().admitsMean(mean);
    }
    return valid;
  }

  /**
   * A new outcome for a row: the events of n trials, a count, or the mean of n measurements.
   *
   * @param sd the residual standard deviation, where the family has one
   */
  double draw(double mean, double n, double sd, UniformRandomProvider random);
}
