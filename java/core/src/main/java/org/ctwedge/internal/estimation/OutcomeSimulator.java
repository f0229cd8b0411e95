package org.ctwedge.internal.estimation;

import java.util.HashMap;
import java.util.Map;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.InputException;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.smoother.RandomEffectTimes;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Model;

/** New outcomes for a fit's own rows, with new random effects. */
public final class OutcomeSimulator {
  private OutcomeSimulator() {}

  /** Events for a binomial row, and for a summary of a continuous outcome its mean. */
  public static double[] of(FittedModel fit, long seed) {
    Model model = fit.model();
    if (model.family().timeToEvent()) {
      throw new InputException(
          "New times to an event would need the censoring times of those who had the event, which the data do not hold. Simulate a scenario of the family survival (sw_scenario) instead.");
    }
    if (model.approach() == Approach.GEE) {
      throw new InputException(
          "GEE gives means and correlations, and no distribution to draw from. Fit approach 'mixed', or simulate the fit's scenario (sw_as_scenario).");
    }
    if (fit.weighted()) {
      throw new InputException(
          "A weighted fit describes a population that its rows do not represent, so it has no distribution for them. Fit it without 'weights' to simulate.");
    }
    UniformRandomProvider random = RandomStreams.of(seed);
    ContinuousSampler normal = ZigguratSampler.NormalizedGaussian.of(random);
    OutcomeFamily family = fit.family();
    Rows rows = fit.rows();
    double sd = Math.sqrt(fit.residualVariance());
    double[] effects = effects(rows, fit.covariance(), fit.structure().continuous(), normal);
    double[] y = new Residuals(fit, false).predictors();
    for (int row = 0; row < y.length; row++) {
      double mean = model.link().mean(y[row] + sd * effects[row]);
      y[row] = family.draw(mean, rows.weight(row), sd, random);
    }
    return y;
  }

  private static double[] effects(
      Rows rows, Covariance at, boolean continuous, ContinuousSampler normal) {
    RandomEffectTimes sites = RandomEffectTimes.of(rows, continuous);
    double[] effects = new double[rows.size()];
    double[] bySite = new double[sites.count()];
    int[] person = rows.person();
    for (int i = 0; i < rows.clusters(); i++) {
      double first = normal.sample();
      double response = at.l21() * first + at.l22() * normal.sample();
      double process = 0;
      for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
        double phi = k == sites.first()[i] ? 0 : at.phi(sites.gap()[k]);
        process = phi * process + Math.sqrt(at.theta() * (1 - phi * phi)) * normal.sample();
        bySite[k] = at.l11() * first + process + (sites.treated()[k] ? response : 0);
      }
      Map<Integer, Double> own = new HashMap<>();
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        effects[row] =
            bySite[sites.ofRow()[row]]
                + (person == null
                    ? 0
                    : own.computeIfAbsent(
                        person[row], code -> Math.sqrt(at.person()) * normal.sample()));
      }
    }
    return effects;
  }
}
