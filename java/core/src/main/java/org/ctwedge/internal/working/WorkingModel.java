package org.ctwedge.internal.working;

import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * A weighted linear model over cells, solved at one covariance. Every family, approach and
 * structure ends as one, so whatever is written against it serves them all.
 *
 * <p>Columns and outcome are on a working scale, and a contrast c weighs the working coefficients.
 * Vᵢ is cluster i's covariance over σ², and B = Σ Xᵢ'Vᵢ⁻¹Xᵢ.
 */
public interface WorkingModel {
  /** Reads Bᵢ and uᵢ one cluster at a time. For one thread. */
  @FunctionalInterface
  interface ClusterSums {
    /** Overwrites the lower triangle of Bᵢ = Xᵢ'Vᵢ⁻¹Xᵢ, and the score uᵢ = Xᵢ'Vᵢ⁻¹(yᵢ − Xᵢβ). */
    void load(int cluster, double[] information, double[] score);
  }

  int clusters();

  /** N: the people, or in a cohort their visits. */
  double observations();

  /** p. */
  int columns();

  /** The lower Cholesky factor of B. */
  double[] factor();

  /** σ², on the working scale. */
  double variance();

  /** The size of the working unit, in the outcome's units or on the link scale. */
  double scale();

  /** c'β, in the outcome's units or on the link scale. */
  double estimate(double[] contrast);

  /** The contrast that gives one coefficient in the units of the user's columns. */
  double[] coefficient(int index);

  ClusterSums sums();

  /** About how many rows {@link #compact} has for a cluster. */
  int compactSize(int cluster);

  CompactCluster compact(int cluster);

  /** The same model with further columns at the end, if this one has profiled some out. */
  default @Nullable WorkingModel withNuisance() {
    return null;
  }

  /** B⁻¹c. */
  default double[] solve(double[] contrast) {
    double[] x = contrast.clone();
    Cholesky.solve(factor(), columns(), x);
    return x;
  }

  /** c'B⁻¹c. */
  default double unscaledVariance(double[] contrast) {
    return Vectors.dot(contrast, solve(contrast));
  }
}
