package org.ctwedge.power;

import org.ctwedge.InputException;
import org.ctwedge.inference.Df;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Analysis;
import org.jspecify.annotations.Nullable;

/**
 * A scenario, and the test that is planned for it.
 *
 * @param analysis its model, degrees of freedom and level are used
 * @param term the one term to plan for, or null for all; a sample size then uses the last
 * @param draws the patterns of recruitment to average over, where they are random; 0 lets the size
 *     of the trial decide
 */
public record Plan(
    Scenario scenario, Analysis analysis, @Nullable String term, int draws, long seed) {
  public Plan {
    if (draws < 0 || draws == 1 || draws > 100_000) {
      throw new InputException("'draws' is " + draws + ". Give a number from 2 to 100000.");
    }
    if (analysis.df().rule() == Df.Rule.SATTERTHWAITE) {
      throw new InputException(
          "Power has no formula for Satterthwaite degrees of freedom. Give 'df' as a number, or run a study.");
    }
  }

  /** Analysed by the scenario's own model, at 5%, on the clusters less 2 degrees of freedom. */
  public static Plan of(Scenario scenario) {
    return of(scenario, Analysis.of(trueModel(scenario)));
  }

  public static Plan of(Scenario scenario, Analysis analysis) {
    return new Plan(scenario, analysis, null, 0, 1);
  }

  /** The scenario's own correlation and kind of effect, with period indicators. */
  public static Model trueModel(Scenario scenario) {
    boolean random = scenario.variation().iccTreated() > scenario.variation().icc();
    return new Model(
        scenario.variation().correlation(),
        scenario.effect(),
        Trend.PERIOD,
        random ? RandomIntervention.INDEPENDENT : RandomIntervention.NONE,
        Method.REML);
  }

  public Plan with(Scenario value) {
    return new Plan(value, analysis, term, draws, seed);
  }

  /** Whether the working covariance can be the true one. */
  boolean correctCovariance() {
    Model truth = trueModel(scenario);
    return analysis.model().correlation() == truth.correlation()
        && analysis.model().randomIntervention().compareTo(truth.randomIntervention()) >= 0;
  }

  double df() {
    return analysis.df().forClusters(scenario.design().clusters());
  }
}
