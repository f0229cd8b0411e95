package org.ctwedge.recruitment;

import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Curve;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Recruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Study;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;

class RecruitmentTest {
  private static final Recruitment MIXED = Recruitment.CLUSTER_PERIOD_MIXED;
  private static final Scenario BASE =
      Scenario.of(
              Design.standard(32, 5),
              Sizes.of(50),
              new Variation(Correlation.CTD, 0.01, 0.1, 0.5, 1))
          .with(TrueTrend.CONTINUOUS);
  private static final Scenario SHIFTED = BASE.with(Arrivals.of(Recruitment.UNIFORM, MIXED));
  private static final Reassignment PLAN = new Reassignment(199, 1, null);

  private static double rejections(Scenario scenario) {
    Simulator simulator = new Simulator(scenario);
    return IntStream.rangeClosed(1, 1000)
            .parallel()
            .filter(
                k ->
                    ShiftTest.of(simulator.trial(1, k), new Reassignment(199, k, null)).timingP()
                        <= 0.05)
            .count()
        / 1000.0;
  }

  @Test
  void theTimingTestHoldsItsSizeAndHasPower() {
    Curve season = new Curve("season", new double[] {0, 2.3, 2.6, 5}, new double[] {1, 3, 0.2, 2});
    for (Arrivals arrivals :
        List.of(
            Arrivals.of(Recruitment.CLUSTER_MIXED, Recruitment.CLUSTER_MIXED),
            new Arrivals(MIXED, MIXED, season, null, 0, null))) {
      assertEquals(0.05, rejections(BASE.with(arrivals)), 3 * Math.sqrt(0.05 * 0.95 / 1000));
    }
    double power = rejections(SHIFTED);
    assertTrue(power > 0.9, "power " + power);
  }

  @Test
  void shiftsAreInPlainUnits() {
    Data drawn = Data.draw(1, 8, 5, 20, 0.1, 0.5);
    Data data =
        drawn.withTime(
            row ->
                drawn.period()[row] - 0.7 + 0.25 * drawn.trt()[row] + 0.01 * drawn.cluster()[row]);
    ShiftTest test = ShiftTest.of(data.trial(), new Reassignment(5000, 1, null));
    assertEquals(0.25, test.positionShift(), 1e-9);
    assertEquals(1, test.numberP());
    assertEquals(2520, test.allocations());
    assertTrue(test.timingP() < 0.05, test.toString());
    assertEquals(
        0.25, ((Numbers) Patterns.byCluster(data.trial()).column("position.shift")).get(3), 1e-9);
    ShiftTest more =
        ShiftTest.of(new Simulator(BASE.with(BASE.design(), Sizes.of(20, 35))).trial(1, 1), PLAN);
    assertEquals(15, more.numberShift(), 1e-9);
    assertEquals(0.005, more.numberP());
  }

  @Test
  void curvesNeitherLeakNorSag() {
    Trial trial =
        new Simulator(Scenario.of(Design.standard(4, 5), Sizes.of(4000, 40_000), BASE.variation()))
            .trial(1, 1);
    Table curves = Patterns.curves(trial, 0.2);
    for (int row = 0; row < curves.rows(); row++) {
      boolean treated = curves.column("condition").text(row).equals("intervention");
      double time = ((Numbers) curves.column("time")).get(row);
      int change = Integer.parseInt(curves.column("cluster").text(row));
      Checks.close(treated ? 40_000 : 4000, ((Numbers) curves.column("rate")).get(row), 0.1);
      assertTrue(treated ? time >= change : time <= change);
    }
  }

  @Test
  void evenRecruitmentByDayFillsTheBinsEvenly() {
    Scenario daily =
        BASE.with(BASE.design(), Sizes.of(2000))
            .with(new Arrivals(Recruitment.UNIFORM, Recruitment.UNIFORM, null, null, 28, null));
    for (double share :
        ((Numbers) Patterns.positions(new Simulator(daily).trial(1, 1)).column("share"))
            .toArray()) {
      assertEquals(0.1, share, 0.003);
    }
  }

  @Test
  void binsRemoveTheBias() {
    Analysis periods = Analysis.of(Model.of(Correlation.EXCH)).withVcovs(Vcov.CR3);
    Analysis bins =
        Analysis.of(periods.model().with(Trend.parse("period+bins4"))).withVcovs(Vcov.CR3);
    List<Performance> rows =
        Study.of(List.of(SHIFTED), List.of(periods, bins), 1000, 1).run(2).performance();
    assertEquals(-0.03, rows.get(0).bias().value(), 3 * rows.get(0).bias().mcse());
    assertEquals(0, rows.get(1).bias().value(), 3 * rows.get(1).bias().mcse());
  }

  @Test
  void theSensitivityTableHoldsEachFit() {
    Trial trial = Data.usual(1).trial();
    Sensitivity table = Sensitivity.of(trial, Model.of(Correlation.DTD));
    assertEquals(12, table.rows().size());
    table
        .rows()
        .forEach(row -> assertEquals(Checks.effect(Fit.of(trial, row.model())), row.effect()));
  }

  @Test
  void dataThatCannotShowAShiftAreRefused() {
    refused(() -> ShiftTest.of(Data.usual(1).untimed().build(), PLAN), "no times");
    refused(
        () -> Sensitivity.of(Data.usual(1).untimed().build(), Model.of(Correlation.DTD)),
        "no times");
    refused(
        () -> ShiftTest.of(Data.usual(1).withTreatment(row -> 0).trial(), PLAN),
        "Nobody is treated");
  }
}
