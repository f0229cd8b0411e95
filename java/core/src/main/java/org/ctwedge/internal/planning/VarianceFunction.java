package org.ctwedge.internal.planning;

import java.util.Arrays;
import java.util.Comparator;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.NegativeBinomialFamily;
import org.ctwedge.internal.family.OrdinalFamily;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueVarianceModel;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The mean g⁻¹(η) and the variance v(μ) by which an outcome enters a working linear model.
 *
 * <p>An ordinal outcome or a time to event has no such mean. It is represented by a probability, of
 * lying above the middle cut point or of an event by the end of follow-up, and by the variance
 * μ′²/I that gives that probability the outcome's own information I.
 *
 * @param information I as a function of η, or null where the family's own variance serves
 * @param centre what is taken from the scenario's linear predictor to give η
 */
public record VarianceFunction(
    OutcomeFamily family,
    LinkFunction link,
    @Nullable DoubleUnaryOperator information,
    double centre) {
  /** Of the difference that gives v′, on the scale of η. */
  private static final double STEP = 1e-4;

  /** Keeps v finite where a probability is 0 or 1 but for rounding. */
  private static final double LEAST_INFORMATION = 1e-300;

  public VarianceFunction(OutcomeFamily family, LinkFunction link) {
    this(family, link, null, 0);
  }

  /** That of a scenario's own outcome. */
  public static VarianceFunction of(DataGeneratingModel truth) {
    OutcomeFamily family = truth.scatter().origin().distribution();
    if (truth.family().timeToEvent()) {
      TrueVarianceModel alone =
          new TrueVarianceModel(truth.scatter().origin(), Covariance.INDEPENDENT, 1, true, false);
      // A participant's information about a log hazard ratio is the chance of being seen to have
      // the event.
      return new VarianceFunction(
          family, LinkFunction.of(Link.CLOGLOG), eta -> alone.mean(eta, false), 0);
    }
    if (family instanceof OrdinalFamily ordinal) {
      return of(ordinal, truth.intercept());
    }
    return new VarianceFunction(family, LinkFunction.of(truth.link()));
  }

  /**
   * Categories of the probabilities pₖ have the information (1 − Σpₖ³)/3 about a log odds ratio.
   */
  private static VarianceFunction of(OrdinalFamily family, double typical) {
    double middle =
        Arrays.stream(family.cutPoints())
            .boxed()
            .min(Comparator.comparingDouble(cut -> Math.abs(cut - typical)))
            .orElseThrow();
    return new VarianceFunction(
        family,
        family.links().get(0),
        eta ->
            (1 - Arrays.stream(family.probabilities(eta + middle, 0)).map(p -> p * p * p).sum())
                / 3,
        middle);
  }

  /**
   * That which an analysis works with, where this one is true. Any θ or cut points are at their
   * true values.
   */
  public VarianceFunction assumedBy(Model model) {
    OutcomeFamily named = OutcomeFamily.of(model.family());
    boolean same = named.label().equals(family.label());
    if (information != null && same) {
      return this;
    }
    if (information != null
        || !(model.family().continuous() || model.family().binary() || model.family().counts())) {
      throw new InputException(
          "Power cannot be calculated for an analysis of the family '"
              + model.family()
              + "' in a scenario of the family '"
              + family.label()
              + "'. Leave out the analysis's 'family', or simulate it in a study.");
    }
    // Where the counts have no θ, its estimate tends to infinity.
    return new VarianceFunction(
        same
            ? family
            : model.family().hasTheta()
                ? NegativeBinomialFamily.of(Double.POSITIVE_INFINITY)
                : named,
        LinkFunction.of(model.link()));
  }

  /** v(μ). */
  double at(double mean) {
    return information == null
        ? family.variance(mean)
        : link.slope(mean)
            * (link.slope(mean)
                / Math.max(LEAST_INFORMATION, information.applyAsDouble(link.predictor(mean))));
  }

  /** v′(μ). */
  double slope(double mean) {
    if (information == null) {
      return family.varianceSlope(mean);
    }
    double above = link.mean(link.predictor(mean) + STEP);
    double below = link.mean(link.predictor(mean) - STEP);
    return (at(above) - at(below)) / (above - below);
  }

  /** The information of one outcome about its predictor, averaged over a normal random effect. */
  public double information(double predictor, double randomVariance) {
    if (randomVariance > 0) {
      return RandomEffectAverages.of(this, predictor, randomVariance).information();
    }
    double mean = link.interiorMean(predictor);
    return link.slope(mean) * (link.slope(mean) / at(mean));
  }
}
