package org.ctwedge.inference;

import java.util.Arrays;

/**
 * One standardised mean under each condition.
 *
 * @param prefix with {@code suffix}, what surrounds the name of a {@link MeanContrast} in its term
 * @param kind how the confidence interval of either mean is formed
 */
record MeanPair(String prefix, String suffix, Estimate.Kind kind, Mean control, Mean treated) {
  /** Begins the terms of a restricted mean time. */
  static final String RESTRICTED_MEAN = "rmst_";

  /**
   * A value.
   *
   * @param gradient in the working coefficients; empty if only refits give its standard error
   */
  record Mean(double value, double[] gradient) {
    Mean(double value) {
      this(value, new double[0]);
    }

    Mean minus(Mean other) {
      double[] change = gradient.clone();
      Arrays.setAll(change, k -> gradient[k] - other.gradient[k]);
      return new Mean(value - other.value, change);
    }
  }

  MeanPair(Estimate.Kind kind, Mean control, Mean treated) {
    this("", "", kind, control, treated);
  }
}
