package org.ctwedge.internal.optimise;

import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.CovarianceDifferentiator;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.internal.working.CovarianceDerivatives;
import org.ctwedge.model.Model;

/**
 * The best fit, with the optimiser's record.
 *
 * @param x its coordinates in the space
 */
public record OptimisationResult(
    LeastSquaresSolution solution,
    ParameterBounds space,
    double[] x,
    boolean converged,
    int evaluations) {
  /** Of a linear model. */
  public static OptimisationResult find(LeastSquaresProblem problem, Model model) {
    ProfiledDeviance likelihood = new ProfiledDeviance(problem, model.method());
    ParameterBounds space =
        CorrelationStructure.of(model, problem.rows())
            .box(problem.extent(), model.fixed(), CorrelationScale.LINEAR);
    BoundedNewtonOptimiser.Point best = GlobalDevianceSearch.minimise(likelihood, space);
    return of(likelihood.solve(space.covariance(best.x())), space, best, likelihood.evaluations());
  }

  public static OptimisationResult of(
      LeastSquaresSolution solution,
      ParameterBounds space,
      BoundedNewtonOptimiser.Point best,
      int evaluations) {
    return new OptimisationResult(
        solution,
        space,
        best.x(),
        best.converged() && Double.isFinite(solution.deviance()),
        evaluations);
  }

  /** What the Kenward-Roger correction needs. */
  public CovarianceDerivatives derivatives(CorrelationStructure structure) {
    return CovarianceDifferentiator.of(solution, structure, space, x);
  }

  /** This optimum, for work that would give wrong numbers from a failed fit. */
  public OptimisationResult successful() {
    if (!converged) {
      throw new InputException(
          "The fit failed, so it gives no tests or intervals. Try a simpler correlation structure.");
    }
    return this;
  }
}
