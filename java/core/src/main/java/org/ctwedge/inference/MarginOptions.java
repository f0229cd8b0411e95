package org.ctwedge.inference;

import org.ctwedge.fit.Fit;
import org.ctwedge.model.Family;
import org.jspecify.annotations.Nullable;

/**
 * Whose standardised means are wanted, and what their difference and their ratio are tested
 * against.
 */
public record MarginOptions(Population population, Hypothesis difference, Hypothesis ratio) {
  /** The average cluster's, with two-sided tests of no effect. */
  public static final MarginOptions DEFAULT =
      new MarginOptions(Population.CLUSTERS, Hypothesis.NO_EFFECT, Hypothesis.NO_EFFECT);

  /** What a row of a fit's standardised means holds, such as "marginal risk difference". */
  public static String measure(Fit fit, String term) {
    return MeanContrast.named(term).measure(fit);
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
    return new MarginOptions(value, difference, ratio);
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
        nullRatio == null ? otherwise : Hypothesis.ofRatio(nullRatio, alternative));
  }
}
