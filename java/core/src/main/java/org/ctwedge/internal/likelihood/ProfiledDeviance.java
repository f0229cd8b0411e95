package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntConsumer;
import org.ctwedge.internal.likelihood.filter.CrossProducts;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Method;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;
import org.jspecify.annotations.Nullable;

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
 * <p>Where σ² is known to be 1, the last term is Q. All is on the working scale of the columns. An
 * instance is one thread's workspace.
 */
public final class ProfiledDeviance implements DevianceFunction {

  /** With fewer distinct times, the coarse model is too rough, and saves little. */
  private static final int COARSE_FROM = 1000;

  private final LeastSquaresProblem problem;
  private final Method method;
  private final CrossProducts[] filters;
  private final double[][] totals;
  private final int[] fixedAndOutcome;
  private final DMatrixRMaj factor;
  private final CholeskyDecompositionInner_DDRM cholesky =
      new CholeskyDecompositionInner_DDRM(true);
  private int evaluations;

  public ProfiledDeviance(LeastSquaresProblem problem, Method method) {
    this.problem = problem;
    this.method = method;
    filters = new CrossProducts[problem.cells().shares()];
    totals = new double[filters.length][];
    for (int k = 0; k < filters.length; k++) {
      filters[k] = problem.crossProducts();
    }
    int p = problem.fixed().length;
    fixedAndOutcome = Arrays.copyOf(problem.fixed(), p + 1);
    fixedAndOutcome[p] = problem.cells().outcome;
    factor = new DMatrixRMaj(p + 1, p + 1);
  }

  /** The deviance, or infinity where rounding has made the cross-products singular. */
  @Override
  public double deviance(Covariance covariance) {
    Parallel.stopIfInterrupted();
    evaluations++;
    double logdet = filter(covariance);
    Vectors.select(totals[0], problem.cells().width, fixedAndOutcome, factor.data);
    int p = factor.numRows - 1;
    for (int i = 0; i <= p; i++) {
      for (int j = 0; j < i; j++) {
        factor.unsafe_set(j, i, factor.unsafe_get(i, j));
      }
    }
    // A known variance allows a perfect fit, whose factor would not exist.
    factor.add(p, p, problem.knownVariance() ? 1 : 0);
    if (!cholesky.decompose(factor)) {
      return Double.POSITIVE_INFINITY;
    }
    LogProduct information = new LogProduct();
    for (int j = 0; method == Method.REML && j < p; j++) {
      information.times(factor.get(j, j), 2);
    }
    double deviance =
        logdet
            + information.log()
            + (problem.knownVariance()
                ? Math.pow(factor.get(p, p), 2) - 1
                : divisor() * (1 + Math.log(2 * Math.PI * residualVariance())));
    return Double.isNaN(deviance) ? Double.POSITIVE_INFINITY : deviance;
  }

  /** Leaves Σ C'V⁻¹C in the first of the totals, and returns Σ log|V|. */
  private double filter(Covariance covariance) {
    IntConsumer share =
        k -> {
          filters[k].use(covariance);
          totals[k] = filters[k].total(k, filters.length);
        };
    if (filters.length == 1) {
      share.accept(0);
    } else {
      Parallel.forEach(filters.length, Parallel.spare(), share);
    }
    double logdet = filters[0].logDeterminant();
    for (int k = 1; k < filters.length; k++) {
      logdet += filters[k].logDeterminant();
      for (int c = 0; c < totals[0].length; c++) {
        totals[0][c] += totals[k][c];
      }
    }
    return logdet;
  }

  /** N − p under REML, and N under ML. */
  public double divisor() {
    return problem.people() - (method == Method.REML ? problem.fixed().length : 0);
  }

  private double residualVariance() {
    double root = factor.get(factor.numRows - 1, factor.numRows - 1);
    return problem.knownVariance() ? 1 : root * root / divisor();
  }

  /** The generalised least squares fit at a covariance. */
  public LeastSquaresSolution solve(Covariance covariance) {
    double deviance = deviance(covariance);
    return LeastSquaresSolution.of(problem, covariance, factor.data, residualVariance(), deviance);
  }

  @Override
  public @Nullable DoubleUnaryOperator processVariances(Covariance pilot) {
    SufficientStatistics data = problem.reduction();
    return data.continuous && !problem.cohort() && data.n.length >= COARSE_FROM
        ? new HaarContrasts(solve(pilot))::processVariance
        : null;
  }

  public LeastSquaresProblem problem() {
    return problem;
  }

  @Override
  public int evaluations() {
    return evaluations;
  }
}
