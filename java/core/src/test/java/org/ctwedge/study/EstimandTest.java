package org.ctwedge.study;

import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.junit.jupiter.api.Test;

/** A study judges each analysis against what that analysis estimates. */
class EstimandTest {
  private static final Model EXCH = Model.of(Correlation.EXCH);
  private static final Model GEE = EXCH.withFamily(Family.BINOMIAL, Approach.GEE);
  private static final Model MIXED = EXCH.withFamily(Family.BINOMIAL, Approach.MIXED);

  private static Scenario binary(Variation variation, double effect) {
    return Scenario.of(Design.standard(60, 4), Sizes.of(30), variation)
        .with(Endpoint.binary(0.2))
        .withEffect(Effect.CONSTANT, effect);
  }

  private static List<Performance> run(Scenario scenario, Model model, int replicates) {
    return Study.of(
            List.of(scenario), List.of(Analysis.of(model).withVcovs(Vcov.CR3)), replicates, 1)
        .run(2)
        .performance();
  }

  /** The estimates centre on the stated truth, and would not on the scenario's own effect. */
  private static Performance movedTarget(Scenario scenario, Model model) {
    Performance row = run(scenario, model, 150).get(0);
    assertEquals(0, row.bias().value(), 3.5 * row.bias().mcse(), row.estimand());
    assertTrue(Math.abs(row.truth() - scenario.effects().get(0)) > 7 * row.bias().mcse());
    return row;
  }

  private static double risk(double predictor, double sd) {
    return IntStream.rangeClosed(-800, 800)
            .mapToDouble(k -> Math.exp(-k * k / 2e4) / (1 + Math.exp(-predictor - sd * k / 100)))
            .sum()
        / (100 * Math.sqrt(2 * Math.PI));
  }

  @Test
  void geeUnderConditionalTruthHasAMarginalTarget() {
    Scenario scenario = binary(Variation.ofSd(Correlation.EXCH, 1, 1, 0), 1);
    double control = risk(Math.log(0.25), 1);
    double treated = risk(Math.log(0.25) + 1, 1);
    Performance row = movedTarget(scenario, GEE);
    assertEquals("marginal log odds ratio", row.estimand());
    assertEquals(Math.log(treated / (1 - treated) / control * (1 - control)), row.truth(), 1e-8);
    Model difference = EXCH.withFamily(Family.BINOMIAL, Link.IDENTITY, Approach.GEE);
    assertEquals(treated - control, movedTarget(scenario, difference).truth(), 1e-8);
    assertEquals(1, run(scenario, MIXED, 1).get(0).truth());
  }

  @Test
  void aMixedModelUnderMarginalTruthHasAConditionalTarget() {
    Scenario scenario = binary(Variation.of(Correlation.EXCH, 0.1, 1), 0.8);
    assertEquals("conditional log odds ratio", movedTarget(scenario, MIXED).estimand());
    assertEquals(0.8, run(scenario, GEE, 1).get(0).truth());
  }

  @Test
  void aRandomInterventionEffectThatIsLeftOutMovesTheTarget() {
    Scenario scenario = binary(Variation.ofSd(Correlation.EXCH, 0.3, 1, 0.7), 0);
    movedTarget(scenario, MIXED);
    assertEquals(0, run(scenario, MIXED.with(RandomIntervention.INDEPENDENT), 1).get(0).truth());
    Scenario counts = scenario.with(Endpoint.count(1, 2));
    assertEquals(
        0.245, movedTarget(counts, EXCH.withFamily(Family.POISSON, Approach.GEE)).truth(), 1e-12);
  }

  @Test
  void subgroupsHaveTheirOwnTruthsAndADifference() {
    for (boolean ofCluster : new boolean[] {false, true}) {
      Scenario scenario =
          Scenario.of(
                  Design.standard(24, 4),
                  Sizes.of(10),
                  Variation.of(Correlation.EXCH, 0.05, 1).withCohort(0.4, 0.2))
              .withSubgroups(
                  new Subgroups(
                      List.of("m", "f"), List.of(0.5, 0.5), List.of(0.25, 0.75), ofCluster));
      List<Performance> rows = run(scenario, EXCH, 100);
      assertEquals(
          List.of("effect:m", "effect:f", "difference:f"),
          rows.stream().map(Performance::term).toList());
      assertEquals(List.of(0.25, 0.75, 0.5), rows.stream().map(Performance::truth).toList());
      rows.forEach(row -> assertEquals(0, row.bias().value(), 3.5 * row.bias().mcse()));
    }
  }

  @Test
  void trialsWithNoFiniteEstimateAreNoFailures() {
    Scenario rare =
        Scenario.of(Design.standard(6, 4), Sizes.of(10), Variation.of(Correlation.EXCH, 0.01, 1))
            .with(Endpoint.binary(0.02));
    Performance row = run(rare, GEE, 100).get(0);
    assertTrue(row.infinite() > 10);
    assertTrue(row.used() <= 100 - row.infinite() - row.failed());
    assertEquals(1 - row.failed() / (100.0 - row.infinite()), row.converged().value(), 1e-12);
  }

  @Test
  void aModelThatCannotFitTheOutcomeIsRefusedAtOnce() {
    Scenario linear =
        Scenario.of(Design.standard(6, 4), Sizes.of(10), Variation.of(Correlation.EXCH, 0.1, 1));
    refused(() -> run(linear, GEE, 1), "cannot fit this scenario's 'gaussian' outcome");
    refused(() -> run(linear, EXCH.withSharedTrend(true), 1), "'shared_trend' is for subgroups");
  }
}
