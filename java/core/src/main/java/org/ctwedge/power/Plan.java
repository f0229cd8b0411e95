package org.ctwedge.power;

import java.util.function.DoubleUnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueEffects;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.power.internal.calculation.PlannedTest;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Analysis;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * A scenario, and the test that is planned for it.
 *
 * @param analysis its model, first variance estimator, degrees of freedom and level are used
 * @param term the one term to plan for, or null for all; a sample size then uses the last
 * @param draws the patterns of recruitment to average over, where they are random; 0 lets the size
 *     of the trial decide
 */
public record Plan(
    Scenario scenario, Analysis analysis, @Nullable String term, int draws, long seed) {
  private static final int MOST_DRAWS = 100_000;

  /** Small enough to keep any risk within its range. */
  private static final double SMALL_EFFECT = 1e-6;

  public Plan {
    if (draws < 0 || draws == 1 || draws > MOST_DRAWS) {
      throw new InputException(
          "'draws' is " + draws + ". Give a number from 2 to " + MOST_DRAWS + ".");
    }
  }

  /**
   * Analysed by the scenario's own model, at 5%, with the number of clusters minus 2 as degrees of
   * freedom.
   */
  public static Plan of(Scenario scenario) {
    return of(scenario, Analysis.of(trueModel(scenario)));
  }

  /** An analysis that is still that of a continuous outcome takes the scenario's family. */
  public static Plan of(Scenario scenario, Analysis analysis) {
    return new Plan(scenario, analysis.under(scenario), null, 0, 1);
  }

  /**
   * The scenario's own family, correlation and kind of effect, with period indicators. A binary
   * outcome that is given by its ICC is analysed by GEE, and any other by a mixed model.
   */
  public static Model trueModel(Scenario scenario) {
    Endpoint endpoint = scenario.endpoint();
    boolean marginal = endpoint.family().binary() && !scenario.variation().conditional();
    return Model.of(scenario.variation().correlation())
        .with(scenario.effect())
        .with(
            scenario.variation().randomIntervention()
                ? RandomIntervention.INDEPENDENT
                : RandomIntervention.NONE)
        .withFamily(endpoint.family(), endpoint.link(), marginal ? Approach.GEE : Approach.MIXED);
  }

  public Plan with(Scenario value) {
    return new Plan(value, analysis, term, draws, seed);
  }

  /** The same plan, tested by CR3 as a fit is by default. */
  public Plan withDefaultTest() {
    return new Plan(
        scenario, test().with(analysis.model(), Vcov.CR3).analysis(), term, draws, seed);
  }

  /** Whether the test trusts the model, so that {@link #withDefaultTest} needs a larger trial. */
  public boolean modelBased() {
    return test().vcov() == Vcov.MODEL;
  }

  /**
   * The same plan, with the null value at which the intervention takes the scenario's baseline to
   * this risk or rate. It is put on the scale of the analysis, which may not be the scenario's.
   */
  public Plan withNullMean(double mean) {
    Endpoint endpoint = scenario.endpoint();
    if (endpoint.family().continuous() || endpoint.family().ordered()) {
      throw new InputException(
          "'null_risk' is a risk or a rate. For this kind of outcome, give the margin as 'null'.");
    }
    Family range = endpoint.family().timeToEvent() ? Family.BINOMIAL : endpoint.family();
    if (!range.admitsMean(mean)) {
      throw new InputException(
          "'null_risk' is "
              + Numbers.text(mean)
              + ". Give the margin under intervention as "
              + range.meanRange()
              + ".");
    }
    Scenario there =
        scenario.withSubgroups(null).withEffect(Effect.CONSTANT, endpoint.effectOf(mean));
    double margin = estimand(there, analysis.model().with(Effect.CONSTANT), "effect");
    return new Plan(
        scenario,
        analysis.with(new Hypothesis(margin, analysis.hypothesis().alternative())),
        term,
        draws,
        seed);
  }

  private static double estimand(Scenario scenario, Model model, String name) {
    return TrueEffects.of(DataGeneratingModel.of(scenario.truth()), model)
        .getOrDefault(name, Double.NaN);
  }

  /**
   * The scenario's mean effect at which a term has this true value, to first order in the change of
   * scale.
   */
  double effectThatGives(String name, double value) {
    DoubleUnaryOperator at =
        effect -> estimand(Scaling.toEffect(scenario, effect), analysis.model(), name);
    double zero = at.applyAsDouble(0);
    return (value - zero) * SMALL_EFFECT / (at.applyAsDouble(SMALL_EFFECT) - zero);
  }

  PlannedTest test() {
    return new PlannedTest(scenario, analysis, term, draws, seed);
  }
}
