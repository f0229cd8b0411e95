package org.ctwedge.randomisation;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.recruitment.ShiftTest;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Transition periods, and switches within a period. */
class SwitchesTest {
  private static final Model EXCH = Model.of(Correlation.EXCH);

  private static RandomisationTest test(Trial trial, Model model, int count, long seed) {
    return new RandomisationTest(
        Fit.of(trial, model), null, Vcov.CR3, new Reassignment(count, seed, null), 1);
  }

  private static double t(Data data) {
    return Math.abs(Checks.effect(Fit.of(data.trial(), EXCH)).statistic());
  }

  /** The 90 ways to put six clusters on three sequences, a digit for each cluster. */
  private static double share(Data data, IntFunction<Data> allocated) {
    return IntStream.range(0, 729)
            .filter(
                code ->
                    digits(code).replace("0", "").length() == 4
                        && digits(code).replace("1", "").length() == 4)
            .filter(code -> t(allocated.apply(code)) >= t(data) - 1e-7)
            .count()
        / 90.0;
  }

  private static String digits(int code) {
    return Integer.toString(729 + code, 3).substring(1);
  }

  private static int sequence(int code, double cluster) {
    return digits(code).charAt((int) cluster - 1) - '0';
  }

  /** No effect, and nobody seen in the period before each cluster's first treated one. */
  private static Data withTransitions(long seed, int clusters, int sequences) {
    Data all = Data.draw(seed, clusters, sequences + 2, 6, 0.15, 0.6);
    Data none = all.withOutcome(row -> all.y()[row] - 0.3 * all.trt()[row]);
    return none.withTreatment(
            row -> all.period()[row] > 2 + (all.cluster()[row] - 1) % sequences ? 1 : 0)
        .where(row -> all.period()[row] != 2 + (all.cluster()[row] - 1) % sequences);
  }

  @Test
  void switchesOnKnownDaysAreReassignedExactly() {
    Data data = Data.draw(1, 6, 4, 60, 0.05, 0.5, Quirk.MID_PERIOD, Quirk.TIED);
    RandomisationTest.Result result = test(data.trial(), EXCH, 999, 1).test();
    assertEquals(90, result.allocations());
    assertTrue(result.notes().stream().noneMatch(note -> note.warning()), result.toString());
    Data shifted = data.withOutcome(row -> data.y()[row] - 0.4 * data.trt()[row]);
    assertEquals(
        share(
            shifted,
            code ->
                shifted.withTreatment(
                    row -> data.time()[row] > 1.4 + sequence(code, data.cluster()[row]) ? 1 : 0)),
        test(data.trial(), EXCH, 999, 1).pValue(0.4));
  }

  @Test
  void aClusterTakesItsDonorsNumberOfControlPeriods() {
    Data data = withTransitions(2, 6, 3);
    IntFunction<Data> allocated =
        code ->
            data.withTreatment(
                row -> {
                  double rank = data.period()[row] - data.trt()[row];
                  return rank > 1 + sequence(code, data.cluster()[row]) ? 1 : 0;
                });
    RandomisationTest.Result result = test(data.trial(), EXCH, 999, 1).test();
    assertEquals(share(data, allocated), result.pValue());
    noted(result.notes(), "transition");
  }

  @ParameterizedTest
  @ValueSource(strings = {"constant", "exposure"})
  void theTestKeepsItsSizeWithTransitions(String effect) {
    int trials = 600;
    long rejected =
        IntStream.range(0, trials)
            .filter(
                k ->
                    test(withTransitions(k, 12, 4).trial(), EXCH.withEffect(effect), 19, k)
                            .pValue(0)
                        <= 0.1)
            .count();
    assertEquals(0.1, rejected / (double) trials, 3 * Math.sqrt(0.09 / trials));
  }

  @Test
  void aTransitionIsNoFallInRecruitment() {
    ShiftTest test =
        ShiftTest.of(withTransitions(1, 12, 4).trial(), new Reassignment(199, 1, null));
    assertEquals(0, test.numberShift());
    assertEquals(1, test.numberP());
  }

  @Test
  void withoutTimesThePeriodOfASwitchIsLeftOut() {
    Data data = Data.draw(1, 12, 6, 30, 0.1, 0.5, Quirk.MID_PERIOD);
    Data rest = data.where(row -> data.period()[row] != 2 + (data.cluster()[row] - 1) % 5);
    RandomisationTest.Result result = test(data.untimed().build(), EXCH, 99, 1).test();
    noted(result.notes(), "leaves out 360 rows");
    RandomisationTest.Result expected = test(rest.untimed().build(), EXCH, 99, 1).test();
    assertEquals(expected.estimate(), result.estimate(), 1e-8);
    assertEquals(expected.pValue(), result.pValue());
  }

  @Test
  void aDaySharedByBothConditionsIsLeftOut() {
    Data data = Data.draw(1, 8, 5, 60, 0.1, 0.5, Quirk.MID_PERIOD, Quirk.TIED);
    Data mixed =
        data.withTreatment(
            row -> data.cluster()[row] == 1 && data.time()[row] == 1.5 ? row % 2 : data.trt()[row]);
    int shared = data.where(row -> data.cluster()[row] == 1 && data.time()[row] == 1.5).size();
    noted(test(mixed.trial(), EXCH, 19, 1).test().notes(), "leaves out " + shared + " rows");
  }

  @Test
  void aClusterThatDropsOutIsNoOtherWindow() {
    Data data = Data.usual(1);
    Data rest = data.where(row -> data.cluster()[row] != 1 || data.period()[row] < 4);
    RandomisationTest.Result result = test(rest.trial(), EXCH, 19, 1).test();
    noted(result.notes(), "empty");
    Data staircase =
        data.where(row -> Math.abs(data.period()[row] - 1.5 - (data.cluster()[row] - 1) % 4) < 2);
    refused(() -> test(staircase.trial(), EXCH, 19, 1), "different periods");
  }

  @Test
  void treatmentThatVariesByPersonIsNoSequence() {
    Data data = Data.usual(1);
    refused(
        () -> test(data.withTreatment(row -> row % 2).trial(), EXCH, 99, 1),
        "both conditions",
        "allocated");
  }
}
