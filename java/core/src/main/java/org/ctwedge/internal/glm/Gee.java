package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.optimise.BoxNewton.Point;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.optimise.Search;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.internal.structure.Structure;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Generalised estimating equations. Each step scales the rows of X by μ′/√v and fits the Pearson
 * residuals by REML, which gives the working correlation, a free scale, and the change in β.
 */
public final class Gee {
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
  private final Problem problem;
  private final Scoring scoring;
  private final Box box;
  private double[] beta;
  private boolean halved;
  private int evaluations;

  private Gee(Events events, Model model) {
    this.model = model;
    problem = events.problem();
    scoring = new Scoring(problem, events.family(), model.link());
    box = Structure.of(model, problem.rows()).box(problem.extent(), model.fixed(), Scale.LINEAR);
    double[] start = events.start(model.link());
    beta = start == null ? scoring.flat() : start;
    if (!scoring.move(beta)) {
      throw RiskRange.exceeded(model);
    }
    for (int step = 0; start == null && step < PATIENCE; step++) {
      Solution solution =
          new Likelihood(scoring.linearise(beta, true), Method.ML).solve(Covariance.INDEPENDENT);
      // Independence may have its best fit on the edge of the range when the real model does not.
      if (!Double.isFinite(solution.deviance())
          || Scoring.gain(solution) < 1e-2
          || !advance(solution.beta(), 1)) {
        break;
      }
    }
  }

  public static Optimum fit(Events events, Model model, double @Nullable [] start) {
    return new Gee(events, model).iterate(start);
  }

  private Optimum iterate(double @Nullable [] start) {
    Likelihood likelihood = new Likelihood(scoring.linearise(beta, false), Method.REML);
    Point near = Restart.from(start, likelihood, box);
    Point best = near != null ? near : Search.minimise(likelihood, box);
    int searches = near == null && Search.few(problem.rows().clusters()) ? 1 : MOST_SEARCHES;
    for (int step = 0; ; step++) {
      Solution solution = likelihood.solve(box.covariance(best.x()));
      double gain = Double.isFinite(solution.deviance()) ? Scoring.gain(solution) : Double.NaN;
      if (gain < SETTLED * (step < PATIENCE ? 1 : 1e3)) {
        // The residuals have moved since the last full search, and another minimum may now be
        // lower.
        Point other = searches++ < MOST_SEARCHES ? Search.minimise(likelihood, box) : best;
        if (other.value() > best.value() - BETTER) {
          return Optimum.of(solution, box, best, evaluations + likelihood.evaluations());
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
        return new Optimum(solution, box, best.x(), false, evaluations + likelihood.evaluations());
      }
      halved = !advance(solution.beta(), step < PATIENCE ? 1 : step < 4 * PATIENCE ? 0.5 : 0.25);
      if (nearEdge()) {
        throw RiskRange.exceeded(model);
      }
      evaluations += likelihood.evaluations();
      likelihood = new Likelihood(scoring.linearise(beta, false), Method.REML);
      best = Search.polish(likelihood, box, best.x());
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
    while (!scoring.move(Scoring.plus(beta, share, step)) && share > 0) {
      share /= 2;
    }
    beta = Scoring.plus(beta, share, step);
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
