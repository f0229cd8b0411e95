package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;

/**
 * A generalised least squares fit at one covariance, on the working scale.
 *
 * @param factor the lower Cholesky factor of B
 * @param variance σ²
 */
public record Solution(
    Problem problem,
    Covariance covariance,
    double[] factor,
    double[] beta,
    double variance,
    double deviance) {

  /** From the factor of the [X y] cross-products. */
  static Solution of(
      Problem problem, Covariance covariance, double[] joint, double variance, double deviance) {
    int p = problem.fixed().length;
    double[] factor = new double[p * p];
    for (int i = 0; i < p; i++) {
      System.arraycopy(joint, i * (p + 1), factor, i * p, i + 1);
    }
    double[] beta = Arrays.copyOf(Cholesky.regression(joint, p + 1, p), p);
    return new Solution(problem, covariance, factor, beta, variance, deviance);
  }

  /** B⁻¹c. */
  public double[] solve(double[] contrast) {
    double[] x = contrast.clone();
    Cholesky.solve(factor, beta.length, x);
    return x;
  }

  /** c'B⁻¹c. */
  public double unscaledVariance(double[] contrast) {
    return Vectors.dot(contrast, solve(contrast));
  }

  /** c'β on the scale of the outcome. */
  public double estimate(double[] contrast) {
    return problem.outcomeScale() * Vectors.dot(contrast, beta)
        + Vectors.dot(contrast, problem.offset());
  }

  /** A filter, ready to give each cluster's cross-products at this covariance. */
  public Filter filter() {
    Filter filter = new Filter(problem.cells());
    filter.use(covariance);
    return filter;
  }
}
