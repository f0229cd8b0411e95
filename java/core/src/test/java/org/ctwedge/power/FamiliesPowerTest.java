package org.ctwedge.power;

import static org.ctwedge.power.PlannedAnalysisTest.scenario;
import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.noted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.glm.MixedModelFit;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.wording.ApproximationWarning;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Performance;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;

/** Power for binary and count outcomes, cohorts and subgroups. */
class FamiliesPowerTest {
  private static double normal(Scenario scenario) {
    Analysis analysis = Plan.of(scenario).analysis().with(Df.of(Double.POSITIVE_INFINITY));
    return Power.of(Plan.of(scenario, analysis)).main().power();
  }

  /** From the variances of the residual, the cluster, the cluster-period and the person. */
  private static Variation cohort(double error, double cluster, double period, double person) {
    double icc = (cluster + period) / (cluster + period + error + person);
    return new Variation(
            Correlation.NE, icc, icc, cluster / (cluster + period), Math.sqrt(error + person))
        .withCohort(person / (person + error), 0);
  }

  /** The vignette of SteppedPower. */
  @Test
  void publishedCohorts() {
    Scenario small =
        Scenario.of(Design.standard(9, 4), Sizes.of(3), cohort(25, 1, 0, 9))
            .withEffect(Effect.CONSTANT, 5);
    assertEquals(0.8524, normal(small), 0.00005);
    Variation closed = cohort(0.041 * 0.959, 0.025 * 0.025, 0.01 * 0.01, 0.01);
    Scenario large =
        Scenario.of(Design.standard(24, 5), Sizes.of(100), closed)
            .withEffect(Effect.CONSTANT, 0.018);
    assertEquals(0.7146, normal(large), 0.00005);
    Variation once =
        new Variation(Correlation.NE, closed.icc(), closed.icc(), closed.cac(), closed.sd());
    close(normal(large.with(once)), normal(large.with(closed.withCohort(closed.iac(), 1))), 1e-10);
  }

  /** Harrison and Wang. */
  @Test
  void publishedGee() {
    Scenario exch =
        scenario(96, 40, Correlation.EXCH, 0.1, 1)
            .with(Endpoint.binary(0.08))
            .withMeans(0.08, 0.064)
            .withTrend(0, -0.15, -0.15, -0.15, -0.15);
    assertEquals(0.644, normal(exch), 0.001);
    assertEquals(0.240, normal(exch.with(Variation.of(Correlation.NE, 0.1, 0.1))), 0.001);
  }

  /**
   * A fit knows each person, and here its correlations too, so only its σ² is left to divide out.
   */
  @Test
  void anOpenCohortHasTheVarianceOfItsFit() {
    Scenario scenario =
        Scenario.of(
            Design.ofSequences(new int[] {2, 3, 2}, 1),
            Sizes.of(10, 6, 14),
            Variation.of(Correlation.DTD, 0.1, 0.7).withCohort(0.6, 0.3));
    Model model =
        Model.of(Correlation.DTD).withFixed(new Fixed(Map.of("icc", 0.1, "cac", 0.7, "iac", 0.6)));
    Fit fit = Fit.of(new Simulator(scenario).trial(1, 1), model);
    double error = Inference.of(fit).effects(Vcov.MODEL).rows().get(0).stdError();
    double expected = error * Math.sqrt(0.4 / fit.components().residual());
    close(expected, Power.of(Plan.of(scenario)).main().stdError(), 1e-9);
    close(expected, Power.of(Plan.of(scenario, Analysis.of(model))).main().stdError(), 1e-9);
  }

  /** Two equal subgroups of people differ by the sum of their variances, less what they share. */
  @Test
  void aDifferenceWithoutClusteringHasFourTimesTheVariance() {
    Scenario whole = scenario(12, 20, Correlation.EXCH, 0, 1);
    Scenario split =
        whole.withSubgroups(
            new Subgroups(List.of("a", "b"), List.of(0.5, 0.5), List.of(0.1, 0.4), false));
    Power.Row row = Power.of(Plan.of(split)).main();
    assertEquals("difference:b", row.term());
    close(0.3, row.effect(), 1e-12);
    close(2 * Power.main(Plan.of(whole)).stdError(), row.stdError(), 1e-10);
    Power solved = SampleSize.solve(Plan.of(split), SampleSize.Unknown.EFFECT, 0.8).power();
    assertEquals(0.8, solved.main().power(), 1e-8);
    close(0.1, solved.rows().get(0).effect(), 1e-12);
  }

  @Test
  void aCountAgreesWithSimulationUnderBothApproaches() {
    Scenario counts =
        Scenario.of(
                Design.standard(8, 5), Sizes.of(10), Variation.ofSd(Correlation.EXCH, 0.4, 1, 0))
            .with(Endpoint.count(1, 2))
            .withEffect(Effect.CONSTANT, -0.45);
    for (Approach approach : Approach.values()) {
      Model model = Model.of(Correlation.EXCH).withFamily(Family.POISSON, approach);
      Power power = Power.of(Plan.of(counts, Analysis.of(model).withVcovs(Vcov.CR3)));
      Performance found = power.simulate(2000, 1).performance().get(0);
      assertEquals(found.power().value(), power.main().power(), 0.03, approach.toString());
      assertEquals(List.of(), power.notes());
    }
  }

  @Test
  void fewEventsAreToldAndTheDetectableRiskIsARisk() {
    Scenario rare =
        scenario(12, 20, Correlation.EXCH, 0.01, 1)
            .with(Endpoint.binary(0.08))
            .withMeans(0.08, 0.04);
    noted(Power.of(Plan.of(rare)).notes(), "Few events");
    Scenario common = rare.withMeans(0.4, 0.3);
    SampleSize size = SampleSize.solve(Plan.of(common), SampleSize.Unknown.EFFECT, 0.8);
    double risk = ((Numbers) size.table().column("treated")).get(0);
    assertTrue(risk < 0.4 && size.notes().isEmpty());
    assertEquals(0.8, Power.main(Plan.of(common.withMeans(0.4, risk))).power(), 1e-6);
  }

  @Test
  void aMixedModelOfABinaryCohortIsDoubtedIfPeopleDifferMuch() {
    Variation clusters = Variation.ofSd(Correlation.EXCH, 0.3, 1, 0);
    Scenario base =
        scenario(16, 30, Correlation.EXCH, 0.05, 1)
            .with(Endpoint.binary(0.4))
            .withEffect(Effect.CONSTANT, -0.4);
    for (double iac : new double[] {0.01, 0.3}) {
      Scenario truth = base.with(clusters.withCohort(iac, 0));
      for (Approach approach : Approach.values()) {
        Model model = Model.of(Correlation.EXCH).withFamily(Family.BINOMIAL, approach);
        boolean expected = iac > 0.1 && approach == Approach.MIXED;
        Plan plan = Plan.of(truth, Analysis.of(model).withVcovs(Vcov.CR3));
        RecruitmentLayouts layouts = new RecruitmentLayouts(plan.test());
        ApproximationWarning doubt =
            ApproximationWarning.of(
                plan.test(), layouts.truth(), new PowerCalculation(plan.test(), layouts, false));
        assertEquals(expected, doubt != null && doubt.grave());
        Fit fit = Fit.of(new Simulator(truth).trial(1, 1), model);
        assertEquals(expected, MixedModelFit.optimistic(model, FittedModel.of(fit).covariance()));
      }
    }
  }

  @Test
  void aHandfulOfClustersIsTold() {
    noted(
        Power.of(Plan.of(scenario(4, 30, Correlation.DTD, 0.05, 0.8))).notes(), "only 4 clusters");
    assertTrue(Power.of(Plan.of(scenario(8, 30, Correlation.DTD, 0.05, 0.8))).notes().isEmpty());
  }

  @Test
  void anyFitPlansAboutItsOwnStandardError() {
    Subgroups groups =
        new Subgroups(List.of("a", "b"), List.of(0.3, 0.7), List.of(0.0, 0.3), false);
    Scenario base = scenario(12, 30, Correlation.NE, 0.05, 0.7).withEffect(Effect.CONSTANT, -0.3);
    Variation latent = Variation.ofSd(Correlation.DTD, 0.4, 0.7, 0);
    for (Scenario truth :
        List.of(
            base.with(Endpoint.binary(0.3)),
            base.with(latent).with(Endpoint.binary(0.3)),
            base.with(latent).with(Endpoint.count(0.2, 5)),
            base.with(base.variation().withCohort(0.5, 0.4)),
            base.withSubgroups(groups))) {
      Fit fit = Fit.of(new Simulator(truth).trial(1, 1), Plan.trueModel(truth));
      Scenario next = NextTrial.from(fit).scenario();
      var rows = Inference.of(fit).effects(Vcov.MODEL).rows();
      Power.Row row = Power.main(Plan.of(next));
      close(rows.get(rows.size() - 1).estimate(), row.effect(), 1e-9);
      close(rows.get(rows.size() - 1).stdError(), row.stdError(), 0.06);
      close(truth.endpoint().exposure(), next.endpoint().exposure(), 1e-12);
      assertEquals(truth.variation().churn(), next.variation().churn(), 1e-12);
    }
  }
}
