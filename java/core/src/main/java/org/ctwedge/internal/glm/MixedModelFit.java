package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * A generalised linear mixed model at its optimum.
 *
 * @param family with its own parameters at their estimates
 * @param weight with {@code weighted}, W and W(z − Xβ) at the mode: all that predicts the random
 *     part
 * @param strained whether the variances are enormous and the data leave the random effects vague,
 *     so that the approximation cannot be trusted
 * @param joint the working model over β and any cut points
 */
public record MixedModelFit(
    OptimisationResult optimum,
    OutcomeFamily family,
    double[] weight,
    double[] weighted,
    boolean strained,
    WorkingModel joint) {
  /** The variance of a random effect given the data, on the link scale. */
  private static final double VAGUE = 2;

  /**
   * The variance of participants' effects from which a binary fit's errors are notably too small.
   */
  private static final double LARGE_PERSON = 0.35;

  /**
   * Whether the working model overstates the information. It weighs each participant at their mode,
   * which a few binary outcomes leave vague, and takes the variance of participants as known.
   */
  public static boolean optimistic(Model model, Covariance covariance) {
    return model.conditional()
        && model.family().categorical()
        && covariance.person() > LARGE_PERSON;
  }

  /**
   * Correlations that are held are on the scale given. A refit has a start.
   *
   * @param fastest the decay in continuous time beyond which a large process is a false minimum
   */
  public static MixedModelFit fit(
      PreparedOutcome events,
      Model model,
      CorrelationScale scale,
      double fastest,
      double @Nullable [] start) {
    if (model.method() == Method.PQL) {
      return PseudoLikelihood.fit(events, model, scale, start);
    }
    LaplaceDeviance laplace = new LaplaceDeviance(events, model);
    CorrelationStructure structure = CorrelationStructure.of(model, events.problem().rows());
    LaplaceSearch.Found best =
        LaplaceSearch.run(laplace, structure, model.fixed(), scale, fastest, start);
    Covariance at = best.box().covariance(best.point().x());
    double deviance = laplace.settle(at);
    ConditionalMode mode = laplace.mode;
    if (RiskRange.reached(model, mode.rows.expansion.predictor)
        || (!Double.isFinite(deviance)
            && !mode.rows.family().admitsEveryPredictor(mode.rows.link))) {
      throw RiskRange.exceeded(model);
    }
    double[] own = mode.rows.expansion.weight;
    // Expected weights are about to overwrite observed ones that differ from them.
    double[] weight = mode.rows.family().weightsAreObserved(mode.rows.link) ? own : own.clone();
    double[] weighted = mode.targets(weight);
    boolean strained = at.widest() > LaplaceSearch.ORDINARY / 2 && laplace.vagueness() > VAGUE;
    LeastSquaresSolution solution = working(laplace, at).withDeviance(deviance);
    return new MixedModelFit(
        OptimisationResult.of(solution, best.box(), best.point(), laplace.evaluations()),
        mode.rows.family(),
        weight,
        weighted,
        strained,
        model.family().ordered() && Double.isFinite(deviance)
            ? CutPointModels.joint(solution, laplace)
            : solution);
  }

  /**
   * The linear model whose clusters have the scores of Laplace's likelihood. Its weights are the
   * expected ones, as in {@code glm}. For scores r by row, its weighted response is then r + WGr.
   */
  private static LeastSquaresSolution working(LaplaceDeviance laplace, Covariance at) {
    ConditionalMode mode = laplace.mode;
    RowLikelihood rows = mode.rows;
    double[] weight = rows.expansion.weight;
    double[] weighted;
    if (rows.family().weightsAreObserved(rows.link)) {
      weighted = laplace.pulledTargets(weight);
    } else {
      double[] scores = laplace.rowScores(new double[weight.length]);
      double[] spread = new double[weight.length];
      // Without weights, the smoother multiplies by G.
      mode.smoother.factor(new double[mode.units.count]);
      mode.units.mean(scores, spread);
      rows.expect();
      Arrays.setAll(scores, row -> scores[row] + weight[row] * spread[row]);
      weighted = scores;
    }
    return new ProfiledDeviance(rows.working(weighted, weight), Method.ML).solve(at);
  }
}
