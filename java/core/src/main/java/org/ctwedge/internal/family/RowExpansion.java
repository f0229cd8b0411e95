package org.ctwedge.internal.family;

import org.jspecify.annotations.Nullable;

/**
 * Each row's log-likelihood ℓ, expanded about its linear predictor. The caller sets the predictors,
 * and {@link OutcomeFamily#expand} the rest. An instance is one thread's workspace.
 */
public final class RowExpansion {
  /** Keeps the inverse of a weight finite. */
  private static final double LEAST_WEIGHT = 1e-14;

  /** η, with any offset and random effect. */
  public final double[] predictor;

  /** ℓ′. */
  public final double[] score;

  /** −ℓ″. */
  public final double[] weight;

  /** The derivative of the weight's logarithm. */
  public final double[] skew;

  final double[] y;
  private final double @Nullable [] count;

  /** A row stands for {@code count} outcomes whose mean is y, or without counts for one. */
  public RowExpansion(double[] y, double @Nullable [] count) {
    this.y = y;
    this.count = count;
    predictor = new double[y.length];
    score = new double[y.length];
    weight = new double[y.length];
    skew = new double[y.length];
  }

  int size() {
    return y.length;
  }

  double count(int row) {
    return count == null ? 1 : count[row];
  }

  void set(int row, double rowScore, double rowWeight, double rowSkew) {
    score[row] = rowScore;
    weight[row] = rowWeight;
    skew[row] = rowSkew;
  }

  static double positive(double weight) {
    return weight > LEAST_WEIGHT ? weight : LEAST_WEIGHT;
  }
}
