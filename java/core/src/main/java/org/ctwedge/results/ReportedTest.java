package org.ctwedge.results;

import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Population;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * How an outcome's effect is tested and reported.
 *
 * @param vcov null for the fit's default
 * @param nullValue a margin on the scale of the reported estimate, which is a ratio if the model
 *     gives one
 * @param nullDifference a margin for the standardised difference, which is then what is tested
 * @param population whose standardised means give the absolute effect
 * @param at for a time to an event, the time by which the absolute effect compares risks; otherwise
 *     NaN
 */
public record ReportedTest(
    @Nullable Vcov vcov,
    Df df,
    double level,
    @Nullable Double nullValue,
    @Nullable Double nullDifference,
    Alternative alternative,
    Population population,
    double at) {
  /** The two-sided test of no effect, with a 95% confidence interval. */
  public static final ReportedTest DEFAULT =
      new ReportedTest(
          null,
          Df.DEFAULT,
          0.95,
          null,
          null,
          Alternative.TWO_SIDED,
          Population.CLUSTERS,
          Double.NaN);

  public ReportedTest {
    Distributions.probability("level", level);
    if (nullValue != null && nullDifference != null) {
      throw new InputException(
          "An outcome has one margin. Give 'null' or 'null_difference', not both.");
    }
    if ((nullValue != null && !Double.isFinite(nullValue))
        || (nullDifference != null && !Double.isFinite(nullDifference))) {
      throw new InputException(
          "The margin in 'null' or 'null_difference' is not finite. Give a number.");
    }
  }

  /** Refuses a margin that no difference of two risks can reach. */
  public static void requireRiskDifference(double margin) {
    if (Math.abs(margin) >= 1) {
      throw new InputException(
          "The margin for the risk difference is "
              + Numbers.text(margin)
              + ". Give a proportion between -1 and 1, such as 0.05 for 5 percentage points.");
    }
  }

  boolean hasMargin() {
    return nullValue != null || nullDifference != null || alternative != Alternative.TWO_SIDED;
  }

  Vcov vcovFor(Fit fit) {
    return vcov == null ? Vcov.defaultFor(fit) : vcov;
  }

  /** That of the model's own effect. */
  Hypothesis hypothesis(EffectScale scale) {
    return nullDifference == null ? scale.hypothesis(nullValue, alternative) : Hypothesis.NO_EFFECT;
  }
}
