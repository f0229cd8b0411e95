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
  private final int[] fixedAndOutcome;
  private final DMatrixRMaj factor;
  private final CholeskyDecompositionInner_DDRM cholesky =
      new CholeskyDecompositionInner_DDRM(true);
  private int evaluations;

  public Likelihood(Problem problem, Method method) {
    this.problem = problem;
    this.method = method;
    filter = new Filter(problem.cells());
    int p = problem.fixed().length;
    fixedAndOutcome = Arrays.copyOf(problem.fixed(), p + 1);
    fixedAndOutcome[p] = problem.cells().outcome;
    factor = new DMatrixRMaj(p + 1, p + 1);
  }

  /** The deviance, or infinity where rounding has made the cross-products singular. */
  public double deviance(Covariance covariance) {
    Parallel.stopIfInterrupted();
    evaluations++;
    filter.use(covariance);
    Vectors.select(filter.total(), problem.cells().width, fixedAndOutcome, factor.data);
    int p = factor.numRows - 1;
    for (int i = 0; i <= p; i++) {
      for (int j = 0; j < i; j++) {
        factor.unsafe_set(j, i, factor.unsafe_get(i, j));
      }
    }
    if (!cholesky.decompose(factor)) {
      return Double.POSITIVE_INFINITY;
    }
    LogProduct information = new LogProduct();
    for (int j = 0; method == Method.REML && j < p; j++) {
      information.times(factor.get(j, j), 2);
    }
    double deviance =
        filter.logDeterminant()
            + information.log()
            + divisor() * (1 + Math.log(2 * Math.PI * residualVariance()));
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
