package org.ctwedge.inference;

import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Family;
import org.jspecify.annotations.Nullable;

/**
 * Whose standardised means are wanted, and what their difference and their ratio are tested
 * against.
 *
 * @param at for a time to an event, the time by which risks are given; otherwise NaN
 */
public record MarginOptions(
    Population population, Hypothesis difference, Hypothesis ratio, double at) {
  /** The average cluster's, with two-sided tests of no effect. */
  public static final MarginOptions DEFAULT =
      new MarginOptions(
          Population.CLUSTERS, Hypothesis.NO_EFFECT, Hypothesis.NO_EFFECT, Double.NaN);

  /** What a row of a fit's standardised means holds, such as "marginal risk difference". */
  public static String measure(Fit fit, String term) {
    MeanContrast row = MeanContrast.named(term);
    return term.startsWith(MeanPair.RESTRICTED_MEAN)
        ? row.measure("restricted mean time")
        : row.measure(fit);
  }

  /** The same for an outcome that is not a logarithm. */
  public static String measure(Family family, String term) {
    return MeanContrast.named(term).measure(family);
  }

  /**
   * Whose means they are: "average cluster" or "participants". A model that takes participants as
   * independent gives every one the same weight.
   */
  public String label(Fit fit) {
    return population == Population.CLUSTERS && fit.model().correlation().clustered()
        ? "average cluster"
        : "participants";
  }

  public MarginOptions with(Population value) {
    return new MarginOptions(value, difference, ratio, at);
  }

  /** With the time by which risks are given, in the unit of the follow-up. */
  public MarginOptions at(double time) {
    return new MarginOptions(population, difference, ratio, time);
  }

  /** Refuses what does not go with a fit. */
  void check(Fit fit) {
    Family family = fit.model().family();
    if (!Double.isNaN(at) && !fit.trial().hasFollowUp()) {
      throw new InputException(
          "'at' is a time of follow-up, and the outcome is not a time to an event. Leave it out.");
    }
    if (family.ordered()
        && !(difference.equals(Hypothesis.NO_EFFECT) && ratio.equals(Hypothesis.NO_EFFECT))) {
      throw new InputException(
          "One margin or direction cannot serve every category of an ordinal outcome. Test the odds ratio (sw_effect), or fit the binary outcome of being above one cut point.");
    }
    if (EffectScale.givesRiskDifference(fit)) {
      EffectScale.requireRiskDifference(
          difference.nullValue(), "name it as the null value of the ratio, as in ratio = 1.2.");
    }
  }

  /**
   * With a margin for the difference, the ratio or both. The other keeps its two-sided test of no
   * effect; with neither, both are tested against no effect on the side given.
   */
  public MarginOptions testing(
      @Nullable Double nullDifference, @Nullable Double nullRatio, Alternative alternative) {
    Hypothesis otherwise =
        nullDifference == null && nullRatio == null
            ? new Hypothesis(0, alternative)
            : Hypothesis.NO_EFFECT;
    return new MarginOptions(
        population,
        nullDifference == null ? otherwise : new Hypothesis(nullDifference, alternative),
        nullRatio == null ? otherwise : Hypothesis.ofRatio(nullRatio, alternative),
        at);
  }
}
