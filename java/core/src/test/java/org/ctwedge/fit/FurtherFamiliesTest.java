package org.ctwedge.fit;

import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.ctwedge.support.Published.numbers;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.apache.commons.math3.special.Gamma;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.family.NegativeBinomialFamily;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Published;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;

/** Other links, the negative binomial and ordinal outcomes: real trials, and the edges. */
class FurtherFamiliesTest {
  private static final Data DATA = Data.draw(4, 8, 4, 12, 0.15, 0.7);

  private static Table shared(String name) {
    Path file = Published.ROOT.resolve("../shared/data/" + name);
    assumeTrue(Files.exists(file), "The trial's rows are not at " + file);
    return Published.read(file);
  }

  private static TrialBuilder roles(Table table, String cluster, String outcome) {
    return Trial.builder()
        .cluster(table.column(cluster))
        .treatment(table.column("trt"))
        .outcome(numbers(table, outcome));
  }

  private static Model mixed(Correlation correlation, Family family) {
    return Model.of(correlation).withFamily(family, Approach.MIXED);
  }

  private static Model binary(Correlation correlation, Link link) {
    return Model.of(correlation).withFamily(Family.BINOMIAL, link, Approach.MIXED);
  }

  private static void agrees(double estimate, double deviance, Fit fit) {
    assertEquals(estimate, effect(fit).estimate(), 1e-4);
    assertEquals(deviance, fit.deviance(), 1e-3);
  }

  private static double value(Table table, String column) {
    return ((Numbers) table.column(column)).get(0);
  }

  @Test
  void realTrialsAgreeWithGlmmTmb() {
    Table visits = shared("antenatal.csv");
    Trial worms =
        roles(visits, "clinic", "worms")
            .period(visits.column("step"))
            .trials(numbers(visits, "worms_n"))
            .build();
    agrees(0.221991, 7034.994, Fit.of(worms, binary(Correlation.EXCH, Link.CLOGLOG)));
    Table wards = shared("disinvestment-events.csv");
    Trial adverse =
        roles(wards, "ward", "adverse")
            .period(wards.column("period"))
            .trials(numbers(wards, "n"))
            .build();
    agrees(0.053511, 489.3213, Fit.of(adverse, binary(Correlation.NE, Link.LOG)));
    Table children = shared("egg-counts.csv");
    Fit eggs =
        Fit.of(
            roles(children, "village", "eggs").period(children.column("year")).build(),
            mixed(Correlation.EXCH, Family.NEGBIN));
    agrees(-0.169080, 14293.980, eggs);
    assertEquals(0.055393, value(eggs.familyParameters(), "estimate"), 1e-6);
  }

  @Test
  void aRealOrdinalTrialAgreesWithClmmAndPolr() {
    Table pupils = shared("smoking-knowledge.csv");
    Trial trial = roles(pupils, "school", "score").covariate(numbers(pupils, "before")).build();
    agrees(0.685726, 4242.282, Fit.of(trial, mixed(Correlation.EXCH, Family.ORDINAL)));
    Fit marginal =
        Fit.of(trial, Model.of(Correlation.INDEPENDENCE).withFamily(Family.ORDINAL, Approach.GEE));
    var rows = Inference.of(marginal).effects(Vcov.MODEL, Vcov.JACKKNIFE).rows();
    assertEquals(0.680815, rows.get(0).estimate(), 1e-6);
    assertEquals(0.092012, rows.get(0).stdError(), 1e-6);
    assertEquals(0.148034, rows.get(1).stdError(), 1e-6);
    noted(marginal.notes(), "a shift towards '4'");
  }

  @Test
  void countsThatAreNotOverdispersedGetThePoissonFit() {
    Trial trial = DATA.withOutcome(row -> Math.floor(Math.exp(1.5 + DATA.y()[row] / 8))).trial();
    Fit fit = Fit.of(trial, mixed(Correlation.EXCH, Family.NEGBIN));
    assertEquals(
        Fit.of(trial, mixed(Correlation.EXCH, Family.POISSON)).deviance(), fit.deviance(), 1e-8);
    assertEquals(Status.BOUNDARY, fit.status());
    noted(fit.notes(), "theta is infinite");
    Table theta = fit.familyParameters(0.95);
    assertEquals(Double.POSITIVE_INFINITY, value(theta, "conf.high"));
    assertTrue(Double.isFinite(value(theta, "conf.low")));
  }

  private static Data overdispersed(double level) {
    UniformRandomProvider random = RandomStreams.of(3);
    return DATA.withOutcome(
        row ->
            NegativeBinomialFamily.of(2)
                .draw(level * Math.exp(0.4 * Math.sin(DATA.cluster()[row])), 1, 1, random));
  }

  @Test
  void thetasLimitsAreWhereTheProfileDevianceRisesByChiSquared() {
    // Large counts also take the sums over each count beyond their table.
    for (double level : new double[] {3, 2000}) {
      Data data = overdispersed(level);
      Fit fit =
          Fit.of(
              data.trial(),
              mixed(Correlation.INDEPENDENCE, Family.NEGBIN).with(Trend.parse("none")));
      Table theta = fit.familyParameters(0.95);
      // With only an effect, the fitted means are the conditions' own whatever θ is.
      double[] mean = fit.fitted(false);
      assertEquals(deviance(data.y(), mean, value(theta, "estimate")), fit.deviance(), 1e-7);
      for (String limit : new String[] {"conf.low", "conf.high"}) {
        assertEquals(
            3.841459, deviance(data.y(), mean, value(theta, limit)) - fit.deviance(), 1e-3);
      }
    }
  }

  private static double deviance(double[] y, double[] mean, double theta) {
    double sum = 0;
    for (int row = 0; row < y.length; row++) {
      sum +=
          Gamma.logGamma(y[row] + theta)
              - Gamma.logGamma(theta)
              - Gamma.logGamma(y[row] + 1)
              + theta * Math.log(theta / (theta + mean[row]))
              + y[row] * Math.log(mean[row] / (theta + mean[row]));
    }
    return -2 * sum;
  }

  @Test
  void anIccThatIsGivenIsKeptWhateverThetaBecomes() {
    Model model = mixed(Correlation.EXCH, Family.NEGBIN).withFixed(new Fixed(Map.of("icc", 0.2)));
    assertEquals(0.2, Fit.of(overdispersed(3).trial(), model).components().icc(), 1e-7);
  }

  @Test
  void reversingTheCategoriesFlipsTheEffect() {
    Data grades =
        DATA.withOutcome(row -> Math.max(-1, Math.min(3, Math.floor(DATA.y()[row] - 1))) / 10);
    Model model = mixed(Correlation.DTD, Family.ORDINAL);
    Fit fit = Fit.of(grades.adjusted(), model);
    Fit reversed = Fit.of(grades.withOutcome(row -> -grades.y()[row]).adjusted(), model);
    assertEquals(fit.deviance(), reversed.deviance(), 1e-7);
    assertEquals(-effect(fit).estimate(), effect(reversed).estimate(), 1e-5);
    assertEquals(effect(fit).stdError(), effect(reversed).stdError(), 1e-5);
    FittedModel inside = FittedModel.of(fit);
    assertEquals(
        FittedModel.of(inside.rows().without(2), model).deviance(),
        inside.without(2).deviance(),
        1e-6);
  }

  @Test
  void anOrdinalOutcomeAtOneEndIsTakenToItsLimit() {
    Data grades = DATA.withOutcome(row -> DATA.period()[row] == 2 ? 0 : row % 3);
    Model model = mixed(Correlation.EXCH, Family.ORDINAL);
    Fit fit = Fit.of(grades.trial(), model);
    noted(fit.notes(), "only outcomes in the lowest category in period 2");
    assertEquals(
        Fit.of(grades.where(row -> DATA.period()[row] != 2).trial(), model).deviance(),
        fit.deviance(),
        1e-7);
    refused(
        () -> Fit.of(DATA.withOutcome(row -> 2 * DATA.trt()[row] + row % 2).trial(), model),
        "cut point");
  }

  @Test
  void risksThatReachOneAreRefusedWithARemedy() {
    Trial trial =
        DATA.withOutcome(row -> DATA.age()[row] > DATA.age()[0] || row % 4 == 0 ? 1 : 0).adjusted();
    refused(() -> Fit.of(trial, binary(Correlation.EXCH, Link.LOG)), "0 to 1", "sw_margins");
    for (Link link : new Link[] {Link.LOG, Link.IDENTITY}) {
      Model model =
          Model.of(Correlation.EXCH).withFamily(Family.BINOMIAL, link, Approach.MIXED, Method.PQL);
      refused(() -> Fit.of(trial, model), "0 to 1", "sw_margins");
    }
  }

  @Test
  void pairsThatHaveNoMeaningAreRefusedByName() {
    refused(() -> mixed(Correlation.EXCH, Family.QUASIPOISSON), "quasipoisson", "gee", "negbin");
    refused(() -> mixed(Correlation.EXCH, Family.NEGBIN).with(Method.REML), "negbin", "reml");
    refused(() -> mixed(Correlation.EXCH, Family.ORDINAL).with(Method.PQL), "ordinal", "pql");
    refused(() -> Model.of(Correlation.EXCH).with(Method.PQL), "reml");
    refused(
        () -> Model.of(Correlation.EXCH).withFamily(Family.ORDINAL, Approach.GEE), "independence");
    refused(() -> binary(Correlation.EXCH, Link.IDENTITY), "pql", "sw_margins");
  }
}
