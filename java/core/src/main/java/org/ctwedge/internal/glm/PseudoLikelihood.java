package org.ctwedge.internal.glm;

import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * Restricted pseudo-likelihood, or penalised quasi-likelihood (PQL). Each step fits the working
 * response z = η + (y − μ)/μ′, where η includes the random effects, by REML with the weights μ′²/v
 * and the scale held at 1.
 */
final class PseudoLikelihood {
  private static final int MOST_STEPS = 200;

  /** In units of deviance: a step of 1e-6 standard errors. */
  private static final double SETTLED = 1e-12;

  /** Steps that have not settled by now are circling, and are halved. */
  private static final int PATIENCE = 20;

  /** The longest step of a predictor. */
  private static final double LONGEST = 2;

  private static final int MOST_HALVINGS = 50;
  private static final int MOST_SEARCHES = 4;
  private static final double BETTER = 1e-5;

  private final Model model;
  private final RowLikelihood rows;
  private final ConditionalMode mode;
  private boolean leftRange;
  private int evaluations;

  private PseudoLikelihood(PreparedOutcome events, Model model) {
    this.model = model;
    rows = events.likelihood(events.family(), model.link());
    mode = new ConditionalMode(rows);
    if (!mode.lineariseExpected()) {
      throw RiskRange.exceeded(model);
    }
  }

  /** Correlations that are held are on the scale given. A refit has a start. */
  static MixedModelFit fit(
      PreparedOutcome events, Model model, CorrelationScale scale, double @Nullable [] start) {
    return new PseudoLikelihood(events, model).iterate(scale, start);
  }

  private MixedModelFit iterate(CorrelationScale scale, double @Nullable [] start) {
    ProfiledDeviance likelihood = working();
    ParameterBounds box =
        CorrelationStructure.of(model, rows.problem.rows())
            .box(likelihood.problem().extent(), model.fixed(), scale);
    Point near = WarmStart.from(start, likelihood, box);
    Point best = near != null ? near : GlobalDevianceSearch.minimise(likelihood, box);
    int searches = 1;
    for (int step = 0; ; step++) {
      LeastSquaresSolution solution = likelihood.solve(box.covariance(best.x()));
      double change =
          Double.isFinite(solution.deviance()) ? advance(solution, step >= PATIENCE) : Double.NaN;
      boolean settled = !leftRange && change < SETTLED * (step < PATIENCE ? 1 : 1e3);
      // The response has moved since the last full search, and another minimum may now be lower.
      Point other =
          settled && searches++ < MOST_SEARCHES
              ? GlobalDevianceSearch.minimise(likelihood, box)
              : best;
      evaluations += likelihood.evaluations();
      boolean done = settled && other.value() > best.value() - BETTER;
      boolean failed = !done && (step >= MOST_STEPS || Double.isNaN(change));
      if ((failed && leftRange) || RiskRange.reached(model, rows.expansion.predictor)) {
        throw RiskRange.exceeded(model);
      }
      if (done || failed) {
        OptimisationResult optimum =
            new OptimisationResult(solution, box, best.x(), done && best.converged(), evaluations);
        double[] weight = rows.expansion.weight;
        return new MixedModelFit(
            optimum, rows.family(), weight, mode.targets(weight), false, solution);
      }
      likelihood = working();
      best = GlobalDevianceSearch.polish(likelihood, box, other.x());
    }
  }

  private ProfiledDeviance working() {
    double[] weight = rows.expansion.weight.clone();
    return new ProfiledDeviance(rows.working(mode.targets(weight), weight), Method.REML);
  }

  /** Moves β and b towards a linear fit, and returns Σ w·(change in η)² of the whole step. */
  private double advance(LeastSquaresSolution solution, boolean cautious) {
    double[] before = rows.expansion.predictor.clone();
    double[] weight = rows.expansion.weight.clone();
    ConditionalMode.Position from = mode.position();
    mode.smoother.use(solution.covariance());
    mode.smoother.factor(mode.w);
    mode.move(solution.beta(), new double[before.length]);
    boolean valid = mode.lineariseExpected();
    leftRange = !valid;
    double change = 0;
    double longest = 0;
    for (int row = 0; row < before.length; row++) {
      double moved = rows.expansion.predictor[row] - before[row];
      change += weight[row] * moved * moved;
      longest = Math.max(longest, Math.abs(moved));
    }
    for (int k = 0;
        k < MOST_HALVINGS && (!valid || longest > LONGEST || (cautious && k == 0));
        k++) {
      mode.retreat(from);
      valid = mode.lineariseExpected();
      longest /= 2;
    }
    return valid ? change : Double.NaN;
  }
}
