package org.ctwedge.fit;

import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ctwedge.inference.Correlations;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Sample;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Subgroups, exposure splines and held correlations, each against a plainer model that must equal
 * it.
 */
class ModelOptionsTest {
  private static final Data DATA = Data.draw(3, 10, 6, 9, 0.2, 0.6, Quirk.UNBALANCED);

  private static Labels site(Data data) {
    return Labels.of(
        "site",
        Arrays.stream(data.site()).mapToObj(code -> "s" + (int) code).toArray(String[]::new));
  }

  static Stream<Model> families() {
    Model base = Model.of(Correlation.DTD);
    return Stream.of(
        base,
        base.with(Correlation.CTD).withFamily(Family.BINOMIAL, Approach.GEE),
        base.with(Correlation.NE).withFamily(Family.POISSON, Approach.MIXED));
  }

  @ParameterizedTest
  @MethodSource("families")
  void subgroupsEqualTheInteractionsWrittenOut(Model model) {
    Sample sample = Sample.draw(1, DATA, model.family(), 0);
    Data data = sample.data();
    for (boolean shared : new boolean[] {false, true}) {
      TrialBuilder written = sample.builder().covariate(site(data));
      for (int level : new int[] {1, 2}) {
        written.covariate(
            Numbers.of(
                "d" + level, data.column(row -> data.site()[row] == level ? data.trt()[row] : 0)));
        IntStream.rangeClosed(2, shared ? 1 : 6)
            .forEach(
                j ->
                    written.covariate(
                        Numbers.of(
                            level + ":" + j,
                            data.column(
                                row ->
                                    data.site()[row] == level && data.period()[row] == j
                                        ? 1
                                        : 0))));
      }
      Inference plain = Inference.of(Fit.of(written.build(), model));
      Inference by =
          Inference.of(
              Fit.of(sample.builder().by(site(data)).build(), model.withSharedTrend(shared)));
      assertEquals(
          List.of("effect:s0", "effect:s1", "effect:s2", "difference:s1", "difference:s2"),
          by.effects().rows().stream().map(Estimate::term).toList());
      for (Vcov vcov : List.of(Vcov.MODEL, Vcov.CR3, Vcov.FG, Vcov.MBN)) {
        same(plain.effects(vcov).get("effect"), by.effects(vcov).get("effect:s0"));
        same(plain.coefficients(vcov).get("d2"), by.effects(vcov).get("difference:s2"));
        same(
            plain.contrast("sum", Map.of("effect", 1.0, "d1", 1.0), vcov).get("sum"),
            by.effects(vcov).get("effect:s1"));
      }
      assertEquals(2, by.interaction(Vcov.CR3).numeratorDf());
    }
  }

  private static void same(Estimate expected, Estimate actual) {
    assertEquals(expected.estimate(), actual.estimate(), 1e-5);
    assertEquals(expected.stdError(), actual.stdError(), 1e-5);
  }

  @Test
  void everyTrendAndEffectCanDifferBySubgroup() {
    Trial trial = DATA.builder().by(site(DATA)).build();
    for (String trend : List.of("period+bins2", "period+linear", "poly2", "linear", "none")) {
      for (String effect : List.of("constant", "exposure", "calendar", "exposure-spline2")) {
        // With no correlation left, each subgroup is a trial of its own.
        Model model =
            Model.of(Correlation.EXCH)
                .withFixed(new Fixed(Map.of("icc", 0.0)))
                .with(Trend.parse(trend))
                .withEffect(effect);
        Estimates all = Inference.of(Fit.of(trial, model)).effects(Vcov.CR0);
        for (Estimate alone :
            Inference.of(Fit.of(DATA.where(row -> DATA.site()[row] == 1).trial(), model))
                .effects(Vcov.CR0)
                .rows()) {
          assertEquals(
              alone.estimate(),
              all.get(alone.term() + ":s1").estimate(),
              1e-8,
              trend + " " + effect);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource("families")
  void aFullSplineIsTheExposureModelAndTheSmallestIsALine(Model model) {
    Trial trial = Sample.draw(1, DATA, model.family(), 0).builder().build();
    Inference free = Inference.of(Fit.of(trial, model.with(Effect.EXPOSURE)));
    Inference full = Inference.of(Fit.of(trial, model.withEffect("exposure-spline4")));
    free.effects().rows().forEach(row -> same(row, full.effects().get(row.term())));
    assertEquals(
        free.constantEffect(Vcov.CR0).statistic(), full.constantEffect(Vcov.CR0).statistic(), 1e-4);
    Inference line = Inference.of(Fit.of(trial, model.withEffect("exposure-spline1")));
    same(line.effects().get("exposure3"), line.effects().get("average"));
    same(
        line.effects().get("exposure3"),
        line.contrast("middle", Map.of("exposure2", 0.5, "exposure4", 0.5)).get("middle"));
    assertEquals(1, line.constantEffect(Vcov.CR3).numeratorDf());
    refused(() -> Fit.of(trial, model.withEffect("exposure-spline5")), "needs 6 exposure times");
  }

  @ParameterizedTest
  @MethodSource("families")
  void holdingCorrelationsAtTheirEstimatesChangesNothing(Model model) {
    Trial trial =
        Sample.draw(2, Data.draw(8, 10, 5, 8, 0.4, 0.5), model.family(), 8).builder().build();
    Fit free = Fit.of(trial, model);
    Components at = free.components();
    Map<String, Double> all = Map.of("icc", at.icc(), "cac", at.cac(), "iac", at.iac());
    for (List<String> names :
        List.of(List.of("icc", "cac", "iac"), List.of("cac"), List.of("icc", "iac"))) {
      Fit held =
          Fit.of(
              trial,
              model.withFixed(
                  new Fixed(names.stream().collect(Collectors.toMap(name -> name, all::get)))));
      assertEquals(effect(free).estimate(), effect(held).estimate(), 1e-4);
      assertEquals(free.parameters() - names.size(), held.parameters());
      assertTrue(
          Correlations.of(held, 0.95).rows().stream().allMatch(row -> Double.isNaN(row.confLow())));
    }
    Components given =
        Fit.of(trial, model.withFixed(new Fixed(Map.of("icc", 0.05, "cac", 0.8, "iac", 0.2))))
            .components();
    assertArrayEquals(
        new double[] {0.05, 0.8, 0.2}, new double[] {given.icc(), given.cac(), given.iac()}, 1e-9);
  }

  @Test
  void fixedClusterEffectsLeaveNoIcc() {
    Fit fit =
        Fit.of(
            DATA.builder().factor(Numbers.of("ward", DATA.cluster())).build(),
            Model.of(Correlation.EXCH));
    noted(fit.notes(), "no ICC");
    assertTrue(
        Double.isNaN(fit.components().icc())
            && Double.isNaN(Correlations.of(fit, 0.95).rows().get(0).confHigh()));
    assertTrue(effect(fit).stdError() > 0);
  }

  @Test
  void onlyNestedCovariancesAreCompared() {
    Model ne = Model.of(Correlation.NE);
    Trial halves =
        Trial.builder()
            .cluster(Numbers.of("c", DATA.cluster()))
            .treatment(Numbers.of("t", DATA.trt()))
            .outcome(Numbers.of("y", DATA.y()))
            .time(Numbers.of("time", DATA.column(row -> 2 * DATA.time()[row])))
            .build();
    refused(
        () -> LikelihoodRatio.of(Fit.of(DATA.trial(), ne), Fit.of(halves, ne)),
        "different periods");
    assertEquals(
        7,
        LikelihoodRatio.of(Fit.of(DATA.trial(), ne.with(Correlation.EXCH)), Fit.of(halves, ne))
            .df(1));
    Model ctd = Model.of(Correlation.CTD);
    refused(
        () ->
            LikelihoodRatio.of(
                Fit.of(DATA.trial(), ctd),
                Fit.of(DATA.withTime(row -> DATA.period()[row] - 0.5).adjusted(), ctd)),
        "different times");
    Sample binary = Sample.draw(1, DATA, Family.BINOMIAL, 12);
    Model mixed = ne.withFamily(Family.BINOMIAL, Approach.MIXED);
    Fit cohort = Fit.of(binary.builder().build(), mixed);
    assertEquals(1, LikelihoodRatio.of(cohort, Fit.of(binary.data().trial(), mixed)).df(1));
    refused(() -> LikelihoodRatio.of(cohort, Fit.of(binary.data().trial(), ne)), "families");
    refused(
        () ->
            LikelihoodRatio.of(
                cohort,
                Fit.of(binary.data().trial(), mixed.withFamily(Family.BINOMIAL, Approach.GEE))),
        "no likelihood");
  }
}
