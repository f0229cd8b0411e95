package org.ctwedge.internal.family;

import org.jspecify.annotations.Nullable;

/**
 * Each row's log-likelihood ℓ, expanded about its linear predictor η. The caller sets the
 * predictors, and {@link OutcomeFamily#expand} the rest. An instance is one thread's workspace.
 */
public final class RowExpansion {
  /** Keeps the inverse of a weight finite. */
  private static final double LEAST_WEIGHT = 1e-14;

  /** η, with any offset and random effect. */
  public final double[] predictor;

  /** g = ∂ℓ/∂η. */
  public final double[] score;

  /** w = −∂g/∂η. */
  public final double[] weight;

  /** ∂w/∂η. */
  public final double[] weightSlope;

  /** The derivatives by the family's own parameters. */
  public final ParameterDerivatives byParameter;

  final double[] y;
  private final double @Nullable [] count;

  /** A row stands for {@code count} outcomes whose mean is y, or without counts for one. */
  public RowExpansion(double[] y, double @Nullable [] count, int parameters) {
    this.y = y;
    this.count = count;
    predictor = new double[y.length];
    score = new double[y.length];
    weight = new double[y.length];
    weightSlope = new double[y.length];
    byParameter = new ParameterDerivatives(y.length, parameters);
  }

  int size() {
    return y.length;
  }

  double count(int row) {
    return count == null ? 1 : count[row];
  }

  /** Sets a row's derivatives from those of one of its outcomes. */
  void set(int row, double oneScore, double oneWeight, double oneWeightSlope) {
    double n = count(row);
    score[row] = n * oneScore;
    weight[row] = n * (oneWeight > LEAST_WEIGHT ? oneWeight : LEAST_WEIGHT);
    weightSlope[row] = n * oneWeightSlope;
  }
}
