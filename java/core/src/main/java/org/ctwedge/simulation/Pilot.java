package org.ctwedge.simulation;

import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.table.Numbers;

/**
 * Finds out whether binary outcomes can have the correlations asked for. Where they cannot, some
 * person's risk given the others leaves 0 to 1. A few trials from one fixed seed measure by how
 * much.
 */
final class Pilot {
  /** The most by which the rarer outcome's frequency may be out, as a share of itself. */
  private static final double TOLERATED = 0.01;

  private static final double PEOPLE = 100_000;
  private static final long SEED = 0x9E3779B97F4A7C15L;

  private Pilot() {}

  /** Returns the share by which the rarer outcome's frequency is out, if that is tolerable. */
  static double check(Scenario scenario, Generator generator) {
    double excess = excess(generator);
    if (excess <= TOLERATED) {
      return excess;
    }
    Variation asked = scenario.variation();
    double low = 0;
    double high = 1;
    for (int step = 0; step < 6; step++) {
      double middle = (low + high) / 2;
      if (excess(new Generator(scenario.with(scaled(asked, middle)))) <= TOLERATED / 2) {
        low = middle;
      } else {
        high = middle;
      }
    }
    throw new InputException(
        "These risks cannot have "
            + describe(asked)
            + ": people's risks given the others would leave (0, 1), and move the events by "
            + String.format(Locale.ROOT, "%.1f%%", 100 * excess)
            + ". Give from 0 up to about "
            + describe(scaled(asked, low))
            + ", or 'cluster_sd' in place of 'icc'.");
  }

  private static double excess(Generator generator) {
    if (!generator.marginal()) {
      return 0;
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
