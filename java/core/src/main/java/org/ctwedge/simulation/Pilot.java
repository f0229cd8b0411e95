package org.ctwedge.simulation;

import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * Finds the way to draw a scenario. Only a marginal binary one leaves a choice. The linear family
 * is exact unless some people's risks, given the others, leave 0 to 1; a few trials from one fixed
 * seed measure that. Thresholds serve if it matters. If neither comes close, the scenario is
 * refused.
 *
 * @param caveat how far the trials are from what was asked, if that is worth saying
 */
record Pilot(Generator generator, @Nullable String caveat) {
  /** Shares of the rarer outcome's frequency, by which clipped risks may move it. */
  private static final double UNSEEN = 0.001;

  private static final double TOLERATED = 0.01;

  /** Shares of a correlation, by which thresholds may miss it. */
  private static final double CLOSE = 0.05;

  private static final double NEAR = 0.1;

  private static final double PEOPLE = 100_000;
  private static final long SEED = 0x9E3779B97F4A7C15L;

  static Pilot of(Scenario scenario) {
    Pilot found = find(scenario);
    if (found != null) {
      return found;
    }
    Variation asked = scenario.variation();
    double low = 0;
    double high = 1;
    for (int step = 0; step < 6; step++) {
      double middle = (low + high) / 2;
      if (find(scenario.with(scaled(asked, middle))) != null) {
        low = middle;
      } else {
        high = middle;
      }
    }
    throw new InputException(
        "These risks cannot have "
            + describe(asked)
            + ": people's risks given the others would leave (0, 1). Give from 0 up to about "
            + describe(scaled(asked, low))
            + ", or 'cluster_sd' in place of 'icc'.");
  }

  private static @Nullable Pilot find(Scenario scenario) {
    Generator linear = new Generator(scenario, null);
    double excess = excess(linear);
    if (excess <= UNSEEN) {
      return new Pilot(linear, null);
    }
    Thresholds thresholds = new Thresholds(linear.truth());
    double error = thresholds.error();
    if (error <= CLOSE || (error <= NEAR && excess > TOLERATED / 2)) {
      return new Pilot(
          new Generator(scenario, thresholds),
          error <= CLOSE ? null : caveat("some correlations between periods", error));
    }
    return excess <= TOLERATED ? new Pilot(linear, caveat("the events", excess)) : null;
  }

  private static String caveat(String what, double share) {
    return String.format(
        Locale.ROOT,
        "These correlations are hard for such risks to have. In simulated trials %s are out by up to %.1f%% of their value.",
        what,
        100 * share);
  }

  private static double excess(Generator generator) {
    if (!generator.marginal()) {
      return 0;
    }
    if (!LinearFamily.affordable(generator.truth())) {
      return Double.POSITIVE_INFINITY;
    }
    Rows rows = generator.skeleton().rows();
    double rarer = 0;
    for (double predictor : generator.truth().predictors(rows)) {
      double risk = generator.truth().link().mean(predictor);
      rarer += Math.min(risk, 1 - risk);
    }
    int trials = (int) Math.ceil(PEOPLE / rows.size());
    double clipped = 0;
    for (int replicate = 1; replicate <= trials; replicate++) {
      Parallel.stopIfInterrupted();
      clipped += generator.draw(SEED, replicate).clipped();
    }
    return clipped / trials / rarer;
  }

  private static Variation scaled(Variation asked, double factor) {
    Variation clusters =
        new Variation(
            asked.correlation(),
            down(factor * asked.icc()),
            down(factor * asked.iccTreated()),
            asked.cac(),
            1);
    return asked.cohort()
        ? clusters.withCohort(down(factor * asked.iac()), asked.churn())
        : clusters;
  }

  private static double down(double value) {
    return Math.floor(1000 * value) / 1000;
  }

  private static String describe(Variation variation) {
    return "'icc' "
        + Numbers.text(variation.icc())
        + (variation.randomIntervention()
            ? ", 'icc_treated' " + Numbers.text(variation.iccTreated())
            : "")
        + (variation.cohort() ? " with 'iac' " + Numbers.text(variation.iac()) : "");
  }
}
