package org.ctwedge.fit;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ctwedge.internal.cox.CoxHazards;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.mean.FixedClusterEffects;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.mean.SamplingWeights;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.variance.ContrastVariances;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.variance.VarianceEstimator;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.junit.jupiter.api.Test;

/** The partial likelihood against its definition. R's tests compare whole fits with coxph. */
class CoxModelTest {
  private static final Model MODEL = Model.of(Correlation.INDEPENDENCE);
  private static final Rows ROWS = draw(4);

  /** Times are whole numbers, so ties are heavy, and a third of the rows enter late. */
  private static Rows draw(double perUnit) {
    Rows rows = Rows.of(Data.draw(3, 7, 4, 8, 0.2, 0.5, Quirk.UNBALANCED).adjusted());
    Random random = new Random(1);
    double[] entry = new double[rows.size()];
    double[] exit = new double[entry.length];
    int[] cause = new int[entry.length];
    for (int row = 0; row < exit.length; row++) {
      exit[row] =
          Math.ceil(
              -perUnit
                  * Math.log(random.nextDouble())
                  * Math.exp(0.5 - 0.4 * rows.outcomes()[row]));
      entry[row] = random.nextInt(3) == 0 ? Math.floor(exit[row] * random.nextDouble()) : 0;
      cause[row] = random.nextInt(3) == 0 ? 0 : 1;
    }
    return rows.withOutcome(Arrays.stream(cause).asDoubleStream().toArray())
        .withFollowUp(new FollowUp(entry, exit, cause, IntStream.range(0, exit.length).toArray()));
  }

  private static double[] effect(CoxModel fit) {
    return NamedContrast.find(fit.optimum().solution().problem().terms(), null).contrast();
  }

  private static double estimate(CoxModel fit) {
    return fit.estimate(effect(fit));
  }

  private static double stdError(CoxModel fit, VarianceEstimator estimator) {
    return new ContrastVariances(fit, new Sandwich(fit), estimator, new double[][] {effect(fit)})
        .stdError(0);
  }

  private static Rows censor(IntPredicate which) {
    double[] y = ROWS.outcomes().clone();
    Arrays.setAll(y, row -> which.test(row) ? 0 : y[row]);
    return ROWS.withOutcome(y);
  }

  private static int spell(int row) {
    int found = Arrays.binarySearch(ROWS.spellRow(), row);
    return found >= 0 ? found : -found - 2;
  }

  /** Efron's −2 log L, one event at a time. */
  private static double deviance(double[] predictor, int[] stratum) {
    FollowUp follow = ROWS.followUp();
    double log = 0;
    for (int row = 0; row < predictor.length; row++) {
      double time = follow.exit()[row];
      double atRisk = 0;
      double tied = 0;
      int ties = 0;
      int earlier = 0;
      for (int other = 0; ROWS.outcomes()[row] == 1 && other < predictor.length; other++) {
        if (stratum[other] == stratum[row]
            && follow.entry()[other] < time
            && time <= follow.exit()[other]) {
          atRisk += Math.exp(predictor[other]);
          if (follow.exit()[other] == time && ROWS.outcomes()[other] == 1) {
            tied += Math.exp(predictor[other]);
            ties++;
            earlier += other < row ? 1 : 0;
          }
        }
      }
      log += ties == 0 ? 0 : predictor[row] - Math.log(atRisk - tied * earlier / ties);
    }
    return -2 * log;
  }

  @Test
  void theEstimateMinimisesEfronsDevianceAndItsCurvatureIsTheInformation() {
    for (Model model :
        List.of(
            MODEL,
            MODEL.with(Trend.parse("linear")),
            MODEL.with(ClusterEffects.FIXED),
            MODEL.with(Effect.EXPOSURE))) {
      Rows rows = model.fixedClusters() ? FixedClusterEffects.addTo(ROWS) : ROWS;
      CoxModel fit = CoxModel.fit(rows, model);
      int[] stratum = new int[rows.size()];
      Arrays.setAll(
          stratum,
          row ->
              model.fixedClusters()
                  ? (int) rows.covariates().get(2).values()[row]
                  : model.trend().hasPeriodIndicators() ? rows.period()[spell(row)] : 0);
      // Along B⁻¹c the curvature of the deviance is 2c'B⁻¹c.
      double[] direction = fit.solve(effect(fit));
      double[] values = new double[3];
      for (int k = 0; k < 3; k++) {
        double[] beta = fit.optimum().solution().beta().clone();
        double step = (k - 1) * 1e-2;
        Arrays.setAll(beta, c -> beta[c] + step * direction[c]);
        values[k] =
            deviance(
                fit.optimum().solution().problem().matrix().times(beta, new double[rows.size()]),
                stratum);
      }
      assertEquals(values[1], fit.optimum().solution().deviance(), 1e-9);
      assertEquals(values[0], values[2], 1e-8);
      close(
          (values[0] - 2 * values[1] + values[2]) / 2e-4,
          Math.pow(stdError(fit, VarianceEstimator.MODEL), 2),
          1e-5);
    }
  }

  /** CR0 is the sum of the squared derivatives of the estimate by each cluster's weight. */
  @Test
  void robustVariancesComeFromReweightingAndRemovingClusters() {
    Rows rows = draw(1e6);
    CoxModel fit = CoxModel.fit(rows, MODEL);
    double slopes = 0;
    double changes = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      double[] weights = new double[rows.size()];
      Arrays.fill(weights, 1);
      Arrays.fill(weights, rows.firstRow(i), rows.firstRow(i + 1), 1 + 1e-6);
      CoxModel heavier = fit.refit(SamplingWeights.intoCounts(rows.withSamplingWeights(weights)));
      slopes += Math.pow((estimate(heavier) - estimate(fit)) / 1e-6, 2);
      changes += Math.pow(estimate(fit.without(i)) - estimate(fit), 2);
    }
    close(Math.sqrt(slopes), stdError(fit, VarianceEstimator.CR0), 1e-5);
    close(Math.sqrt(changes), stdError(fit, VarianceEstimator.CR3), 1e-7);
    refused(() -> stdError(fit, VarianceEstimator.CR2), "Cox", "CR3");
  }

  /** Rounding separates the ties of the rescaled times. */
  @Test
  void theUnitOfTimeDoesNotMatter() {
    FollowUp days = ROWS.followUp();
    double[] exit = new double[ROWS.size()];
    Arrays.setAll(exit, row -> (days.exit()[row] + row) / 365.25 - row / 365.25);
    double[] entry = Arrays.stream(days.entry()).map(time -> time / 365.25).toArray();
    Rows years = ROWS.withFollowUp(new FollowUp(entry, exit, days.cause(), days.participant()));
    assertEquals(estimate(CoxModel.fit(ROWS, MODEL)), estimate(CoxModel.fit(years, MODEL)), 1e-12);
  }

  @Test
  void aLevelWithoutEventsIsTakenToItsLimit() {
    for (int level = 0; level < 3; level++) {
      int empty = level;
      IntPredicate inLevel = row -> ROWS.covariates().get(1).values()[row] == empty;
      Rows rows = censor(inLevel);
      CoxModel fit = CoxModel.fit(rows, MODEL);
      CoxModel rest =
          CoxModel.fit(
              rows.select(IntStream.range(0, rows.size()).filter(inLevel.negate()).toArray()),
              MODEL);
      assertEquals(estimate(rest), estimate(fit), 1e-9);
      close(stdError(rest, VarianceEstimator.CR3), stdError(fit, VarianceEstimator.CR3), 1e-6);
      noted(fit.notes(), "The effect is finite");
    }
  }

  @Test
  void effectsWithoutEventsHaveNoFiniteEstimate() {
    refused(
        () -> CoxModel.fit(censor(row -> ROWS.treated()[spell(row)]), MODEL),
        "no events under the intervention");
    refused(
        () -> CoxModel.fit(censor(row -> !ROWS.treated()[spell(row)]), MODEL),
        "no events under control");
    refused(() -> CoxModel.fit(censor(row -> true), MODEL), "no events at all");
    CoxModel fit =
        CoxModel.fit(
            censor(row -> ROWS.treated()[spell(row)] && ROWS.period()[spell(row)] == 2),
            MODEL.with(Effect.CALENDAR));
    List<NamedContrast> terms = fit.optimum().solution().problem().terms();
    assertFalse(NamedContrast.find(terms, "calendar2").finite());
    assertTrue(NamedContrast.find(terms, "calendar3").finite());
    noted(fit.notes(), "no finite estimate of calendar2 and average");
  }

  @Test
  void anEffectThatRestsOnOneClusterHasNoCr3() {
    CoxModel fit =
        CoxModel.fit(censor(row -> ROWS.treated()[spell(row)] && row >= ROWS.firstRow(1)), MODEL);
    assertEquals(List.of(0), new Sandwich(fit).restsOn(effect(fit)));
    assertTrue(Double.isNaN(stdError(fit, VarianceEstimator.CR3)));
  }

  @Test
  void baselinesGiveTheExpectedEvents() {
    Rows rows = draw(1e6);
    CoxHazards hazards = CoxModel.fit(rows, MODEL).hazards();
    List<CoxHazards.Baseline> baselines = hazards.baselines();
    int[] stratum = hazards.stratumOf(rows);
    double[] expected = hazards.relativeHazards(rows);
    for (int row = 0; row < expected.length; row++) {
      CoxHazards.Baseline own = baselines.get(stratum[row]);
      double from = rows.followUp().entry()[row];
      double to = rows.followUp().exit()[row];
      expected[row] *=
          IntStream.range(0, own.times().length)
              .filter(k -> own.times()[k] > from && own.times()[k] <= to)
              .mapToDouble(k -> own.increments()[k])
              .sum();
    }
    assertArrayEquals(expected, hazards.expectedEvents(), 1e-10);
  }

  @Test
  void aModelWithoutAnyColumnHasResidualsThatSumToZero() {
    int[] never = new int[ROWS.clusters()];
    Arrays.fill(never, Rows.NEVER);
    Rows untreated =
        ROWS.withTreatment(new boolean[ROWS.spells()], never).withCovariates(List.of());
    CoxModel fit = CoxModel.fit(untreated, MODEL);
    assertEquals(0, fit.columns());
    assertEquals(0, Arrays.stream(fit.hazards().martingaleResiduals()).sum(), 1e-10);
  }
}
