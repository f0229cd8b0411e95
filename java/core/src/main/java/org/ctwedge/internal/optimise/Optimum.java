package org.ctwedge.internal.optimise;

import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.CovarianceDifferentiator;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.internal.structure.Structure;
import org.ctwedge.internal.working.CovarianceDerivatives;
import org.ctwedge.model.Model;

/**
 * The best fit, with the optimiser's record.
 *
 * @param x its coordinates in the space
 */
public record Optimum(
    Solution solution, Box space, double[] x, boolean converged, int evaluations) {
  /** Of a linear model. */
  public static Optimum find(Problem problem, Model model) {
    Likelihood likelihood = new Likelihood(problem, model.method());
    Box space =
        Structure.of(model, problem.rows()).box(problem.extent(), model.fixed(), Scale.LINEAR);
    BoxNewton.Point best = Search.minimise(likelihood, space);
    return of(likelihood.solve(space.covariance(best.x())), space, best, likelihood.evaluations());
  }

  public static Optimum of(Solution solution, Box space, BoxNewton.Point best, int evaluations) {
    return new Optimum(
        solution,
        space,
        best.x(),
        best.converged() && Double.isFinite(solution.deviance()),
        evaluations);
  }

  /** What the Kenward-Roger correction needs. */
  public CovarianceDerivatives derivatives(Structure structure) {
    return CovarianceDifferentiator.of(solution, structure, space, x);
  }

  /** This optimum, for work that would give wrong numbers from a failed fit. */
  public Optimum successful() {
    if (!converged) {
      throw new InputException(
          "The fit failed, so it gives no tests or intervals. Try a simpler correlation structure.");
    }
    return this;
  }
}
