package org.ctwedge.inference;

import static org.ctwedge.support.Checks.noted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.ToDoubleFunction;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class CorrelationsTest {
  private static final double CHI_SQUARED = 3.841458820694124;

  /**
   * An interval is the range of its parameter over the likelihood region. A random walk that stays
   * in the region, and only moves outward, finds that range with no profiling at all.
   */
  @ParameterizedTest
  @MethodSource("org.ctwedge.support.Checks#clusteredModels")
  void intervalsSpanTheLikelihoodRegion(Model model) {
    Fit fit =
        Fit.of(Data.draw(5, 12, 4, 10, 0.3, 0.5, Quirk.RANDOM_EFFECT, Quirk.TIED).trial(), model);
    for (Correlations.Interval row : Correlations.of(fit, 0.95).rows()) {
      boolean treated = row.parameter().endsWith("treated");
      boolean icc = row.parameter().startsWith("icc");
      if (icc || model.correlation() != Correlation.EXCH) {
        ToDoubleFunction<Covariance> value = at -> icc ? at.icc(treated) : at.cac(treated);
        assertEquals(
            -farthest(fit, at -> -value.applyAsDouble(at)), row.confLow(), 2e-3, row.toString());
        assertEquals(farthest(fit, value), row.confHigh(), 2e-3, row.toString());
      }
    }
  }

  private static double farthest(Fit fit, ToDoubleFunction<Covariance> value) {
    ProfiledDeviance likelihood =
        new ProfiledDeviance(
            FittedModel.of(fit).optimum().solution().problem(), fit.model().method());
    double[] lower = FittedModel.of(fit).optimum().space().lower();
    double[] upper = FittedModel.of(fit).optimum().space().upper();
    SplittableRandom random = new SplittableRandom(1);
    double[] x = FittedModel.of(fit).optimum().x();
    double best = value.applyAsDouble(FittedModel.of(fit).optimum().solution().covariance());
    for (int step = 0; step < 40_000; step++) {
      double[] next = x.clone();
      double scale = Math.pow(10, -3 * random.nextDouble());
      Arrays.setAll(
          next,
          k -> Math.max(lower[k], Math.min(upper[k], next[k] + scale * random.nextGaussian())));
      Covariance at = FittedModel.of(fit).optimum().space().covariance(next);
      if (value.applyAsDouble(at) > best
          && likelihood.deviance(at)
              <= FittedModel.of(fit).optimum().solution().deviance() + CHI_SQUARED) {
        best = value.applyAsDouble(at);
        x = next;
      }
    }
    return best;
  }

  @Test
  void withoutClusteringTheCacIsNotIdentified() {
    int flat = 0;
    for (int seed = 0; seed < 10; seed++) {
      Fit fit =
          Fit.of(
              Data.draw(seed, 8, 4, 8, 0, 0.5).trial(),
              Model.of(Correlation.DTD).with(RandomIntervention.NONE));
      Correlations result = Correlations.of(fit, 0.95);
      if (fit.components().icc() == 0) {
        flat++;
        assertEquals(new Correlations.Interval("cac", Double.NaN, 0, 1), result.rows().get(1));
        assertEquals(0, result.rows().get(0).confLow());
        assertTrue(result.rows().get(0).confHigh() > 0.01);
        noted(result.notes(), "not identified");
      }
    }
    assertTrue(flat > 0);
  }
}
