package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.junit.jupiter.api.Test;

/** The scan that a coarse model guides must find what the full scan finds. */
class GuidedScanTest {
  private static final Model CTD = Model.of(Correlation.CTD);

  /** A deviance without its coarse model. */
  private record Unguided(DevianceFunction objective) implements DevianceFunction {
    @Override
    public double deviance(Covariance covariance) {
      return objective.deviance(covariance);
    }

    @Override
    public int evaluations() {
      return objective.evaluations();
    }
  }

  /**
   * A lasting process, and an effect that is shared for a fiftieth of a period: two minima compete.
   */
  private static FittedModel twoScales(int seed) {
    Random random = new Random(seed);
    Data data =
        Data.draw(
            seed,
            6 + 11 * (seed % 3),
            4,
            70 / (1 + seed % 3),
            0.06 * random.nextDouble(),
            0.95,
            Quirk.MID_PERIOD);
    double sd = random.nextDouble();
    Map<List<Double>, Double> brief = new HashMap<>();
    Data both =
        data.withOutcome(
            row ->
                data.y()[row]
                    + brief.computeIfAbsent(
                        List.of(data.cluster()[row], Math.floor(50 * data.time()[row])),
                        key -> sd * random.nextGaussian()));
    return FittedModel.of(Fit.of(both.adjusted(), CTD));
  }

  @Test
  void theLowerOfTwoMinimaIsFound() {
    int contested = 0;
    for (int seed = 0; seed < 60; seed++) {
      FittedModel fit = twoScales(seed);
      assertNotNull(fit.objective().processVariances(fit.covariance()));
      List<Point> minima =
          GlobalDevianceSearch.minima(
              new Unguided(fit.objective()), (CovarianceSearchSpace) fit.optimum().space(), 20);
      assertEquals(
          minima.get(0).value(), fit.optimum().solution().deviance(), 1e-6, "seed " + seed);
      contested += minima.size() > 1 ? 1 : 0;
    }
    assertTrue(contested >= 3, "Only " + contested + " trials had a second minimum");
  }

  @Test
  void theCoarseModelNearlyGivesTheVarianceAtTheTrueDecay() {
    for (Quirk quirk : List.of(Quirk.UNBALANCED, Quirk.TIED)) {
      FittedModel fit =
          FittedModel.of(Fit.of(Data.draw(1, 60, 5, 20, 0.2, 0.4, quirk).adjusted(), CTD));
      DoubleUnaryOperator guide = fit.objective().processVariances(Covariance.INDEPENDENT);
      assertEquals(
          1, guide.applyAsDouble(fit.covariance().lambda()) / fit.covariance().theta(), 0.15);
    }
  }
}
