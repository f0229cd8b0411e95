package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Generalised estimating equations. Each step scales the rows of X by μ′/√v and fits the Pearson
 * residuals by REML, which gives the working correlation, a free scale, and the change in β.
 */
public final class GeeFit {
  private static final int MOST_STEPS = 200;

  /** In units of deviance: a step of 1e-6 standard errors. */
  private static final double SETTLED = 1e-12;

  /** Steps that have not settled by now are circling, and are shortened. */
  private static final int PATIENCE = 12;

  /** In deviance. After so many steps, one that is still this long is not nearing a solution. */
  private static final double DIVERGED = 1;

  private static final int MOST_SEARCHES = 4;
  private static final double BETTER = 1e-5;

  private final Model model;
  private final LeastSquaresProblem problem;
  private final FisherScoring scoring;
  private final ParameterBounds box;
  private double[] beta;
  private boolean halved;
  private int evaluations;

  private GeeFit(PreparedOutcome events, Model model) {
    this.model = model;
    problem = events.problem();
    scoring = new FisherScoring(problem, events.family(), model.link());
    box =
        CorrelationStructure.of(model, problem.rows())
            .box(problem.extent(), model.fixed(), CorrelationScale.LINEAR);
    double[] start = events.start(model.link());
    beta = start == null ? scoring.flat() : start;
    if (!scoring.move(beta)) {
      throw RiskRange.exceeded(model);
    }
    for (int step = 0; start == null && step < PATIENCE; step++) {
      LeastSquaresSolution solution =
          new ProfiledDeviance(scoring.linearise(beta, true), Method.ML)
              .solve(Covariance.INDEPENDENT);
      // Independence may have its best fit on the edge of the range when the real model does not.
      if (!Double.isFinite(solution.deviance())
          || FisherScoring.gain(solution) < 1e-2
          || !advance(solution.beta(), 1)) {
        break;
      }
    }
  }

  public static OptimisationResult fit(
      PreparedOutcome events, Model model, double @Nullable [] start) {
    return new GeeFit(events, model).iterate(start);
  }

  private OptimisationResult iterate(double @Nullable [] start) {
    ProfiledDeviance likelihood = new ProfiledDeviance(scoring.linearise(beta, false), Method.REML);
    Point near = WarmStart.from(start, likelihood, box);
    Point best = near != null ? near : GlobalDevianceSearch.minimise(likelihood, box);
    int searches =
        near == null && GlobalDevianceSearch.few(problem.rows().clusters()) ? 1 : MOST_SEARCHES;
    for (int step = 0; ; step++) {
      LeastSquaresSolution solution = likelihood.solve(box.covariance(best.x()));
      double gain =
          Double.isFinite(solution.deviance()) ? FisherScoring.gain(solution) : Double.NaN;
      if (gain < SETTLED * (step < PATIENCE ? 1 : 1e3)) {
        // The residuals have moved since the last full search, and another minimum may now be
        // lower.
        Point other =
            searches++ < MOST_SEARCHES ? GlobalDevianceSearch.minimise(likelihood, box) : best;
        if (other.value() > best.value() - BETTER) {
          return OptimisationResult.of(solution, box, best, evaluations + likelihood.evaluations());
        }
        best = other;
        continue;
      }
      if (step >= MOST_STEPS || Double.isNaN(gain)) {
        if (halved || nearEdge()) {
          throw RiskRange.exceeded(model);
        }
        if (!(gain < DIVERGED) && (model.correlation().clustered() || problem.cohort())) {
          throw unsolved();
        }
        return new OptimisationResult(
            solution, box, best.x(), false, evaluations + likelihood.evaluations());
      }
      halved = !advance(solution.beta(), step < PATIENCE ? 1 : step < 4 * PATIENCE ? 0.5 : 0.25);
      if (nearEdge()) {
        throw RiskRange.exceeded(model);
      }
      evaluations += likelihood.evaluations();
      likelihood = new ProfiledDeviance(scoring.linearise(beta, false), Method.REML);
      best = GlobalDevianceSearch.polish(likelihood, box, best.x());
    }
  }

  /** Returns whether the step stayed within range without being halved. */
  private boolean advance(double[] step, double wanted) {
    double longest =
        model.link().additive()
            ? 0
            : Arrays.stream(scoring.change(step)).map(Math::abs).max().orElse(0);
    double first = Math.min(wanted, 2 / longest);
    double share = first;
    while (!scoring.move(FisherScoring.plus(beta, share, step)) && share > 0) {
      share /= 2;
    }
    beta = FisherScoring.plus(beta, share, step);
    return share == first;
  }

  /**
   * The equations weigh each residual against its cluster's others. If those are far from the
   * model, they may have no root at the correlation that the residuals show.
   */
  private InputException unsolved() {
    return new InputException(
        "No solution of the estimating equations was found under the working correlation '"
            + model.correlation()
            + "'. This happens when clusters differ enormously"
            + (problem.rows().offset() == null
                ? ""
                : ", or when the outcome is not proportional to the exposure")
            + ". Use the correlation 'independence'"
            + (problem.cohort() ? " without 'person'" : "")
            + ", whose cluster-robust standard errors still allow for clustering"
            + (model.family().quasi() ? "." : ", or the approach 'mixed'."));
  }

  private boolean nearEdge() {
    return RiskRange.reached(model, scoring.predictors());
  }
}
