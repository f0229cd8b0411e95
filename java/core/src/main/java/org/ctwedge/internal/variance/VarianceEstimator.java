package org.ctwedge.internal.variance;

/** The variances of the fixed effects, under the names that users know them by. */
public enum VarianceEstimator {
  MODEL,
  CR0,
  CR1,
  CR2,
  CR3,
  KC,
  FG,
  MBN;

  /** The estimator that a public option of the same name stands for. */
  public static VarianceEstimator of(Enum<?> option) {
    return valueOf(option.name());
  }

  /** Whether it has no value for a contrast that rests on one cluster. */
  public boolean leavesOut() {
    return this == CR3 || this == KC;
  }
}
