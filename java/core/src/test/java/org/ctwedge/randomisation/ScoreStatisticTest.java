package org.ctwedge.randomisation;

import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.randomisation.RandomisationTest.Statistic;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.table.Numbers;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ScoreStatisticTest {
  private static final Reassignment ALL = new Reassignment(999, 1, null);
  private static final Model EXCH = Model.of(Correlation.EXCH);

  private static RandomisationTest score(Fit fit, Reassignment plan) {
    return new RandomisationTest(fit, null, Statistic.SCORE, null, plan, 1);
  }

  private static double[] scores(Fit fit) {
    return JointRandomisation.scores(List.of(fit), new double[] {0}, ALL, 1, new ArrayList<>())[0];
  }

  @Test
  void equalsTheDenseFormula() {
    Data data = Data.draw(2, 6, 4, 8, 0.2, 0.5);
    int n = data.y().length;
    SimpleMatrix v = new SimpleMatrix(n, n);
    SimpleMatrix x = new SimpleMatrix(n, 4);
    SimpleMatrix t = new SimpleMatrix(n, 1);
    for (int a = 0; a < n; a++) {
      x.set(a, (int) data.period()[a] - 1, 1);
      t.set(a, data.trt()[a]);
      for (int b = 0; b < n; b++) {
        double shared = 0.2 * Math.pow(0.5, Math.abs(data.period()[a] - data.period()[b]));
        v.set(a, b, a == b ? 1 : data.cluster()[a] == data.cluster()[b] ? shared : 0);
      }
    }
    SimpleMatrix z = x.concatColumns(t);
    SimpleMatrix y = new SimpleMatrix(data.y());
    SimpleMatrix weighted = z.transpose().mult(v.invert());
    double estimate = weighted.mult(z).solve(weighted.mult(y)).get(4);
    double squares = 0;
    for (int cluster = 1; cluster <= 6; cluster++) {
      int gone = cluster;
      SimpleMatrix rest =
          weighted.mult(SimpleMatrix.diag(data.column(row -> data.cluster()[row] == gone ? 0 : 1)));
      squares += Math.pow(rest.mult(z).solve(rest.mult(y)).get(4) - estimate, 2);
    }
    Fixed fixed = new Fixed(Map.of("icc", 0.2, "cac", 0.5));
    assertEquals(
        estimate / Math.sqrt(squares),
        scores(Fit.of(data.untimed().build(), Model.of(Correlation.DTD).withFixed(fixed)))[0],
        1e-8);
  }

  /**
   * That the statistics do not depend on which allocation was the real one makes the test exact.
   */
  @ParameterizedTest
  @CsvSource({
    "GAUSSIAN,MIXED,ctd,exposure",
    "BINOMIAL,MIXED,dtd,constant",
    "BINOMIAL,GEE,ne,calendar",
    "POISSON,MIXED,exch,exposure-spline1"
  })
  void everyAllocationSeesTheSameStatistics(
      Family family, Approach approach, String correlation, String effect) {
    Data drawn = Data.draw(3, 6, 4, 20, 0.2, 0.5);
    Data data = family.continuous() ? drawn : drawn.withOutcome(row -> drawn.y()[row] > 1 ? 1 : 0);
    Data other =
        data.withTreatment(
            row -> data.period()[row] > (data.cluster()[row] * 5 % 7) % 3 + 1 ? 1 : 0);
    Model model =
        Model.of(Correlation.parse(correlation)).withFamily(family, approach).withEffect(effect);
    double[] own = scores(Fit.of(data.trial(), model));
    assertEquals(90, Arrays.stream(own).filter(Double::isFinite).distinct().count());
    assertArrayEquals(
        Arrays.stream(own).sorted().toArray(),
        Arrays.stream(scores(Fit.of(other.trial(), model))).sorted().toArray(),
        1e-8);
  }

  @Test
  void theIntervalInvertsTheTestAndOneSidedTestsSplitIt() {
    Data drawn = Data.draw(1, 12, 5, 20, 0.1, 0.5);
    Fit fit =
        Fit.of(
            drawn.withOutcome(row -> drawn.y()[row] > 1 ? 1 : 0).trial(),
            EXCH.withFamily(Family.BINOMIAL, Approach.MIXED));
    for (Statistic kind : Statistic.values()) {
      RandomisationTest test =
          new RandomisationTest(fit, null, kind, null, new Reassignment(99, 1, null), 1);
      RandomisationTest.Result result = test.test(0.9);
      assertTrue(
          test.pValue(result.confHigh()) <= 0.1 && test.pValue(result.confHigh() - 1e-3) > 0.1);
      assertTrue(result.confLow() < result.estimate() && result.estimate() < result.confHigh());
      double less = test.pValue(new Hypothesis(result.confHigh(), Alternative.LESS));
      assertTrue(less <= 0.1);
      assertEquals(
          1.01, less + test.pValue(new Hypothesis(result.confHigh(), Alternative.GREATER)), 1e-12);
    }
  }

  @Test
  void theIntervalOfAnAverageFollowsAnEffectThatGrows() {
    Data drawn = Data.draw(4, 24, 5, 30, 0.05, 0.5);
    Data data = drawn.withOutcome(row -> drawn.y()[row] + 0.5 * exposure(drawn, row));
    Fit fit = Fit.of(data.trial(), EXCH.withEffect("exposure"));
    RandomisationTest.Result result = score(fit, new Reassignment(199, 1, null)).test(0.95);
    assertEquals(
        result.estimate(),
        (result.confLow() + result.confHigh()) / 2,
        Checks.effect(Fit.of(data.trial(), EXCH)).stdError());
  }

  private static long exposure(Data data, int row) {
    return IntStream.range(0, data.y().length)
        .filter(
            k ->
                data.cluster()[k] == data.cluster()[row]
                    && data.trt()[k] == 1
                    && data.period()[k] <= data.period()[row])
        .mapToDouble(k -> data.period()[k])
        .distinct()
        .count();
  }

  @ParameterizedTest
  @CsvSource({"effect:0,0.3", "difference:1,2"})
  void aSubgroupTermKeepsItsTypeIErrorRate(String term, double truth) {
    int trials = 200;
    int rejected = 0;
    for (int k = 0; k < trials; k++) {
      Data data = Data.draw(k, 8, 5, 10, 0.1, 0.5);
      double[] old = data.column(row -> data.age()[row] > 60 ? 1 : 0);
      Data more = data.withOutcome(row -> data.y()[row] + 2 * old[row] * data.trt()[row]);
      Fit fit = Fit.of(more.builder().by(Numbers.of("old", old)).build(), EXCH);
      rejected +=
          new RandomisationTest(fit, term, Statistic.SCORE, null, new Reassignment(19, k, null), 1)
                      .pValue(truth)
                  <= 0.2
              ? 1
              : 0;
    }
    assertEquals(0.2, rejected / (double) trials, 3 * Math.sqrt(0.16 / trials));
  }

  @Test
  void outcomesShareTheirAllocations() {
    Data data = Data.draw(3, 6, 4, 10, 0.2, 0.5);
    Fit fit = Fit.of(data.trial(), EXCH);
    Fit flipped = Fit.of(data.withOutcome(row -> -data.y()[row]).trial(), EXCH);
    double[][] t =
        JointRandomisation.statistics(
            List.of(fit, flipped),
            List.of(Vcov.CR3, Vcov.CR3),
            new double[] {0.1, -0.1},
            ALL,
            2,
            new ArrayList<>());
    assertArrayEquals(t[0], Arrays.stream(t[1]).map(value -> -value).toArray(), 1e-5);
    assertEquals(
        new RandomisationTest(fit, null, Vcov.CR3, ALL, 1).pValue(0.1),
        Arrays.stream(t[0]).filter(value -> Math.abs(value) >= Math.abs(t[0][0]) - 1e-6).count()
            / 90.0);
    refused(
        () -> new RandomisationTest(fit, null, Statistic.SCORE, Vcov.CR2, ALL, 1),
        "Leave out 'vcov'");
    refused(() -> new RandomisationTest(fit, null, Vcov.JACKKNIFE, ALL, 1), "does not take");
  }
}
