package org.ctwedge.internal.truth;

import java.util.Arrays;

/**
 * What the number recruited adds to a scenario's predictors.
 *
 * @param doublings by cluster, the base-2 logarithm of its size, less the mean of those
 * @param extraControl the share of the controls who would not have come under intervention
 * @param extraTreated the share of the treated who would not have come under control
 */
public record TrueSelection(
    double[] doublings,
    double baselineBySize,
    double effectBySize,
    double extraControl,
    double extraTreated,
    double extraDifference) {
  /** What a cluster's size adds under a condition. */
  public double bySize(int cluster, boolean treated) {
    return doublings[cluster] * (baselineBySize + (treated ? effectBySize : 0));
  }

  /** With each row of the design given to another cluster. */
  public TrueSelection reordered(int[] clusterOfRow) {
    double[] moved =
        Arrays.stream(clusterOfRow).mapToDouble(cluster -> doublings[cluster]).toArray();
    return new TrueSelection(
        moved, baselineBySize, effectBySize, extraControl, extraTreated, extraDifference);
  }

  public double extraShare(boolean treated) {
    return treated ? extraTreated : extraControl;
  }

  public boolean anyExtra() {
    return extraControl + extraTreated > 0;
  }

  /** How an extra participant, or another, differs from the mean predictor under a condition. */
  public double aboutMean(boolean treated, boolean extra) {
    return extraShare(treated) == 0 ? 0 : extraDifference * ((extra ? 1 : 0) - extraShare(treated));
  }
}
