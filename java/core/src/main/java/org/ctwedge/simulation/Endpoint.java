package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.internal.family.NegativeBinomialFamily;
import org.ctwedge.internal.family.OrdinalFamily;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.truth.TrueEventTimes;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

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
 * @param theta of a negative binomial count, whose variance is μ + μ²/θ; otherwise NaN
 * @param categories of an ordinal outcome, each one's probability under control from the lowest;
 *     otherwise empty. The baseline is then the probability of lying above the lowest.
 * @param followUp of a time to an event, whose baseline is the risk by the end of follow-up;
 *     otherwise null
 */
public record Endpoint(
    Family family,
    Link link,
    double baseline,
    double exposure,
    double averageBaseline,
    double theta,
    List<Double> categories,
    @Nullable FollowUpPlan followUp) {
  /** Probabilities that are typed to two decimals, such as thirds, sum to 1 within this. */
  private static final double ROUNDING = 0.011;

  /** A continuous outcome whose mean is 0. */
  public static final Endpoint CONTINUOUS = new Endpoint(Family.GAUSSIAN, Link.IDENTITY, 0, 1);

  public Endpoint {
    categories = List.copyOf(categories);
    if (family.quasi()) {
      throw new InputException(
          "The family '"
              + family
              + "' has no distribution to draw from. Give the scenario the family 'binomial', 'poisson' or 'negbin', and give '"
              + family
              + "' to its analysis.");
    }
    if (family.hasTheta() && Double.isNaN(theta)) {
      throw new InputException("'theta' is missing. Give it for the variance mu + mu^2/theta.");
    }
    Variation.require(
        "theta",
        theta,
        family.hasTheta() ? theta > 0 && Double.isFinite(theta) : Double.isNaN(theta),
        "a number above 0, and only with the family 'negbin'");
    if (family.ordered() == categories.isEmpty()) {
      throw new InputException(
          "'baseline' is the probability of each category under the family 'ordinal', and one number under any other.");
    }
    if (!family.links().contains(link)) {
      throw new InputException(
          "'link' is '" + link + "'. The family '" + family + "' takes: " + family.links() + ".");
    }
    if (family.timeToEvent() == (followUp == null)) {
      throw new InputException(
          followUp == null
              ? "'follow_up' is missing. Give the longest time for which a participant is followed."
              : "'follow_up' is for the family 'survival', not '"
                  + family
                  + "'. Leave out one of them.");
    }
    requireMean(family, "baseline", baseline);
    if (followUp != null) {
      Variation.require(
          "competing_risk",
          followUp.competingRisk(),
          followUp.competingRisk() + baseline < 1,
          "a risk that sums to less than 1 with the event's");
    }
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

  /** Any outcome but a time to an event. */
  public Endpoint(
      Family family,
      Link link,
      double baseline,
      double exposure,
      double averageBaseline,
      double theta,
      List<Double> categories) {
    this(family, link, baseline, exposure, averageBaseline, theta, categories, null);
  }

  /** A continuous, binary or Poisson outcome. */
  public Endpoint(Family family, Link link, double baseline, double exposure) {
    this(family, link, baseline, exposure, Double.NaN, Double.NaN, List.of(), null);
  }

  /** An overdispersed count, with effects as log rate ratios. */
  public static Endpoint negativeBinomial(double rate, double exposure, double theta) {
    return new Endpoint(
        Family.NEGBIN, Link.LOG, rate, exposure, Double.NaN, theta, List.of(), null);
  }

  /** A time to an event, with this risk by the end of follow-up. Effects are log hazard ratios. */
  public static Endpoint survival(double risk, FollowUpPlan followUp) {
    return new Endpoint(
        Family.SURVIVAL, Link.LOG, risk, 1, Double.NaN, Double.NaN, List.of(), followUp);
  }

  /** The categories 1, 2 and so on. Effects are log odds ratios of a higher category. */
  public static Endpoint ordinal(double... probabilities) {
    double total = Arrays.stream(probabilities).sum();
    if (probabilities.length < 3
        || Arrays.stream(probabilities).anyMatch(share -> !(share > 0))
        || !(Math.abs(total - 1) < ROUNDING)) {
      throw new InputException(
          "'baseline' is "
              + Arrays.toString(probabilities)
              + ". Give the probabilities under control of three or more categories, from the lowest. Each must be above 0, and they must sum to 1.");
    }
    return new Endpoint(
        Family.ORDINAL,
        Link.LOGIT,
        1 - probabilities[0] / total,
        1,
        Double.NaN,
        Double.NaN,
        Arrays.stream(probabilities).boxed().toList(),
        null);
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
    if (family.ordered()) {
      throw new InputException(
          "An ordinal outcome has no single risk. Give the probabilities of its categories, and a 'ratio'.");
    }
    return new Endpoint(family, link, value, exposure, Double.NaN, theta, categories, followUp);
  }

  public Endpoint withLink(Link value) {
    return new Endpoint(
        family, value, baseline, exposure, averageBaseline, theta, categories, followUp);
  }

  public Endpoint withAverageBaseline(double value) {
    return new Endpoint(family, link, baseline, exposure, value, theta, categories, followUp);
  }

  /** The mean, risk or rate to which an effect takes the baseline. */
  public double meanAfter(double effect) {
    TrueEventTimes events = events(0);
    return events == null
        ? link.mean(link.of(baseline) + effect)
        : events.risk(linked(baseline) * Math.exp(effect));
  }

  /** The effect that takes the baseline to this mean, risk or rate. */
  public double effectOf(double treated) {
    requireMean(family, meanWord() + "s", treated);
    return link.of(linked(treated)) - link.of(linked(baseline));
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
        + (family.ordered() ? "probability of lying above the lowest category" : meanWord())
        + " from "
        + Prose.significant(baseline, 3)
        + " to "
        + listed(effects, this::meanAfter);
  }

  private static String listed(List<Double> effects, DoubleUnaryOperator scale) {
    return Prose.list(
        effects.stream().map(effect -> Prose.significant(scale.applyAsDouble(effect), 3)).toList());
  }

  private String meanWord() {
    return followUp == null ? family.meanWord() : "risk";
  }

  /** What the link transforms: the mean, or the cumulative hazard that gives a risk. */
  double linked(double mean) {
    TrueEventTimes events = events(0);
    return events == null ? mean : events.hazard(mean);
  }

  /** Null unless the outcome is a time to an event. */
  @Nullable TrueEventTimes events(int days) {
    return followUp == null
        ? null
        : new TrueEventTimes(
            followUp.length(),
            TrueEventTimes.hazardOf(followUp.competingRisk(), baseline),
            TrueEventTimes.hazardOf(followUp.censoring(), 0),
            followUp.crossover() == Crossover.SWITCH ? days : 0);
  }

  /** The distribution with its θ or cut points. */
  OutcomeFamily distribution() {
    if (family.ordered()) {
      double total = categories.stream().mapToDouble(Double::doubleValue).sum();
      return OrdinalFamily.of(categories.stream().mapToDouble(share -> share / total).toArray());
    }
    return family.hasTheta() ? NegativeBinomialFamily.of(theta) : OutcomeFamily.of(family);
  }

  private static void requireMean(Family family, String name, double mean) {
    Family range = family.timeToEvent() ? Family.BINOMIAL : family;
    if (!range.admitsMean(mean)) {
      throw new InputException(
          "'" + name + "' has " + Numbers.text(mean) + ". Give " + range.meanRange() + ".");
    }
  }
}
