package org.ctwedge.simulation;

import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.sampling.OutcomeSampler;
import org.ctwedge.internal.sampling.ThresholdSampler;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * Finds the way to draw a scenario. Only a marginal binary one leaves a choice. The linear family
 * is exact unless some people's risks, given the others, leave 0 to 1; a few trials from one fixed
 * seed measure that. Thresholds serve if it matters. If neither comes close, the scenario is
 * refused.
 *
 * @param caveat how far the trials are from what was asked, if that is worth saying
 */
record BinarySamplerChoice(TrialGenerator generator, @Nullable String caveat) {
  /** Shares of the rarer outcome's frequency, by which clipped risks may move it. */
  private static final double UNSEEN = 0.001;

  private static final double TOLERATED = 0.01;

  /** Shares of a correlation, by which thresholds may miss it. */
  private static final double CLOSE = 0.05;

  private static final double NEAR = 0.1;

  /** Enough for the largest correlation that a refusal offers to be within 2% of the limit. */
  private static final int BISECTIONS = 6;

  /** The size of the pilot, at which clipping of 0.1% can be seen. */
  private static final double PEOPLE = 100_000;

  private static final long SEED = 0x9E3779B97F4A7C15L;

  static BinarySamplerChoice of(Scenario scenario) {
    BinarySamplerChoice found = find(scenario);
    if (found != null) {
      return found;
    }
    Variation asked = scenario.variation();
    double low = 0;
    double high = 1;
    for (int step = 0; step < BISECTIONS; step++) {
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
            + ": participants' risks given the others would leave (0, 1). Give from 0 up to about "
            + describe(scaled(asked, low))
            + ", or 'cluster_sd' in place of 'icc'.");
  }

  private static @Nullable BinarySamplerChoice find(Scenario scenario) {
    TrialGenerator linear = new TrialGenerator(scenario, null);
    double excess = excess(linear);
    if (excess <= UNSEEN) {
      return new BinarySamplerChoice(linear, null);
    }
    ThresholdSampler thresholds = new ThresholdSampler(linear.truth());
    double error = thresholds.error();
    if (error <= CLOSE || (error <= NEAR && excess > TOLERATED / 2)) {
      return new BinarySamplerChoice(
          new TrialGenerator(scenario, thresholds),
          error <= CLOSE ? null : caveat("some correlations between periods", error));
    }
    return excess <= TOLERATED
        ? new BinarySamplerChoice(linear, caveat("the events", excess))
        : null;
  }

  private static String caveat(String what, double share) {
    return "These correlations are hard for such risks to have. In simulated trials "
        + what
        + " are out by up to "
        + Prose.percent(share, 1)
        + " of their value.";
  }

  private static double excess(TrialGenerator generator) {
    if (!OutcomeSampler.marginal(generator.truth())) {
      return 0;
    }
    if (!OutcomeSampler.linearFamilyAffordable(generator.truth())) {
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
