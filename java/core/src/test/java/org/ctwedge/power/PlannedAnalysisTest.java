package org.ctwedge.power;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.noted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Curve;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Recruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Performance;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

/** Power follows the analysis's mean model and variance estimator. */
class PlannedAnalysisTest {
  private static final double POINTS = 0.025;

  static Scenario scenario(int clusters, int size, Correlation structure, double icc, double cac) {
    return Scenario.of(
        Design.standard(clusters, 5), Sizes.of(size), Variation.of(structure, icc, cac));
  }

  private static Scenario decaying(int clusters, int size, double effect) {
    return scenario(clusters, size, Correlation.DTD, 0.05, 0.8).withEffect(Effect.CONSTANT, effect);
  }

  private static Curve curve(DoubleUnaryOperator function) {
    double[] time = IntStream.rangeClosed(0, 1000).mapToDouble(k -> k / 200.0).toArray();
    return new Curve("trend", time, Arrays.stream(time).map(function).toArray());
  }

  private static Scenario withTrend(Scenario plain, DoubleUnaryOperator trend) {
    return new Scenario(
        plain.design(),
        plain.sizes(),
        plain.variation(),
        plain.effect(),
        plain.effects(),
        TrueTrend.NONE,
        curve(trend),
        plain.arrivals());
  }

  private static Power power(Scenario scenario, Model model, Vcov... vcovs) {
    Analysis analysis = Analysis.of(model);
    return Power.of(Plan.of(scenario, vcovs.length == 0 ? analysis : analysis.withVcovs(vcovs)));
  }

  /** The figures are those of 2,000 to 4,000 simulated trials. */
  @Test
  void cr3CostsPowerInSmallTrials() {
    Scenario eight = scenario(8, 20, Correlation.CTD, 0.05, 0.5).withEffect(Effect.CONSTANT, 0.55);
    Power named = power(eight, Model.of(Correlation.CTD), Vcov.CR3);
    assertEquals("CR3", named.vcov());
    assertEquals(0.84, named.main().power(), 0.015);
    Power usual = Power.of(Plan.of(eight));
    assertEquals("model", usual.vcov());
    assertEquals(0.908, usual.main().power(), 0.0005);
    assertEquals(named.main().power(), usual.main().cr3Power());
    assertEquals(named.main().power(), Power.main(named.plan()).power());
    assertTrue(usual.describe().contains("model-based") && usual.describe().contains("CR3"));
  }

  @Test
  void aWrongEffectMovesTheComponentsAndTheEstimate() {
    Model exch = Model.of(Correlation.EXCH);
    Scenario rising =
        scenario(16, 50, Correlation.EXCH, 0.02, 1).withEffect(Effect.EXPOSURE, 0.2, 0.4, 0.6, 0.8);
    assertEquals(0.62, power(rising, exch).main().power(), POINTS);
    Scenario late =
        scenario(24, 100, Correlation.EXCH, 0.01, 1).withEffect(Effect.EXPOSURE, 0, 0.5, 1, 1);
    Power wrongSign = power(late, exch);
    assertEquals(0.96, wrongSign.main().power(), POINTS);
    noted(wrongSign.notes(), "differ in sign");
    assertEquals(0, Power.main(Plan.of(late, Analysis.of(Model.of(Correlation.NE)))).power(), 0.01);
  }

  @Test
  void whatTheTrendLeavesOutCounts() {
    Model dtd = Model.of(Correlation.DTD);
    Scenario wave = withTrend(decaying(16, 20, 0.35), t -> Math.sin(2 * Math.PI * t));
    assertEquals(0.84, power(wave, dtd).main().power(), POINTS);
    Scenario bend = withTrend(decaying(16, 20, 0.3), t -> 0.5 * Math.sin(1.5 * t));
    assertEquals(0.27, power(bend, dtd.with(Trend.parse("linear"))).main().power(), POINTS);
    Model bins = dtd.with(Trend.parse("period+bins12"));
    assertEquals(0.73, power(decaying(12, 4, 0.68), bins).main().power(), POINTS);
  }

  /** The correlation is held, which keeps the simulation quick. */
  @Test
  void everyEstimatorAgreesWithSimulation() {
    Scenario scenario = decaying(8, 6, 0.7).with(Design.standard(8, 5), Sizes.of(6).withCv(0.6));
    Model model = Model.of(Correlation.NE).withFixed(Fixed.of(0.1, 0.5));
    for (Performance found :
        power(scenario, model, Vcov.closedForms()).simulate(4000, 1).performance()) {
      Power.Row row = power(scenario, model, Vcov.parse(found.vcov())).main();
      assertEquals(found.power().value(), row.power(), POINTS, found.vcov());
      close(found.sd().value(), row.stdError(), 0.03);
    }
  }

  @Test
  void anUnsafeCalculationIsSimulated() {
    Scenario late =
        scenario(8, 10, Correlation.EXCH, 0.01, 1).withEffect(Effect.EXPOSURE, 0, 1, 2, 2);
    Power power = power(late, Model.of(Correlation.EXCH), Vcov.CR3);
    assertEquals(4000, power.simulated());
    noted(power.notes(), "simulated trials");
    assertTrue(power.main().mcse() > 0 && power.describe().contains("4000 simulated trials"));
  }

  @Test
  void anInvalidModelBasedTestIsCalledSo() {
    Scenario scenario = decaying(16, 100, 0.2);
    Model exch = Model.of(Correlation.EXCH);
    Power named = power(scenario, exch, Vcov.MODEL);
    noted(named.notes(), "under the null hypothesis");
    Power unnamed = power(scenario, exch);
    assertEquals("robust", unnamed.vcov());
    assertTrue(named.main().power() > unnamed.main().power() + 0.1);
  }

  @Test
  void aTermThatRestsOnOneClusterHasNoCr3() {
    Scenario scenario = decaying(4, 20, 0.5);
    Power power = power(scenario, Model.of(Correlation.DTD).with(Effect.EXPOSURE), Vcov.CR3);
    assertTrue(Double.isNaN(power.main().power()));
    noted(power.notes(), "rests on a single cluster");
  }

  private static double number(Table table, String column) {
    return ((Numbers) table.column(column)).get(0);
  }

  /** Without one of four clusters in an arm, 1/4 + 1/4 becomes 1/3 + 1/4. */
  @Test
  void aCellMayBeAllOfItsCluster() {
    Design parallel = Design.of(new double[][] {{0}, {0}, {0}, {0}, {1}, {1}, {1}, {1}});
    Scenario scenario = Scenario.of(parallel, Sizes.of(10), Variation.of(Correlation.EXCH, 0.1, 1));
    close(7.0 / 6, number(Information.of(Plan.of(scenario)), "information"), 1e-12);
  }

  @Test
  void theFewestClustersNeedNotBeAMultiple() {
    Table table =
        SampleSize.solve(Plan.of(decaying(13, 20, 0.36)), SampleSize.Unknown.CLUSTERS, 0.9).table();
    assertEquals(
        List.of(15.0, 16.0), List.of(number(table, "clusters"), number(table, "clusters.equal")));
    assertEquals(0.914, number(table, "power"), 0.0005);
    assertEquals(Power.main(Plan.of(decaying(15, 20, 0.36))).power(), number(table, "power"));
    assertTrue(Power.main(Plan.of(decaying(14, 20, 0.36))).power() < 0.9);
  }

  @Test
  void sizesUnderASeasonAreLabelledTruly() {
    Scenario scenario =
        decaying(12, 20, 0.36)
            .with(
                new Arrivals(
                    Recruitment.UNIFORM, Recruitment.UNIFORM, curve(t -> 1 + t), null, 28, null));
    SampleSize size = SampleSize.solve(Plan.of(scenario), SampleSize.Unknown.SIZE, 0.8);
    assertEquals(19, number(size.table(), "size"));
    assertEquals(30, number(size.table(), "size.largest"));
    assertTrue(size.describe().contains("28 days"));
  }
}
