package org.ctwedge.fit;

import static org.ctwedge.support.Checks.noted;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Overdispersion;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.support.Data;
import org.ctwedge.support.Sample;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** What a fit says about itself is true, and it warns only where something is wrong. */
class FitNotesTest {
  private static final Data DATA = Data.draw(3, 12, 5, 12, 0.1, 0.8);

  private static Fit fit(Trial trial, Correlation correlation, Family family, Approach approach) {
    return Fit.of(trial, Model.of(correlation).withFamily(family, approach));
  }

  private static boolean overdispersed(Fit fit) {
    return fit.notes().stream().anyMatch(note -> note.code().startsWith("overdispersion"));
  }

  @ParameterizedTest
  @EnumSource(Approach.class)
  void singleEventsWithTheirTimeAtRiskAreNotOverdispersed(Approach approach) {
    Random random = new Random(1);
    double[] wait = DATA.column(row -> 50 * random.nextExponential());
    Trial trial =
        DATA.withOutcome(row -> wait[row] < 30 ? 1 : 0)
            .builder()
            .exposure(Numbers.of("days", DATA.column(row -> Math.min(30, wait[row]))))
            .build();
    // Residuals over so short an exposure are too wild to give GEE a working correlation.
    Fit fit =
        fit(
            trial,
            approach == Approach.GEE ? Correlation.INDEPENDENCE : Correlation.EXCH,
            Family.POISSON,
            approach);
    assertNotEquals(Status.FAILED, fit.status());
    assertFalse(overdispersed(fit));
  }

  @Test
  void differencesBetweenClustersOrParticipantsAreNotOverdispersion() {
    UniformRandomProvider random = RandomStreams.of(2);
    double[] person = Sample.draw(1, DATA, Family.POISSON, 12).person();
    for (int cohort = 0; cohort < 2; cohort++) {
      int own = cohort;
      Data counts =
          DATA.withOutcome(
              row ->
                  PoissonSampler.of(
                          random,
                          20
                              * Math.exp(
                                  0.6 * Math.sin(DATA.cluster()[row])
                                      + 0.6 * own * Math.sin(person[row] + DATA.cluster()[row])))
                      .sample());
      Trial trial =
          cohort == 0 ? counts.trial() : counts.builder().person(Numbers.of("id", person)).build();
      for (Correlation correlation : List.of(Correlation.INDEPENDENCE, Correlation.DTD)) {
        Fit fit = fit(trial, correlation, Family.POISSON, Approach.GEE);
        assertEquals(1, Overdispersion.of(FittedModel.of(fit)).ratio(), 0.2);
      }
    }
  }

  @ParameterizedTest
  @EnumSource(Approach.class)
  void eventsOutOfTrialsAreOverdispersedOnlyIfTheRowsDiffer(Approach approach) {
    Random random = new Random(4);
    for (double sd : new double[] {0, 1}) {
      Data events =
          DATA.withOutcome(
              row -> {
                double risk =
                    Link.LOGIT.mean(Math.sin(DATA.cluster()[row]) + sd * random.nextGaussian());
                return (double) random.doubles(20).filter(draw -> draw < risk).count();
              });
      Trial trial = events.builder().trials(Numbers.of("n", DATA.column(row -> 20))).build();
      Fit fit = fit(trial, Correlation.DTD, Family.BINOMIAL, approach);
      assertEquals(sd > 0, overdispersed(fit));
    }
  }

  @Test
  void onePeriodIsDescribedAsTheExchangeableModel() {
    Trial trial = DATA.where(row -> DATA.period()[row] == 3).untimed().build();
    Fit exchangeable = fit(trial, Correlation.EXCH, Family.GAUSSIAN, Approach.MIXED);
    assertFalse(exchangeable.describe().contains("each period"), exchangeable.describe());
    for (Correlation correlation : List.of(Correlation.DTD, Correlation.NE)) {
      Fit fit = fit(trial, correlation, Family.GAUSSIAN, Approach.MIXED);
      assertEquals(exchangeable.describe(), fit.describe());
      assertEquals(exchangeable.notes(), fit.notes());
    }
  }

  @Test
  void withoutRandomEffectsTheOddsRatioIsMarginal() {
    for (int people : new int[] {0, 12}) {
      Trial trial = Sample.draw(1, DATA, Family.BINOMIAL, people).builder().build();
      assertEquals(
          people == 0 ? "marginal odds ratio" : "conditional odds ratio",
          fit(trial, Correlation.INDEPENDENCE, Family.BINOMIAL, Approach.MIXED).measure(true));
    }
  }

  @ParameterizedTest
  @EnumSource(Approach.class)
  void aCoefficientKeepsItsNameOnlyIfItKeepsItsMeaning(Approach approach) {
    Data binary = Sample.draw(1, DATA, Family.BINOMIAL, 0).data();
    Numbers site = Numbers.of("site", DATA.column(row -> row % 3));
    for (int empty = 0; empty < 2; empty++) {
      int level = empty;
      Trial trial =
          binary
              .withOutcome(row -> row % 3 == level ? 0 : binary.y()[row])
              .builder()
              .factor(site)
              .build();
      Fit fit = fit(trial, Correlation.EXCH, Family.BINOMIAL, approach);
      List<String> names = fit.coefficientNames();
      assertTrue(names.containsAll(List.of("effect", "period2")), names.toString());
      assertEquals(
          empty == 0
              ? List.of("(Intercept) (reference site2)", "site1 (reference site2)")
              : List.of("(Intercept)", "site2"),
          List.of(names.get(0), names.get(names.size() - 1)));
      if (empty == 0) {
        noted(fit.notes(), "The reference is now site2");
      }
    }
  }

  @Test
  void simulatedOutcomesLeadBackToTheCallersCodes() {
    Data binary = Sample.draw(1, DATA, Family.BINOMIAL, 0).data();
    int[] rows =
        fit(binary.builder().event("0").build(), Correlation.EXCH, Family.BINOMIAL, Approach.MIXED)
            .rowsOfCodes();
    assertEquals(List.of(1.0, 0.0), List.of(binary.y()[rows[0]], binary.y()[rows[1]]));
  }
}
