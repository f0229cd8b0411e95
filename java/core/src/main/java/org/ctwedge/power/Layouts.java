package org.ctwedge.power;

import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Streams;
import org.ctwedge.internal.truth.Skeleton;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.TrueTrend;

/**
 * The people of a planned trial and their times: one layout, or several random ones to average
 * over.
 *
 * @param random whether recruitment is drawn, so that the result has Monte Carlo error
 */
record Layouts(Skeleton skeleton, int count, boolean random, IntFunction<Rows> draw) {
  /** The most people who are given a row each. */
  static final int MOST_PEOPLE = 4_000_000;

  private static final int USUAL_DRAWS = 100;
  private static final int FEWEST_DRAWS = 4;

  /** If {@code mostRows} binds, people are grouped at that many even times a period. */
  static Layouts of(Plan plan, int mostRows) {
    Scenario scenario = plan.scenario();
    if (!timesMatter(plan)) {
      Skeleton cells = Skeleton.of(scenario, 1);
      Rows rows = withAnyOutcome(cells.rows());
      return new Layouts(cells, 1, false, k -> rows);
    }
    boolean grouped = mostRows < Integer.MAX_VALUE;
    if (!grouped && scenario.people() > MOST_PEOPLE) {
      throw new InputException(
          "The trial has "
              + scenario.people()
              + " people, and power in continuous time is limited to "
              + MOST_PEOPLE
              + ". Use a smaller 'size', or a discrete-time correlation.");
    }
    Skeleton skeleton = Skeleton.of(scenario, mostRows);
    if (grouped || scenario.arrivals().even()) {
      Rows rows = withAnyOutcome(skeleton.rows().withTimes(evenTimes(scenario, skeleton.rows())));
      return new Layouts(skeleton, 1, false, k -> rows);
    }
    Simulator simulator = new Simulator(scenario);
    long affordable =
        Math.max(FEWEST_DRAWS, Math.min(USUAL_DRAWS, MOST_PEOPLE / scenario.people()));
    boolean random = scenario.sizes() != null;
    int count = !random ? 1 : plan.draws() > 0 ? plan.draws() : (int) affordable;
    return new Layouts(
        skeleton, count, random, k -> withAnyOutcome(Rows.of(simulator.trial(plan.seed(), k + 1))));
  }

  static boolean timesMatter(Plan plan) {
    Trend.Kind trend = plan.analysis().model().trend().kind();
    return plan.scenario().variation().correlation() == Correlation.CTD
        || plan.analysis().model().correlation() == Correlation.CTD
        || (trend != Trend.Kind.PERIOD && trend != Trend.Kind.NONE)
        || (trendWithinPeriods(plan.scenario()) && !plan.scenario().arrivals().even());
  }

  static boolean trendWithinPeriods(Scenario scenario) {
    return scenario.trend() == TrueTrend.CONTINUOUS || scenario.ownTrend() != null;
  }

  /** The k-th of K people arrives (k − ½)/K of the way through the period. */
  private static double[] evenTimes(Scenario scenario, Rows rows) {
    double[] time = new double[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      int first = rows.spellRow()[s];
      int size = rows.spellRow()[s + 1] - first;
      for (int k = 0; k < size; k++) {
        time[first + k] = scenario.arrivals().time((k + 0.5) / size, rows.period()[s]);
      }
    }
    return time;
  }

  /**
   * The likelihood wants a y that X does not explain. Variances of contrasts do not depend on it.
   */
  private static Rows withAnyOutcome(Rows rows) {
    UniformRandomProvider random = Streams.of(0);
    double[] y = new double[rows.size()];
    for (int row = 0; row < y.length; row++) {
      y[row] = random.nextDouble();
    }
    return new Rows(
        rows.clusterSpell(),
        rows.spellRow(),
        rows.period(),
        rows.treated(),
        rows.start(),
        rows.time(),
        y,
        rows.count(),
        rows.count(),
        rows.covariates());
  }
}
