package org.ctwedge.study;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.concurrent.CancellationException;
import org.apache.commons.math3.stat.descriptive.DescriptiveStatistics;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Variation;
import org.ctwedge.support.Checks;
import org.junit.jupiter.api.Test;

class StudyTest {
  private static final Scenario SCENARIO =
      Scenario.of(Design.standard(8, 5), Sizes.of(6), Variation.of(Correlation.CTD, 0.1, 0.5))
          .withEffect(Effect.EXPOSURE, 0.2, 0.4, 0.6, 0.8);
  private static final Model MODEL = Model.of(Correlation.DTD).with(Effect.EXPOSURE);
  private static final Study STUDY =
      new Study(
          List.of(
              new Study.Case(
                  "a",
                  SCENARIO,
                  List.of(Analysis.of(Model.of(Correlation.CTD)), Analysis.of(MODEL)))),
          60,
          5,
          true);

  @Test
  void theSummaryEqualsALoopWrittenByHand() {
    DescriptiveStatistics estimates = new DescriptiveStatistics();
    DescriptiveStatistics errors = new DescriptiveStatistics();
    double covered = 0;
    double rejected = 0;
    for (int replicate = 1; replicate <= 60; replicate++) {
      Estimate one = Checks.effect(Fit.of(new Simulator(SCENARIO).trial(5, replicate), MODEL));
      estimates.addValue(one.estimate());
      errors.addValue(one.stdError());
      covered += one.confLow() < 0.5 && 0.5 < one.confHigh() ? 1 : 0;
      rejected += one.pValue() < 0.05 ? 1 : 0;
    }
    Results results = STUDY.run(2);
    Performance last = results.performance().get(17);
    assertEquals("average CR3", last.term() + " " + last.vcov());
    assertEquals(estimates.getMean() - 0.5, last.bias().value(), 1e-12);
    assertEquals(estimates.getStandardDeviation() / Math.sqrt(60), last.bias().mcse(), 1e-12);
    assertEquals(Math.sqrt(estimates.getPopulationVariance()), last.sd().value(), 1e-12);
    assertEquals(errors.getMean(), last.se().value(), 1e-12);
    assertEquals(errors.getStandardDeviation() / Math.sqrt(60), last.se().mcse(), 1e-12);
    assertEquals(covered / 60, last.coverage().value());
    assertEquals(rejected / 60, last.power().value());
    assertEquals(60 * 18, results.replicates().rows());
  }

  @Test
  void threadsAndShardsChangeNothing() {
    List<Performance> single = STUDY.run(1).performance();
    assertEquals(single, STUDY.run(2).performance());
    assertEquals(single, STUDY.run(8).performance());
    Runner runner = new Runner(STUDY);
    Range all = new Range(1, 60);
    Results merged = runner.results();
    for (int shard : new int[] {7, 2, 5, 1, 3, 6}) {
      assertTrue(merged.add(runner.run(all.shard(shard, 7), 2, () -> {})));
    }
    assertEquals(List.of(all.shard(4, 7)), merged.missing(all));
    assertFalse(merged.add(runner.run(new Range(20, 30), 1, () -> {})));
    merged.add(runner.run(all.shard(4, 7), 1, () -> {}));
    assertEquals(single, merged.performance());
    refused(() -> merged.add(new Part(new Range(1, 2), List.of())), "not from this study");
  }

  @Test
  void failuresAreCountedAndKeptOutOfPower() {
    Scenario tiny =
        Scenario.of(Design.standard(4, 3), Sizes.of(1), Variation.of(Correlation.EXCH, 0.1, 1))
            .withEffect(Effect.CONSTANT, 1000);
    Model bins = Model.of(Correlation.EXCH).with(Trend.parse("period+bins4"));
    Results results =
        Study.of(
                List.of(tiny),
                List.of(
                    Analysis.of(bins).withVcovs(Vcov.MODEL),
                    Analysis.of(bins.with(Trend.parse("poly20")))),
                100,
                1)
            .run(2);
    Performance some = results.performance().get(0);
    assertTrue(some.failed() > 0 && some.failed() < 100);
    assertEquals(100, some.failed() + some.used());
    assertEquals(some.used() / 100.0, some.converged().value());
    assertEquals(1, some.power().value());
    Performance all = results.performance().get(1);
    assertEquals(0, all.converged().value());
    assertTrue(Double.isNaN(all.power().value()));
    noted(results.notes(), "100 of 100 fits failed");
    noted(results.notes(), "too few distinct times");
  }

  @Test
  void anInterruptLeavesNoThreadRunning() {
    Thread caller = Thread.currentThread();
    Runner runner = new Runner(new Study(STUDY.cases(), 1_000_000, 1, false));
    assertThrows(
        CancellationException.class,
        () -> runner.run(new Range(1, 1_000_000), 4, caller::interrupt));
    assertTrue(Thread.interrupted());
    assertTrue(
        Thread.getAllStackTraces().keySet().stream()
            .noneMatch(thread -> thread.getName().startsWith("ctwedge")));
  }

  @Test
  void extrasAddTheirRows() {
    Analysis all = Analysis.of(MODEL).withVcovs(Vcov.CR2).withExtras(Analysis.Extra.values());
    List<Performance> rows = Study.of(List.of(SCENARIO), List.of(all), 4, 1).run(2).performance();
    assertEquals(
        List.of("average", "icc", "cac", "timing", "number", "constancy"),
        rows.subList(5, 11).stream().map(Performance::term).toList());
    assertTrue(rows.stream().allMatch(row -> row.used() == 4));
  }

  @Test
  void agreementAllowsForRoundingAndBothErrors() {
    assertEquals(
        0, Agreement.ofMeans(new Performance.Figure(0.0404, 1e-5), 2000, 0.040, 2000, 0.001));
    assertEquals(
        -2 / Math.sqrt(2),
        Agreement.ofMeans(new Performance.Figure(0.0375, 1e-3), 2000, 0.040, 2000, 0.001),
        1e-9);
    assertEquals(
        0.0195 / Math.sqrt(0.95 * 0.05 / 1000),
        Agreement.ofShares(0.96, 2000, 0.94, 2000, 0.001),
        1e-9);
  }
}
