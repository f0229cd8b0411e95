package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.variance.SymmetricMatrices;
import org.ctwedge.model.Method;
import org.ejml.simple.SimpleMatrix;

/**
 * Satterthwaite's degrees of freedom for a model-based variance v = σ²c'B⁻¹c: 2 / Var(log v). With
 * σ² profiled out, H the Hessian of the deviance and g the gradient of log v,
 *
 * <pre>Var(log v) = 2/(N − p) + 2g'H⁻¹g</pre>
 *
 * <p>with N for N − p under ML. As in lmerTest, a parameter on its boundary counts as known.
 */
public final class SatterthwaiteDf {
  private static final double STEP = 2e-3;
  private static final double FLAT = 1e-5;

  private SatterthwaiteDf() {}

  public static double[] of(OptimisationResult optimum, Method method, double[][] contrasts) {
    ProfiledDeviance likelihood = new ProfiledDeviance(optimum.solution().problem(), method);
    double[] x = optimum.x();
    double[] lower = optimum.space().lower();
    double[] upper = optimum.space().upper();
    int[] free =
        IntStream.range(0, x.length).filter(i -> x[i] > lower[i] && x[i] < upper[i]).toArray();
    int d = free.length;
    double[] df = new double[contrasts.length];
    if (d == 0) {
      Arrays.fill(df, likelihood.divisor());
      return df;
    }
    // Beside a boundary the differences are centred a little way in.
    double[] centre = x.clone();
    for (int i : free) {
      centre[i] = Math.max(lower[i] + STEP, Math.min(upper[i] - STEP, x[i]));
    }
    SimpleMatrix hessian = new SimpleMatrix(d, d);
    SimpleMatrix gradients = new SimpleMatrix(d, contrasts.length);
    for (int i = 0; i < d; i++) {
      for (int j = 0; j <= i; j++) {
        for (int corner = 0; corner < 4; corner++) {
          int first = corner / 2 * 2 - 1;
          int second = corner % 2 * 2 - 1;
          double[] probe = centre.clone();
          probe[free[i]] += first * STEP / 2;
          probe[free[j]] += second * STEP / 2;
          LeastSquaresSolution at = likelihood.solve(optimum.space().covariance(probe));
          double change = at.deviance() - optimum.solution().deviance();
          hessian.set(i, j, hessian.get(i, j) + first * second * change / (STEP * STEP));
          for (int c = 0; i == j && first == second && c < contrasts.length; c++) {
            double logVariance = Math.log(at.variance() * at.unscaledVariance(contrasts[c]));
            gradients.set(i, c, gradients.get(i, c) + first * logVariance / (2 * STEP));
          }
        }
        hessian.set(j, i, hessian.get(i, j));
      }
    }
    SimpleMatrix inverse =
        SymmetricMatrices.power(hessian, -1, FLAT + 1e-9 * Math.abs(optimum.solution().deviance()));
    for (int c = 0; c < df.length; c++) {
      SimpleMatrix g = gradients.getColumn(c);
      df[c] = 1 / (1 / likelihood.divisor() + g.dot(inverse.mult(g)));
    }
    return df;
  }
}
