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
    return List.of(
        new GaussianFamily(),
        new BinomialFamily(false),
        new PoissonFamily(false),
        new NegativeBinomialFamily(),
        new BinomialFamily(true),
        new PoissonFamily(true),
        new OrdinalFamily(),
        new SurvivalFamily());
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

  /** As a menu offers it. */
  default String description() {
    return support().outcomeWord;
  }

  OutcomeSupport support();

  /** Whether one participant can have this outcome. */
  default boolean admitsOutcome(double y) {
    return support().admitsOutcome(y);
  }

  /** Whether it states only a mean and a variance, and no distribution. */
  default boolean quasi() {
    return false;
  }

  /** Whether it allows rows to vary more than binomial or Poisson ones do. */
  default boolean estimatesDispersion() {
    return quasi();
  }

  /** θ in the variance μ + μ²/θ; NaN if the family has none. */
  default double theta() {
    return Double.NaN;
  }

  /** The values of an ordinal outcome, in rising order; otherwise empty. */
  default double[] categories() {
    return new double[0];
  }

  /** The cut points between those categories, of which the first is 0. */
  default double[] cutPoints() {
    return new double[0];
  }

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

  /** What a group has in which everyone has this extreme outcome. */
  default String describeExtreme(double y) {
    return extreme(y) < 0 ? "no events" : "nothing but events";
  }

  /** The mean of the outcome itself, given that of {@link #linkedOutcome}. */
  default double expectation(double mean) {
    return mean;
  }

  /** The variance function v(μ). */
  double variance(double mean);

  /** v′(μ). */
  double varianceSlope(double mean);

  /** The variance of one outcome of this mean, whose predictor has random effects. */
  double marginalVariance(double mean, double randomVariance);

  /** Whether its only ICC is that on the link scale, since the outcome itself has no useful one. */
  default boolean correlatesOnLinkScale() {
    return false;
  }

  /** What stands for the residual variance in an ICC on the link scale. */
  double latentVariance(LinkFunction link, double mean);

  /** One outcome's share of the deviance, whose signed root is its deviance residual. */
  double unitDeviance(double y, double mean);

  /** The part of one outcome's log-likelihood that depends on its mean. */
  double logKernel(double y, double mean);

  /** The part of a row's log-likelihood that depends on no parameter. */
  double logConstant(double y, double n);

  /**
   * Sets each row's derivatives at its predictor, and returns the log-likelihood but for {@link
   * #logConstant}, or NaN out of range.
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
