package org.ctwedge.fit;

import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.ctwedge.NoFiniteEstimate;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Sample;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Groups with no events or nothing but events, and the other ways in which binary and count data
 * are awkward.
 */
class RareEventsTest {
  private static final Data DATA =
      Sample.draw(1, Data.draw(2, 8, 5, 20, 0.15, 0.6, Quirk.UNBALANCED), Family.BINOMIAL, 0)
          .data();

  private static Model model(Approach approach) {
    return Model.of(Correlation.NE).withFamily(Family.BINOMIAL, approach);
  }

  private static Data without(IntPredicate rows, double outcome) {
    return DATA.withOutcome(row -> rows.test(row) ? outcome : DATA.y()[row]);
  }

  @ParameterizedTest
  @EnumSource(Approach.class)
  void aPeriodWithOneOutcomeGivesTheFitOfTheOthers(Approach approach) {
    for (int period : new int[] {1, 3, 5}) {
      for (int outcome = 0; outcome < 2; outcome++) {
        Data data = without(row -> DATA.period()[row] == period, outcome);
        Fit fit = Fit.of(data.trial(), model(approach));
        Fit rest = Fit.of(data.where(row -> data.period()[row] != period).trial(), model(approach));
        noted(
            fit.notes(),
            (outcome == 0 ? "no events" : "nothing but events") + " in period " + period);
        assertEquals(effect(rest).estimate(), effect(fit).estimate(), 1e-6);
        assertEquals(effect(rest).stdError(), effect(fit).stdError(), 1e-6);
        double[] fitted = fit.fitted(true);
        int expected = outcome;
        assertTrue(
            IntStream.range(0, data.size())
                .allMatch(row -> (fitted[row] == expected) == (data.period()[row] == period)));
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Approach.class)
  void anArmWithOneOutcomeHasNoFiniteEffect(Approach approach) {
    Map<String, Data> cases =
        Map.of(
            "no events under intervention", without(row -> DATA.trt()[row] == 1, 0),
            "nothing but events under control", without(row -> DATA.trt()[row] == 0, 1),
            "no events at all", without(row -> true, 0),
            // The last period has no controls, so its events say nothing about the effect.
            "no events under intervention in period 2",
                without(row -> DATA.trt()[row] == 1 && DATA.period()[row] < 5, 0));
    cases.forEach(
        (words, data) -> {
          String message =
              assertThrows(NoFiniteEstimate.class, () -> Fit.of(data.trial(), model(approach)))
                  .getMessage();
          assertTrue(message.contains(words) && message.contains("no finite estimate"), message);
        });
  }

  @Test
  void anInfiniteTermIsMissingAndTheOthersStand() {
    Data data = without(row -> DATA.period()[row] == 5 && DATA.cluster()[row] % 4 == 1, 0);
    Fit fit = Fit.of(data.trial(), model(Approach.MIXED).with(Effect.EXPOSURE));
    noted(fit.notes(), "no events at exposure time 4");
    Estimates effects = Inference.of(fit).effects();
    assertTrue(
        Double.isNaN(effects.get("exposure4").estimate())
            && Double.isNaN(effects.get("average").pValue()));
    assertTrue(effects.get("exposure2").stdError() < 1);
    refused(() -> Inference.of(fit).margins(), "average");
    refused(() -> Inference.of(fit).constantEffect(Vcov.CR3), "exposure4");
  }

  @Test
  void aCovariateThatPredictsSomePeopleExactlyIsNamed() {
    Fit fit = Fit.of(without(row -> DATA.site()[row] == 0, 0).adjusted(), model(Approach.MIXED));
    noted(fit.notes(), "no events where 'site' is 's0'");
    assertTrue(effect(fit).stdError() < 1);
    assertThrows(
        NoFiniteEstimate.class,
        () ->
            Fit.of(
                DATA.withOutcome(row -> DATA.age()[row] > 60 ? 1 : 0).adjusted(),
                model(Approach.GEE)));
  }

  @Test
  void linksThatLeaveTheRangeSaySo() {
    Model identity = model(Approach.GEE).withFamily(Family.BINOMIAL, Link.IDENTITY, Approach.GEE);
    refused(
        () -> Fit.of(without(row -> DATA.period()[row] == 1, 0).trial(), identity),
        "no events in period 1",
        "logit");
    Data steep = DATA.withOutcome(row -> DATA.age()[row] + 6 * DATA.y()[row] > 62 ? 1 : 0);
    refused(() -> Fit.of(steep.adjusted(), identity), "leave the range", "sw_margins");
    refused(
        () ->
            Fit.of(steep.adjusted(), identity.withFamily(Family.BINOMIAL, Link.LOG, Approach.GEE)),
        "leave the range");
    refused(
        () -> identity.withFamily(Family.BINOMIAL, Link.IDENTITY, Approach.MIXED),
        "gee",
        "sw_margins");
  }

  @ParameterizedTest
  @EnumSource(Approach.class)
  void countsOfEventsGiveTheFitOfTheRows(Approach approach) {
    double[][] cells = new double[5][40];
    for (int row = 0; row < DATA.size(); row++) {
      int k = (int) (5 * DATA.cluster()[row] + DATA.period()[row]) - 6;
      cells[0][k] = DATA.cluster()[row];
      cells[1][k] = DATA.period()[row];
      cells[2][k] = DATA.trt()[row];
      cells[3][k] += DATA.y()[row];
      cells[4][k]++;
    }
    Trial counts =
        Trial.builder()
            .cluster(Numbers.of("c", cells[0]))
            .period(Numbers.of("p", cells[1]))
            .treatment(Numbers.of("t", cells[2]))
            .outcome(Numbers.of("y", cells[3]))
            .trials(Numbers.of("n", cells[4]))
            .build();
    for (Vcov vcov : Vcov.closedForms()) {
      Estimate expected =
          Inference.of(Fit.of(DATA.trial(), model(approach))).effects(vcov).get("effect");
      Estimate actual = Inference.of(Fit.of(counts, model(approach))).effects(vcov).get("effect");
      assertEquals(expected.estimate(), actual.estimate(), 1e-8);
      assertEquals(expected.stdError(), actual.stdError(), 1e-8);
    }
  }

  @Test
  void theFalseMinimumOfLaplaceIsNeverTakenInSilence() {
    Model model = model(Approach.MIXED).with(Correlation.CTD);
    int ordinary = 0;
    for (int seed = 0; seed < 6; seed++) {
      Data source = Data.draw(seed, 8, 4, 25, 0.1, 0.8);
      Fit fit = Fit.of(source.withOutcome(row -> source.y()[row] > 3.3 ? 1 : 0).trial(), model);
      assertNotEquals(Status.FAILED, fit.status());
      double falseMinimum =
          FittedModel.of(fit).objective().deviance(new Covariance(40, 100, 0, 0, 0));
      if (fit.components().process() > 8) {
        noted(fit.notes(), "approximation breaks down");
      } else if (falseMinimum < FittedModel.of(fit).optimum().solution().deviance()) {
        ordinary++;
        assertTrue(Math.abs(effect(fit).estimate()) < 3);
      }
    }
    assertTrue(ordinary > 0, "No trial had both minima");
  }

  @Test
  void onlyMarkedOverdispersionIsNoted() {
    Model poisson = Model.of(Correlation.EXCH).withFamily(Family.POISSON, Approach.MIXED);
    UniformRandomProvider random = RandomStreams.of(1);
    for (int trial = 0; trial < 20; trial++) {
      double mean = trial % 2 == 0 ? 0.05 : 3;
      Data plain = DATA.withOutcome(row -> PoissonSampler.of(random, mean).sample());
      assertFalse(Fit.of(plain.trial(), poisson).notes().toString().contains("overdispersed"));
    }
    Data wild =
        DATA.withOutcome(
            row -> PoissonSampler.of(random, 0.01 - 3 * Math.log(random.nextDouble())).sample());
    noted(Fit.of(wild.trial(), poisson).notes(), "overdispersed");
    noted(
        Fit.of(wild.trial(), poisson.withFamily(Family.POISSON, Approach.GEE)).notes(),
        "overdispersed");
  }
}
