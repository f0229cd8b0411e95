package org.ctwedge.internal.optimise;

import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.model.Model;

/**
 * The best fit, with the optimiser's record.
 *
 * @param x its coordinates in the space
 */
public record Optimum(
    Solution solution, Space space, double[] x, boolean converged, int evaluations) {
  public static Optimum find(Problem problem, Model model) {
    Likelihood likelihood = new Likelihood(problem, model.method());
    Space space = new Space(model, problem.rows());
    BoxNewton.Point best = Search.minimise(likelihood, space);
    Solution solution = likelihood.solve(space.covariance(best.x()));
    boolean converged = best.converged() && Double.isFinite(solution.deviance());
    return new Optimum(solution, space, best.x(), converged, likelihood.evaluations());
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
