package org.ctwedge.fit;

import static org.ctwedge.support.Checks.effect;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.model.Approach;
import org.ctwedge.model.ClusterEffects;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** The piecewise exponential model, against Poisson fits of follow-up that the test splits. */
class FrailtyTest {
  private static final Data DRAWN = Data.draw(6, 8, 4, 15, 0.2, 0.7);

  /** Participants who enter alone would put a limit on the decay, which a Poisson model lacks. */
  private static final Data BASE = DRAWN.withTime(row -> Math.ceil(3 * DRAWN.time()[row]) / 3);

  private static final Random RANDOM = new Random(1);
  private static final double[] WAIT =
      BASE.column(
          row -> Math.ceil(25 * RANDOM.nextExponential() * Math.exp(1 - BASE.y()[row] / 2)));
  private static final Data DATA = BASE.withOutcome(row -> WAIT[row] <= 30 ? 1 : 0);
  private static final double[] DAYS = DATA.column(row -> Math.min(30, WAIT[row]));

  private static Trial trial(double unit) {
    return DATA.builder()
        .followUp(Numbers.of("days", DATA.column(row -> unit * DAYS[row])))
        .build();
  }

  private static Model frailty(Correlation correlation) {
    return Model.of(correlation).withFamily(Family.SURVIVAL, Approach.MIXED);
  }

  @ParameterizedTest
  @EnumSource(Correlation.class)
  void itIsThePoissonModelOfTheSplitRows(Correlation correlation) {
    double[] edges = {0, 7, 14, 30};
    int[] pieces =
        IntStream.range(0, 3 * DATA.size()).filter(k -> DAYS[k / 3] > edges[k % 3]).toArray();
    Data split =
        DATA.pick(Arrays.stream(pieces).map(k -> k / 3).toArray())
            .withOutcome(row -> WAIT[pieces[row] / 3] <= edges[pieces[row] % 3 + 1] ? 1 : 0);
    Trial counts =
        split
            .builder()
            .exposure(
                Numbers.of(
                    "days",
                    split.column(
                        row ->
                            Math.min(DAYS[pieces[row] / 3], edges[pieces[row] % 3 + 1])
                                - edges[pieces[row] % 3])))
            .factor(Numbers.of("interval", split.column(row -> pieces[row] % 3)))
            .build();
    Fit poisson = Fit.of(counts, Model.of(correlation).withFamily(Family.POISSON, Approach.MIXED));
    Fit fit = Fit.of(trial(1), frailty(correlation).withBreaks(List.of(0.0, 7.0, 14.0, 30.0)));
    Checks.sameFit(poisson, fit);
    double[] martingale = new double[DATA.size()];
    double[] byPiece = poisson.residuals(true);
    Arrays.setAll(byPiece, row -> martingale[pieces[row] / 3] += byPiece[row]);
    assertArrayEquals(martingale, fit.residuals(true), 1e-6);
  }

  @Test
  void theDefaultBreaksFollowTheUnitOfTimeAndAreShown() {
    Fit days = Fit.of(trial(1), frailty(Correlation.DTD));
    Fit weeks = Fit.of(trial(1.0 / 7), frailty(Correlation.DTD));
    Checks.sameFit(days, weeks);
    assertEquals(4, days.breaks().length);
    assertArrayEquals(
        days.breaks(), Arrays.stream(weeks.breaks()).map(time -> 7 * time).toArray(), 1e-12);
    noted(days.notes(), "breaks at follow-up times " + (int) days.breaks()[0]);
    assertEquals("conditional hazard ratio", days.measure(true));
    FittedModel inside = FittedModel.of(days);
    assertEquals(inside.deviance(), inside.refit(inside.rows()).deviance(), 1e-7);
    assertArrayEquals(inside.breaks(), inside.without(0).breaks());
  }

  @Test
  void withoutAFrailtyItIsCloseToTheCoxModel() {
    for (ClusterEffects clusters : ClusterEffects.values()) {
      Model model = frailty(Correlation.INDEPENDENCE).with(clusters);
      Fit cox = Fit.of(trial(1), model.withFamily(Family.SURVIVAL, Approach.GEE));
      assertEquals(
          effect(cox).estimate(),
          effect(Fit.of(trial(1), model)).estimate(),
          0.3 * effect(cox).stdError());
      assertEquals(0, Arrays.stream(cox.residuals(false)).sum(), 1e-8);
    }
  }

  @Test
  void breaksThatMakeNoSenseAreRefused() {
    Model model = frailty(Correlation.EXCH);
    refused(() -> model.withBreaks(List.of(14.0, 7.0)), "'breaks' has 7", "rising");
    refused(
        () -> Fit.of(trial(1), model.withBreaks(List.of(168.0, 336.0))), "longest follow-up is 30");
    refused(() -> Model.of(Correlation.EXCH).withBreaks(List.of(7.0)), "gaussian");
    refused(
        () ->
            model
                .underIndependence()
                .withFamily(Family.SURVIVAL, Approach.GEE)
                .withBreaks(List.of(7.0)),
        "Cox");
  }
}
