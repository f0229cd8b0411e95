package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.filter.CrossProducts;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.working.CompactCluster;
import org.ctwedge.internal.working.WorkingModel;

/**
 * A generalised least squares fit at one covariance, on the working scale.
 *
 * @param factor the lower Cholesky factor of B
 * @param variance σ²
 */
public record LeastSquaresSolution(
    LeastSquaresProblem problem,
    Covariance covariance,
    double[] factor,
    double[] beta,
    double variance,
    double deviance)
    implements WorkingModel {
  /** From the factor of the [X y] cross-products. */
  static LeastSquaresSolution of(
      LeastSquaresProblem problem,
      Covariance covariance,
      double[] joint,
      double variance,
      double deviance) {
    int p = problem.fixed().length;
    double[] factor = new double[p * p];
    for (int i = 0; i < p; i++) {
      System.arraycopy(joint, i * (p + 1), factor, i * p, i + 1);
    }
    double[] beta = Arrays.copyOf(Cholesky.regression(joint, p + 1, p), p);
    return new LeastSquaresSolution(problem, covariance, factor, beta, variance, deviance);
  }

  /** The same fit, with the deviance of the model that it stands in for. */
  public LeastSquaresSolution withDeviance(double value) {
    return new LeastSquaresSolution(problem, covariance, factor, beta, variance, value);
  }

  /** The coefficients of the working columns, in the outcome's units or on the link scale. */
  public double[] whole() {
    double[] whole = new double[beta.length];
    Arrays.setAll(whole, k -> scale() * beta[k] + problem.offset()[k]);
    return whole;
  }

  @Override
  public double estimate(double[] contrast) {
    return scale() * Vectors.dot(contrast, beta) + Vectors.dot(contrast, problem.offset());
  }

  @Override
  public int clusters() {
    return problem.rows().clusters();
  }

  @Override
  public double observations() {
    return problem.people();
  }

  @Override
  public int columns() {
    return beta.length;
  }

  @Override
  public double scale() {
    return problem.outcomeScale();
  }

  @Override
  public double[] coefficient(int index) {
    return problem.coefficient(index);
  }

  @Override
  public ClusterSums sums() {
    CrossProducts filter = problem.crossProducts();
    filter.use(covariance);
    return (cluster, information, score) ->
        split(filter.crossProducts(cluster), information, score);
  }

  private void split(double[] s, double[] information, double[] score) {
    int[] fixed = problem.fixed();
    int width = problem.layout().width();
    int p = fixed.length;
    Vectors.select(s, width, fixed, information);
    for (int i = 0; i < p; i++) {
      score[i] = Vectors.at(s, width, fixed[i], problem.layout().outcome());
    }
    for (int i = 0; i < p; i++) {
      score[i] -= information[i * p + i] * beta[i];
      for (int j = 0; j < i; j++) {
        score[i] -= information[i * p + j] * beta[j];
        score[j] -= information[i * p + j] * beta[i];
      }
    }
  }

  @Override
  public int compactSize(int cluster) {
    return problem.cohort()
        ? problem.visits().compactSize(cluster)
        : problem.cells().count(cluster);
  }

  @Override
  public CompactCluster compact(int cluster) {
    return problem.cohort() ? CohortClusterBasis.of(this, cluster) : ClusterBasis.of(this, cluster);
  }
}
