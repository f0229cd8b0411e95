package org.ctwedge.simulation;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;

/**
 * The kind of outcome that a scenario has.
 *
 * @param link the scale on which the scenario's trend and effect add up
 * @param baseline the mean, risk or rate under control where the trend is 0. It is the average over
 *     clusters if the variation is given by an ICC, and that of the median cluster if by a standard
 *     deviation.
 * @param exposure the time for which each person's events are counted, in the rate's units
 * @param averageBaseline where the baseline stands for risks or rates that differ with covariates,
 *     their average; otherwise NaN. It only describes the scenario.
 */
public record Endpoint(
    Family family, Link link, double baseline, double exposure, double averageBaseline) {
  /** A continuous outcome whose mean is 0. */
  public static final Endpoint CONTINUOUS = new Endpoint(Family.GAUSSIAN, Link.IDENTITY, 0, 1);

  public Endpoint {
    if (!family.links().contains(link)) {
      throw new InputException(
          "'link' is '" + link + "'. The family '" + family + "' takes: " + family.links() + ".");
    }
    requireMean(family, "baseline", baseline);
    if (!Double.isNaN(averageBaseline)) {
      requireMean(family, "average_baseline", averageBaseline);
    }
    Variation.require(
        "exposure", exposure, exposure > 0 && Double.isFinite(exposure), "a number above 0");
    Variation.require(
        "exposure",
        exposure,
        exposure == 1 || family.counts(),
        "it only with the family 'poisson' or another for counts, where it is each participant's time at risk");
  }

  /** A continuous, binary or Poisson outcome. */
  public Endpoint(Family family, Link link, double baseline, double exposure) {
    this(family, link, baseline, exposure, Double.NaN);
  }

  /** A binary outcome, with effects as log odds ratios. */
  public static Endpoint binary(double risk) {
    return new Endpoint(Family.BINOMIAL, Link.LOGIT, risk, 1);
  }

  /** A count, with effects as log rate ratios. */
  public static Endpoint count(double rate, double exposure) {
    return new Endpoint(Family.POISSON, Link.LOG, rate, exposure);
  }

  public Endpoint withBaseline(double value) {
    return new Endpoint(family, link, value, exposure, Double.NaN);
  }

  public Endpoint withLink(Link value) {
    return new Endpoint(family, value, baseline, exposure, averageBaseline);
  }

  public Endpoint withAverageBaseline(double value) {
    return new Endpoint(family, link, baseline, exposure, value);
  }

  /** The mean, risk or rate to which an effect takes the baseline. */
  public double meanAfter(double effect) {
    return link.mean(link.of(baseline) + effect);
  }

  /** The effect that takes the baseline to this mean, risk or rate. */
  public double effectOf(double treated) {
    requireMean(family, family.meanWord() + "s", treated);
    return link.of(treated) - link.of(baseline);
  }

  /** The effect that is this odds, risk or rate ratio. */
  public double effectOfRatio(double ratio) {
    if (!link.givesRatio()) {
      throw new InputException(
          "An effect of the family '"
              + family
              + "' with the link '"
              + link
              + "' is not a ratio. In place of 'ratio' give 'effect' or 'risks', or give another 'family' or 'link' with a 'baseline'.");
    }
    Variation.require(
        "ratio",
        ratio,
        ratio > 0 && Double.isFinite(ratio),
        "a number above 0, such as 0.8, and not its logarithm");
    return Math.log(ratio);
  }

  /** Such as "the odds ratio 2.01, which takes the risk from 0.3 to 0.463". */
  public String describe(List<Double> effects) {
    String size =
        link.givesRatio()
            ? "the " + link.ratioOf(family) + " ratio " + listed(effects, Math::exp)
            : "a change of " + listed(effects, effect -> effect);
    return size
        + ", which takes the "
        + family.meanWord()
        + " from "
        + Prose.significant(baseline, 3)
        + " to "
        + listed(effects, this::meanAfter);
  }

  private static String listed(List<Double> effects, DoubleUnaryOperator scale) {
    return Prose.list(
        effects.stream().map(effect -> Prose.significant(scale.applyAsDouble(effect), 3)).toList());
  }

  private static void requireMean(Family family, String name, double mean) {
    if (!family.admitsMean(mean)) {
      throw new InputException(
          "'" + name + "' has " + Numbers.text(mean) + ". Give " + family.meanRange() + ".");
    }
  }
}
