package org.ctwedge.inference;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.HazardIntervals;
import org.ctwedge.internal.estimation.PredictedRandomEffects;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;

/**
 * Leads from a fit's working rows to the caller's. Where follow-up is fitted in pieces, a row is
 * represented by its first.
 */
final class FittedRows {
  private final Fit fit;
  private final FittedModel estimated;

  /** For each fitted row, its place among the trial's sorted rows. */
  private final int[] parent;

  /** For each of the caller's rows, its fitted row, or −1. */
  private final int[] first;

  FittedRows(Fit fit) {
    this.fit = fit;
    estimated = FittedModel.of(fit);
    SortedTrial trial = SortedTrial.of(fit.trial());
    Rows rows = estimated.rows();
    FollowUp followUp = rows.followUp();
    parent =
        followUp == null
            ? IntStream.range(0, rows.size()).toArray()
            : HazardIntervals.parents(trial.rows(), rows);
    first = new int[trial.sourceSize()];
    Arrays.fill(first, -1);
    for (int row = 0; row < parent.length; row++) {
      int source = trial.sourceRow(parent[row]);
      if (first[source] < 0
          || (followUp != null && followUp.entry()[row] < followUp.entry()[first[source]])) {
        first[source] = row;
      }
    }
  }

  /** NaN where a row was left out, or its mean is at an end of its range. */
  double[] inCallersOrder(double[] byWorkingRow) {
    return Arrays.stream(first)
        .mapToDouble(
            row ->
                row < 0 || estimated.rowOf(row) < 0
                    ? Double.NaN
                    : byWorkingRow[estimated.rowOf(row)])
        .toArray();
  }

  /**
   * What to add to a row of the working columns, which are centred, to measure it from the user's
   * zeros. Only a Cox model needs it, having no intercept to make up the difference.
   */
  static double[] origin(FittedModel fit) {
    ColumnLayout layout = fit.problem().layout();
    return Arrays.stream(fit.problem().fixed())
        .mapToDouble(column -> fit.cox() == null ? 0 : layout.centre(column) / layout.scale(column))
        .toArray();
  }

  /** Xβ, in the user's columns. */
  static double[] fixedPart(FittedModel fit, ModelMatrix x) {
    double[] beta = fit.optimum().solution().whole();
    double shift = Vectors.dot(origin(fit), beta);
    return Arrays.stream(x.times(beta, new double[x.rows()])).map(value -> value + shift).toArray();
  }

  /** On the link scale. For a time to an event, it is the log hazard, less any Cox baseline. */
  double[] predictors(boolean conditional) {
    if (!fit.trial().hasFollowUp()) {
      return fit.linearPredictor(conditional);
    }
    double[] working = fixedPart(estimated, estimated.problem().matrix());
    if (conditional && fit.model().conditional()) {
      double[] random = new PredictedRandomEffects(estimated).byRow();
      Arrays.setAll(working, row -> working[row] + random[row]);
    }
    double[] values = inCallersOrder(working);
    double[] offset = Rows.of(fit.trial()).offset();
    Arrays.setAll(
        values, k -> values[k] + (offset == null || first[k] < 0 ? 0 : offset[parent[first[k]]]));
    return values;
  }
}
