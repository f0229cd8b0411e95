package org.ctwedge.fit;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.ctwedge.support.Checks.sameFit;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Variation;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Dense;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class HardCasesTest {
  private static final Data DATA = Data.usual(11, Quirk.UNBALANCED);
  private static final Model DTD = Model.of(Correlation.DTD);
  private static final Model CTD = Model.of(Correlation.CTD);

  @Test
  void decayAndExposureCountAcrossAMissingPeriod() {
    Data whole = Data.draw(12, 10, 6, 8, 0.3, 0.7);
    for (Data data :
        List.of(
            whole.where(row -> whole.period()[row] != 4),
            whole.where(row -> whole.period()[row] != 4 || whole.cluster()[row] != 1))) {
      double[] start = data.column(row -> 2 + (data.cluster()[row] - 1) % 5);
      Fit fit =
          Fit.of(
              data.builder().start(Numbers.of("start", start)).build(), DTD.with(Effect.EXPOSURE));
      List<double[]> columns = Dense.periodColumns(data);
      columns.remove(1);
      for (int s = 1; s <= 5; s++) {
        int exposure = s;
        columns.add(s, data.column(row -> data.period()[row] - start[row] + 1 == exposure ? 1 : 0));
      }
      Dense dense =
          new Dense(data, columns.toArray(double[][]::new), Correlation.DTD, fit.components());
      assertEquals(Status.CONVERGED, fit.status());
      assertEquals(dense.deviance(true), fit.deviance(), 1e-8);
      assertArrayEquals(dense.beta(), fit.coefficients(), 1e-9);
    }
    noted(
        Fit.of(whole.where(row -> whole.period()[row] != 4).trial(), DTD.with(Effect.EXPOSURE))
            .notes(),
        "cluster '3', '4', '8', '9'");
  }

  @Test
  void theFitIsContinuousInTheGap() {
    Data tied = Data.usual(13, Quirk.TIED);
    sameFit(
        Fit.of(tied.trial(), CTD),
        Fit.of(tied.withTime(row -> tied.time()[row] + 1e-12 * (row % 7)).trial(), CTD));
    Data onePerPeriod = DATA.withTime(row -> DATA.period()[row] - 0.5);
    sameFit(Fit.of(DATA.trial(), DTD), Fit.of(onePerPeriod.trial(), CTD));
    Data oneMoment = onePerPeriod.where(row -> DATA.cluster()[row] != 1 || DATA.period()[row] == 3);
    sameFit(Fit.of(oneMoment.trial(), DTD), Fit.of(oneMoment.trial(), CTD));
  }

  @ParameterizedTest
  @EnumSource(Correlation.class)
  void rowOrderAndNamesDoNotMatter(Correlation structure) {
    int[] reversed = IntStream.range(0, DATA.size()).map(row -> DATA.size() - 1 - row).toArray();
    Data other = DATA.pick(reversed);
    String[] names =
        Arrays.stream(other.cluster())
            .mapToObj(id -> "Станция " + (100 - id))
            .toArray(String[]::new);
    Fit first = Fit.of(DATA.trial(), Model.of(structure));
    Fit second =
        Fit.of(other.builder().cluster(Labels.of("ward", names)).build(), Model.of(structure));
    sameFit(first, second);
    double[] residuals = first.residuals(true);
    assertArrayEquals(
        Arrays.stream(reversed).mapToDouble(row -> residuals[row]).toArray(),
        second.residuals(true),
        1e-6);
  }

  @Test
  void missingValuesAreFilteredOnceAndCounted() {
    Data holes =
        DATA.withOutcome(row -> DATA.cluster()[row] == 2 || row == 5 ? Double.NaN : DATA.y()[row])
            .withTreatment(row -> row == 9 ? Double.NaN : DATA.trt()[row]);
    int[] period =
        IntStream.range(0, DATA.size())
            .map(row -> row == 20 ? Integer.MIN_VALUE : (int) DATA.period()[row])
            .toArray();
    Trial trial = holes.builder().period(Numbers.ofIntegers("period", period)).build();
    Data complete =
        DATA.where(row -> DATA.cluster()[row] != 2 && row != 5 && row != 9 && row != 20);
    Fit fit = Fit.of(trial, DTD);
    sameFit(Fit.of(complete.trial(), DTD), fit);
    assertEquals(5, effect(fit).df());
    assertTrue(Double.isNaN(fit.fitted(false)[20]));
    noted(trial.notes(), DATA.size() - complete.size() + " of " + DATA.size() + " rows");
    noted(trial.notes(), "1 missing 'period'");
    noted(trial.notes(), "cluster '2'");
  }

  @Test
  void hopelessDesignsAreRefusedByCause() {
    for (String trend : List.of("period", "linear", "none")) {
      Model model = DTD.with(Trend.parse(trend));
      refused(
          () -> Fit.of(DATA.withTreatment(row -> DATA.period()[row] > 2 ? 1 : 0).trial(), model),
          "switch together");
      refused(
          () -> Fit.of(DATA.withTreatment(row -> DATA.time()[row] > 2.5 ? 1 : 0).trial(), model),
          "switch together");
    }
    refused(() -> Fit.of(DATA.withTreatment(row -> 0).trial(), DTD), "Nobody is treated");
    refused(() -> Fit.of(DATA.withTreatment(row -> 1).trial(), DTD), "Everybody");
    refused(
        () -> Fit.of(DATA.where(row -> DATA.cluster()[row] < 3).trial(), DTD), "only 2 clusters");
    refused(() -> Fit.of(DATA.untimed().build(), CTD), "time column");
    refused(
        () -> Fit.of(DATA.untimed().build(), DTD.with(Trend.parse("period+bins4"))), "time column");
    refused(
        () -> Fit.of(DATA.untimed().build(), DTD.with(Trend.parse("poly5"))),
        "too few distinct times");
    refused(() -> DTD.with(RandomIntervention.CORRELATED), "cluster intercept");
    refused(() -> Trend.parse("period+bin4"), "Unknown trend");
    refused(() -> Correlation.parse("ar1"), "exch, ne, dtd, ctd");
  }

  @Test
  void crossoverAndParallelDesignsFit() {
    Data crossover = DATA.withTreatment(row -> (DATA.cluster()[row] + DATA.period()[row]) % 2);
    assertTrue(effect(Fit.of(crossover.trial(), CTD)).stdError() > 0);
    refused(() -> Fit.of(crossover.trial(), DTD.with(Effect.EXPOSURE)), "returns to control");
    Data parallel = DATA.where(row -> DATA.period()[row] == 3);
    Fit nested = Fit.of(parallel.trial(), Model.of(Correlation.NE));
    sameFit(Fit.of(parallel.trial(), Model.of(Correlation.EXCH)), nested);
    assertTrue(Double.isNaN(nested.components().cac()));
    noted(nested.notes(), "CAC is not identified");
    assertEquals(List.of(), Fit.of(parallel.untimed().build(), Model.of(Correlation.NE)).notes());
    Data once = DATA.where(row -> DATA.period()[row] == (DATA.cluster()[row] > 4 ? 2 : 3));
    noted(Fit.of(once.trial(), Model.of(Correlation.NE)).notes(), "CAC is not identified");
  }

  @Test
  void redundantColumnsAreDroppedByName() {
    Fit smaller = Fit.of(DATA.builder().covariate(Numbers.of("age", DATA.age())).build(), CTD);
    Fit larger =
        Fit.of(
            DATA.builder()
                .covariate(Numbers.of("age", DATA.age()))
                .covariate(Numbers.of("months", DATA.column(row -> 12 * DATA.age()[row] + 1e6)))
                .covariate(Numbers.of("same", DATA.column(row -> 0.1)))
                .covariate(Numbers.of("copy", DATA.trt()))
                .build(),
            CTD);
    sameFit(smaller, larger);
    List.of("'months'", "'same'", "'copy'").forEach(name -> noted(larger.notes(), name));
    Data early = DATA.withTime(row -> DATA.period()[row] - 1 + DATA.time()[row] % 1 / 2);
    Fit bins = Fit.of(early.trial(), DTD.with(Trend.parse("period+bins2")));
    sameFit(Fit.of(early.trial(), DTD), bins);
    noted(bins.notes(), "period3:bin2");
  }

  @Test
  void covariatesThatTellWhoIsTreatedAreRefused() {
    Data parallel = DATA.withTreatment(row -> DATA.cluster()[row] % 2);
    refused(
        () ->
            Fit.of(
                parallel
                    .builder()
                    .covariate(Labels.from(Numbers.of("ward", DATA.cluster())))
                    .build(),
                DTD),
        "tell who is treated");
  }

  @Test
  void aCovariatesNameChangesNoNumber() {
    Model model = DTD.with(Effect.EXPOSURE);
    Fit plain = Fit.of(DATA.builder().covariate(Numbers.of("age", DATA.age())).build(), model);
    for (String name : List.of("exposure1", "period", "my var", "average", "period2")) {
      Fit renamed = Fit.of(DATA.builder().covariate(Numbers.of(name, DATA.age())).build(), model);
      assertEquals(Inference.of(plain).effects().rows(), Inference.of(renamed).effects().rows());
      assertEquals(
          renamed.coefficients().length, renamed.coefficientNames().stream().distinct().count());
    }
  }

  @Test
  void termsThatRestOnOneClusterHaveNoCr3() {
    Data data = DATA.where(row -> DATA.cluster()[row] != 5);
    Estimates effects = Inference.of(Fit.of(data.trial(), DTD.with(Effect.EXPOSURE))).effects();
    for (Estimate row : effects.rows()) {
      assertEquals(
          List.of("exposure4", "average").contains(row.term()),
          Double.isNaN(row.stdError()),
          row.term());
      assertFalse(row.stdError() < 0.05);
    }
    noted(effects.notes(), "cluster '1'");
    noted(
        Inference.of(Fit.of(data.trial(), DTD.with(Effect.EXPOSURE))).effects(Vcov.CR0).notes(),
        "too small");
  }

  @Test
  void boundariesAreReachedExactlyAndAreValid() {
    int[] seen = new int[3];
    for (int seed = 0; seed < 30; seed++) {
      Fit fit =
          Fit.of(
              Data.draw(seed, 8, 4, 10, seed % 3 == 0 ? 0 : 0.3, seed % 3 == 1 ? 0 : 1).trial(),
              DTD);
      Components at = fit.components();
      int edge = at.icc() == 0 ? 0 : at.cac() == 0 ? 1 : at.cac() == 1 ? 2 : -1;
      assertEquals(edge < 0 ? Status.CONVERGED : Status.BOUNDARY, fit.status());
      assertEquals(edge == 0, Double.isNaN(at.cac()));
      assertTrue(effect(fit).stdError() > 0);
      seen[Math.max(0, edge)] += edge < 0 ? 0 : 1;
    }
    assertTrue(Arrays.stream(seen).allMatch(count -> count > 0), Arrays.toString(seen));
  }

  @ParameterizedTest
  @EnumSource(Correlation.class)
  void theOutcomesUnitsDoNotMatter(Correlation structure) {
    Fit plain = Fit.of(DATA.trial(), Model.of(structure));
    for (double[] map :
        new double[][] {{1e-8, 0, 0}, {1e8, 0, 0}, {1, 1e9, 0}, {1e150, 0, 0}, {1, 0, 1e7}}) {
      Data mapped =
          DATA.withOutcome(row -> map[0] * DATA.y()[row] + map[1] + map[2] * DATA.period()[row]);
      Fit fit = Fit.of(mapped.trial(), Model.of(structure));
      close(effect(plain).statistic(), effect(fit).statistic(), 1e-5);
      close(plain.components().icc(), fit.components().icc(), 1e-5);
    }
    refused(
        () -> Fit.of(DATA.withOutcome(row -> 7).trial(), Model.of(structure)),
        "'y' is 7 for everyone");
    refused(
        () -> Fit.of(DATA.withOutcome(row -> 3 * DATA.trt()[row]).trial(), Model.of(structure)),
        "exactly");
  }

  @Test
  void anOutcomeOfClustersIsFlagged() {
    noted(
        Fit.of(DATA.withOutcome(row -> Math.sin(DATA.cluster()[row])).trial(), DTD).notes(),
        "residual variance is practically 0");
  }

  @Test
  void aBinaryOutcomeGivesARiskDifference() {
    noted(
        Fit.of(DATA.withOutcome(row -> DATA.y()[row] > 1 ? 1 : 0).trial(), DTD).notes(),
        "risk difference");
    assertFalse(DATA.trial().binary());
  }

  @Test
  void calendarEffectsLeaveOutPeriodsWithoutControls() {
    Fit fit = Fit.of(DATA.trial(), DTD.with(Effect.CALENDAR));
    List<Estimate> rows = Inference.of(fit).effects().rows();
    assertEquals(
        List.of("calendar2", "calendar3", "calendar4", "average"),
        rows.stream().map(Estimate::term).toList());
    assertEquals(
        rows.subList(0, 3).stream().mapToDouble(Estimate::estimate).sum() / 3,
        rows.get(3).estimate(),
        1e-12);
    noted(fit.notes(), "calendar5");
  }

  /** Shared among threads, and in runs longer than the filter's window, it is still DTD. */
  @Test
  void aLargeFitWithTimesAlmostTiedEqualsDtd() {
    Data drawn = Data.draw(5, 10, 4, 7000, 0.1, 0.5, Quirk.RANDOM_EFFECT);
    Data data = drawn.withTime(row -> drawn.period()[row] - 0.5 + 1e-15 * row);
    Fit expected = Fit.of(data.trial(), DTD.with(RandomIntervention.INDEPENDENT));
    Fit actual = Fit.of(data.trial(), CTD.with(RandomIntervention.INDEPENDENT));
    assertEquals(expected.deviance(), actual.deviance(), 1e-4);
    close(effect(expected).statistic(), effect(actual).statistic(), 1e-4);
  }

  /** The tests run in a heap of 512 MB. */
  @Test
  void aMillionPeopleFit() {
    Scenario scenario =
        Scenario.of(
            Design.standard(20, 5), Sizes.of(10_000), Variation.of(Correlation.CTD, 0.05, 0.5));
    Fit fit = Fit.of(new Simulator(scenario).trial(1, 1), CTD);
    assertEquals(Status.CONVERGED, fit.status());
    assertEquals(0, effect(fit).estimate(), 4 * effect(fit).stdError());
    // The product of the variance and the rate is what so dense a sample pins down.
    close(
        0.05 / 0.95 * Math.log(2),
        fit.components().process() * -Math.log(fit.components().decay()),
        0.15);
  }
}
