package org.ctwedge.results;

import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Estimate;
import org.jspecify.annotations.Nullable;

/**
 * One row of the results.
 *
 * @param effect the model's own effect, or null if the analysis failed
 * @param tested the estimate whose p-value is reported: that, or the standardised difference
 * @param interaction the p-value of the test that the subgroups' effects are equal
 */
record OutcomeResult(
    OutcomeAnalysis analysis,
    @Nullable Fit fit,
    @Nullable Estimate effect,
    @Nullable Estimate tested,
    ShownEstimate shown,
    ShownEstimate ratio,
    ShownEstimate difference,
    ConditionSummary control,
    ConditionSummary treated,
    double interaction,
    @Nullable String problem) {

  static OutcomeResult failed(OutcomeAnalysis analysis, String problem) {
    ShownEstimate none = ShownEstimate.NONE;
    return new OutcomeResult(
        analysis,
        null,
        null,
        null,
        none,
        none,
        none,
        ConditionSummary.NONE,
        ConditionSummary.NONE,
        Double.NaN,
        problem);
  }

  /** Whether a margin is met by the confidence interval, and not by this adjusted p-value. */
  boolean lostByAdjustment(double adjusted) {
    if (tested == null || !tested.hasMargin() || !tested.rejectsNull()) {
      return false;
    }
    return adjusted
        > (1 - tested.level())
            / (tested.hypothesis().alternative() == Alternative.TWO_SIDED ? 1 : 2);
  }

  double pValue() {
    return tested == null ? Double.NaN : tested.pValue();
  }
}
