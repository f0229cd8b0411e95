package org.ctwedge.simulation;

import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.commons.math3.distribution.UniformRealDistribution;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class SimulatorTest {
  private static final Variation CTD = Variation.of(Correlation.CTD, 0.1, 0.5);
  private static final Scenario BASE = Scenario.of(Design.standard(4, 5), Sizes.of(10), CTD);

  /** Each cluster gives one pair to a class, so the products are independent. */
  @ParameterizedTest
  @EnumSource(value = Correlation.class, mode = EnumSource.Mode.EXCLUDE, names = "INDEPENDENCE")
  void covariancesFollowTheGapAndTheCondition(Correlation structure) {
    double cac = structure == Correlation.EXCH ? 1 : 0.4;
    Design design = Design.of(new double[][] {{0, 0, Double.NaN, 1, 1}});
    Simulator simulator =
        new Simulator(Scenario.of(design, Sizes.of(2), new Variation(structure, 0.5, 0.7, cac, 2)));
    double shared = 4 * 0.5 / 0.5;
    double response = 4 * 0.7 / 0.3 - shared;
    Map<List<Integer>, SummaryStatistics> errors = new HashMap<>();
    for (int replicate = 1; replicate <= 40_000; replicate++) {
      Trial trial = simulator.trial(7, replicate);
      double[] y = Rows.of(trial).outcomes();
      double[] clock = structure == Correlation.CTD ? trial.times() : trial.periodNumbers();
      for (int a = 0; a < y.length; a++) {
        for (int b = a; b < y.length; b++) {
          double gap = clock[b] - clock[a];
          double kept = structure == Correlation.NE ? (gap == 0 ? 1 : cac) : Math.pow(cac, gap);
          double expected = shared * kept + (a >= 4 ? response : 0) + (a == b ? 4 : 0);
          errors
              .computeIfAbsent(List.of(a, b), key -> new SummaryStatistics())
              .addValue(y[a] * y[b] - expected);
        }
      }
    }
    errors.forEach(
        (pair, error) ->
            assertEquals(
                0, error.getMean(), 4.5 * error.getStandardDeviation() / 200, pair.toString()));
  }

  @ParameterizedTest
  @EnumSource(names = {"UNIFORM", "GAUSSIAN", "EXPONENTIAL"})
  void timesFollowTheirDefinition(Recruitment shape) {
    Random random = new Random(1);
    DoubleSupplier draw =
        shape == Recruitment.UNIFORM
            ? random::nextDouble
            : shape == Recruitment.GAUSSIAN
                ? random::nextGaussian
                : () -> -Math.log(random.nextDouble()) / 1.5;
    Simulator simulator = new Simulator(BASE.with(Arrivals.of(shape, shape)));
    double[][] ours = new double[4000][];
    double[][] plain = new double[4000][];
    for (int k = 0; k < ours.length; k++) {
      ours[k] = simulator.trial(2, k + 1).times();
      double[] cell = DoubleStream.generate(draw).limit(10).sorted().toArray();
      plain[k] =
          shape == Recruitment.UNIFORM
              ? cell
              : Arrays.stream(cell).map(x -> (x - cell[0]) / (cell[9] - cell[0])).toArray();
    }
    for (int rank = 1; rank < 9; rank++) {
      int r = rank;
      double p =
          new KolmogorovSmirnovTest()
              .kolmogorovSmirnovTest(
                  Arrays.stream(ours).mapToDouble(t -> t[10 + r] - 1).toArray(),
                  Arrays.stream(plain).mapToDouble(t -> t[r]).toArray());
      assertTrue(p > 1e-4, "rank " + rank + ": " + p);
    }
    assertEquals(shape != Recruitment.UNIFORM, ours[0][10] == 1 && ours[0][19] == 2);
    assertEquals(2, simulator.trial(2, 1).periodNumbers()[10]);
  }

  @Test
  void mixedPatternsAreDrawnByClusterOrByCell() {
    for (Recruitment pattern :
        List.of(Recruitment.CLUSTER_MIXED, Recruitment.CLUSTER_PERIOD_MIXED)) {
      Scenario scenario =
          Scenario.of(Design.standard(3000, 3), Sizes.of(5), CTD)
              .with(Arrivals.of(pattern, pattern));
      double[] time = new Simulator(scenario).trial(3, 1).times();
      double uniform = 0;
      double alike = 0;
      for (int first = 0; first < time.length; first += 15) {
        uniform += time[first] > 0 ? 1 : 0;
        alike += (time[first] > 0) == (time[first + 10] > 2) ? 1 : 0;
      }
      assertEquals(1.0 / 3, uniform / 3000, 0.035);
      assertEquals(
          pattern == Recruitment.CLUSTER_MIXED ? 1 : 5.0 / 9,
          alike / 3000,
          pattern == Recruitment.CLUSTER_MIXED ? 0 : 0.037);
    }
  }

  @Test
  void aCellOfOnePersonStillHasTheShape() {
    Scenario scenario =
        Scenario.of(Design.standard(2000, 3), Sizes.of(1), CTD)
            .with(Arrivals.of(Recruitment.EXPONENTIAL, Recruitment.EXPONENTIAL));
    Trial trial = new Simulator(scenario).trial(1, 1);
    assertEquals(0.23, Arrays.stream(trial.times()).average().orElseThrow() - 1, 0.03);
  }

  @Test
  void meansAreTheTrendPlusTheEffect() {
    Scenario quiet =
        Scenario.of(
            Design.standard(4, 5),
            Sizes.of(2, 3, 4),
            new Variation(Correlation.NE, 0, 0, 1, 1e-12));
    for (Effect kind : List.of(Effect.EXPOSURE, Effect.CALENDAR)) {
      for (TrueTrend trend : TrueTrend.values()) {
        Rows rows =
            Rows.of(new Simulator(quiet.withEffect(kind, 1, 2, 3, 4).with(trend)).trial(1, 1));
        for (int s = 0; s < 20; s++) {
          int j = s % 5 + 1;
          int exposure = Math.max(0, j - 1 - s / 5);
          double t = rows.times()[rows.spellRow()[s]];
          double mean =
              trend == TrueTrend.NONE
                  ? 0
                  : trend == TrueTrend.DISCRETE
                      ? 0.1 * j * j
                      : (0.5 * t * t + Math.sin(6 * Math.PI * t)) / 5;
          assertEquals(
              mean + (exposure == 0 ? 0 : kind == Effect.EXPOSURE ? exposure : j - 1),
              rows.outcomes()[rows.spellRow()[s]],
              1e-10);
          assertEquals(2 + Math.min(2, exposure), rows.spellRow()[s + 1] - rows.spellRow()[s]);
        }
      }
    }
  }

  @Test
  void aSeasonShapesSizesAndTimes() {
    Curve rising = new Curve("season", new double[] {0, 2}, new double[] {0, 4});
    Scenario scenario =
        Scenario.of(Design.of(new double[][] {{0, 1}}), Sizes.of(2000), CTD)
            .with(new Arrivals(Recruitment.UNIFORM, Recruitment.UNIFORM, rising, null, 0, null));
    assertEquals(List.of(1000, 3000), List.of(scenario.size(0, 1), scenario.size(0, 2)));
    double[] uniform =
        Arrays.stream(new Simulator(scenario).trial(1, 1).times()).map(t -> t * t / 4).toArray();
    assertTrue(
        new KolmogorovSmirnovTest().kolmogorovSmirnovTest(new UniformRealDistribution(), uniform)
            > 1e-4);
  }

  @Test
  void datesReadBackAsTheSameTimes() {
    Scenario scenario =
        BASE.with(BASE.design(), Sizes.of(60))
            .with(
                new Arrivals(
                    Recruitment.GAUSSIAN,
                    Recruitment.UNIFORM,
                    null,
                    null,
                    14,
                    LocalDate.of(2024, 1, 1)));
    Table table = new Simulator(scenario).table(1, 1);
    Trial read =
        Trial.builder()
            .cluster(table.column("cluster"))
            .period(table.column("period"))
            .treatment(table.column("trt"))
            .time(table.column("date"))
            .build();
    assertArrayEquals(new Simulator(scenario).trial(1, 1).times(), read.times(), 1e-12);
    assertEquals("2024-01-01", table.column("date").text(0));
  }

  @Test
  void realTimesAreUsedOrResampled() {
    Trial real =
        new Simulator(BASE.with(Arrivals.of(Recruitment.GAUSSIAN, Recruitment.UNIFORM)))
            .trial(1, 1);
    Arrivals borrowed =
        new Arrivals(Recruitment.UNIFORM, Recruitment.UNIFORM, null, RealTimes.of(real), 0, null);
    assertArrayEquals(
        real.times(),
        new Simulator(BASE.with(borrowed).with(BASE.design(), null)).trial(9, 1).times(),
        1e-11);
    double[] resampled =
        new Simulator(BASE.with(borrowed).with(BASE.design(), Sizes.of(30))).trial(9, 1).times();
    assertEquals(600, resampled.length);
    assertTrue(
        Arrays.stream(resampled)
            .allMatch(t -> Arrays.stream(real.times()).anyMatch(u -> Math.abs(t - u) < 1e-11)));
  }

  @Test
  void eachReplicateHasItsOwnStream() {
    Simulator simulator = new Simulator(BASE);
    assertArrayEquals(
        Rows.of(simulator.trial(1, 2)).outcomes(), Rows.of(simulator.trial(1, 2)).outcomes());
    assertNotEquals(simulator.trial(1, 2).times()[0], simulator.trial(2, 1).times()[0]);
  }

  @Test
  void impossibleScenariosAreRefusedByName() {
    refused(() -> Variation.of(Correlation.CTD, 1, 0.5), "'icc' is 1");
    refused(() -> new Variation(Correlation.CTD, 0.1, 0.05, 0.5, 1), "'icc_treated'");
    refused(() -> Variation.of(Correlation.EXCH, 0.1, 0.5), "'cac'");
    refused(() -> BASE.withEffect(Effect.EXPOSURE, 1, 2, 3), "'effect' has 3", "needs 4");
    refused(() -> BASE.with(BASE.design(), Sizes.ofMatrix(new int[][] {{1}})), "'size'");
    refused(() -> Design.of(new double[][] {{0, 2}}), "0, 1 or NA");
    refused(() -> Design.standard(3, 6), "cluster for each sequence");
    assertArrayEquals(new int[] {3, 2, 2, 3}, Design.spread(10, 4));
  }
}
