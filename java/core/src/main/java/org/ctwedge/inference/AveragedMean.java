package org.ctwedge.inference;

import org.ctwedge.internal.family.LinkFunction;

/**
 * The mean outcome as a function of the linear predictor, averaged over normal random effects. Each
 * exact value is an integral, so for many rows it is a cubic between exact values and slopes on a
 * grid, with a relative error of about STEP⁴/384. For one thread.
 */
final class AveragedMean {
  private static final double STEP = 1.0 / 64;

  private final LinkFunction link;
  private final double variance;
  private final int firstNode;

  /** Empty if a grid would not save work. */
  private final double[] means;

  private final double[] slopes;
  private double predictor = Double.NaN;
  private double mean;
  private double slope;

  /** For these predictors, of which any may be infinite or NaN. */
  AveragedMean(LinkFunction link, double variance, double[] predictors) {
    this.link = link;
    this.variance = variance;
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    int changes = 0;
    for (int k = 0; k < predictors.length; k++) {
      if (Double.isFinite(predictors[k])) {
        low = Math.min(low, predictors[k]);
        high = Math.max(high, predictors[k]);
        changes += k > 0 && predictors[k] != predictors[k - 1] ? 1 : 0;
      }
    }
    double nodes = Math.floor(high / STEP) - Math.floor(low / STEP) + 2;
    boolean pays = variance > 0 && changes > 0 && 2 * nodes < changes;
    firstNode = pays ? (int) Math.floor(low / STEP) : 0;
    means = new double[pays ? (int) nodes : 0];
    slopes = new double[means.length];
    for (int k = 0; k < means.length; k++) {
      means[k] = link.averageMean((firstNode + k) * STEP, variance);
      slopes[k] = link.averageSlope((firstNode + k) * STEP, variance);
    }
  }

  /** Moves to a predictor. One that lies off the grid is integrated exactly. */
  AveragedMean at(double value) {
    if (value == predictor) {
      return this;
    }
    predictor = value;
    if (!Double.isFinite(value)) {
      mean = link.mean(value);
      slope = 0;
    } else if (value < firstNode * STEP || value >= (firstNode + means.length - 1) * STEP) {
      mean = link.averageMean(value, variance);
      slope = link.averageSlope(value, variance);
    } else {
      double below = Math.floor(value / STEP);
      int k = (int) below - firstNode;
      double t = value / STEP - below;
      double chord = (means[k + 1] - means[k]) / STEP;
      double square = 3 * chord - 2 * slopes[k] - slopes[k + 1];
      double cube = slopes[k] + slopes[k + 1] - 2 * chord;
      mean = means[k] + STEP * t * (slopes[k] + t * (square + t * cube));
      slope = slopes[k] + t * (2 * square + 3 * t * cube);
    }
    return this;
  }

  double mean() {
    return mean;
  }

  /** The derivative of the mean by the predictor. */
  double slope() {
    return slope;
  }
}
