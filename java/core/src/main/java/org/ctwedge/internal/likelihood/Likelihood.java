package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import org.ctwedge.internal.Parallel;
import org.ctwedge.internal.Vectors;
import org.ctwedge.model.Method;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * The deviance as a function of the covariance, with β and σ² profiled out.
 *
 * <p>With B = Σ X'V⁻¹X, the residual sum of squares Q, N people and p columns:
 *
 * <pre>
 *   REML   Σ log|V| + log|B| + (N − p)(1 + log(2πQ/(N − p)))
 *   ML     Σ log|V|          +      N (1 + log(2πQ/N))
 * </pre>
 *
 * <p>All is on the working scale of the columns. An instance is one thread's workspace.
 */
public final class Likelihood {
  private final Problem problem;
  private final Method method;
  private final Filter filter;
  private final double[] total;
  private final int[] fixedAndOutcome;
  private final DMatrixRMaj factor;
  private final CholeskyDecompositionInner_DDRM cholesky = new CholeskyDecompositionInner_DDRM(true);
  private int evaluations;

  public Likelihood(Problem problem, Method method) {
    this.problem = problem;
    this.method = method;
    filter = new Filter(problem.cells());
    total = new double[problem.cells().width * problem.cells().width];
    int p = problem.fixed().length;
    fixedAndOutcome = Arrays.copyOf(problem.fixed(), p + 1);
    fixedAndOutcome[p] = problem.cells().outcome;
    factor = new DMatrixRMaj(p + 1, p + 1);
  }

  /** The lower triangle of Σ C'V⁻¹C, put in {@code total}; returns Σ log|V|. */
  static double sum(Cells cells, Filter filter, Covariance covariance, double[] total) {
    Arrays.fill(total, 0);
    filter.use(covariance);
    double logdet = 0;
    for (int i = 0; i < cells.clusters(); i++) {
      logdet += filter.addTo(total, i);
    }
    return logdet;
  }

  /** The deviance, or infinity where rounding has made the cross-products singular. */
  public double deviance(Covariance covariance) {
    Parallel.stopIfInterrupted();
    evaluations++;
    double logdet = sum(problem.cells(), filter, covariance, total);
    Vectors.select(total, problem.cells().width, fixedAndOutcome, factor.data);
    int p = factor.numRows - 1;
    for (int i = 0; i <= p; i++) {
      for (int j = 0; j < i; j++) {
        factor.unsafe_set(j, i, factor.unsafe_get(i, j));
      }
    }
    if (!cholesky.decompose(factor)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int j = 0; method == Method.REML && j < p; j++) {
      logdet += 2 * Math.log(factor.get(j, j));
    }
    double deviance = logdet + divisor() * (1 + Math.log(2 * Math.PI * residualVariance()));
    return Double.isNaN(deviance) ? Double.POSITIVE_INFINITY : deviance;
  }

  /** N − p under REML, and N under ML. */
  public double divisor() {
    return problem.people() - (method == Method.REML ? problem.fixed().length : 0);
  }

  private double residualVariance() {
    double root = factor.get(factor.numRows - 1, factor.numRows - 1);
    return root * root / divisor();
  }

  /** The generalised least squares fit at a covariance. */
  public Solution solve(Covariance covariance) {
    double deviance = deviance(covariance);
    return Solution.of(problem, covariance, factor.data, residualVariance(), deviance);
  }

  public Problem problem() {
    return problem;
  }

  public int evaluations() {
    return evaluations;
  }
}
