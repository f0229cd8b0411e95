package org.ctwedge.simulation;

import static org.ctwedge.simulation.PlainMoments.column;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.stat.descriptive.SummaryStatistics;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Binary, count and cohort trials have the moments that were asked for. */
class OutcomesTest {
  private static final Design DESIGN = Design.standard(100, 3);

  private static void near(double wanted, SummaryStatistics found, String what) {
    assertEquals(wanted, found.getMean(), 4 * PlainMoments.error(found), what);
  }

  private static Scenario scenario(Variation variation) {
    return Scenario.of(DESIGN, Sizes.of(10), variation);
  }

  /** Under CTD, the mean of r^gap over uniform times in one period, and in neighbouring ones. */
  private static double[] decay(Correlation structure, double r) {
    double rate = -Math.log(r);
    return structure.continuous()
        ? new double[] {2 * (rate - 1 + r) / (rate * rate), Math.pow((1 - r) / rate, 2)}
        : new double[] {1, r};
  }

  @ParameterizedTest
  @CsvSource({
    "binomial, exch, 0.3, 0.1, 1, NaN, 0",
    "binomial, ne, 0.05, 0.05, 0.5, NaN, 0",
    "binomial, dtd, 0.08, 0.1, 0.6, NaN, 0",
    "binomial, ctd, 0.3, 0.1, 0.5, NaN, 0",
    "binomial, dtd, 0.3, 0.05, 0.8, 0.3, 0.3",
    "binomial, ctd, 0.3, 0.05, 0.8, 0.3, 0.3",
    "binomial, ne, 0.08, 0.05, 0.5, 0.5, 0",
    "binomial, ctd, 0.05, 0.05, 0.5, 0.5, 0.2",
    "binomial, exch, 0.3, 0.05, 1, 0.3, 0",
    "gaussian, ne, 3, 0.1, 0.6, 0.4, 0.5",
    "poisson, dtd, 2, 0.1, 0.5, NaN, 0",
    "poisson, ne, 2, 0.1, 0.5, 0.3, 0"
  })
  void aMillionPeopleHaveTheMomentsAskedFor(
      String kind,
      String structure,
      double baseline,
      double icc,
      double cac,
      double iac,
      double churn) {
    Family family = Family.parse(kind);
    Link link = family.links().get(0);
    Correlation correlation = Correlation.parse(structure);
    // A count's ICC changes with its rate, so only the others can be given a trend and an effect.
    double change = family == Family.POISSON ? 0 : -0.2;
    Scenario scenario =
        scenario(Variation.of(correlation, icc, cac).withCohort(iac, churn))
            .with(new Endpoint(family, link, baseline, 1))
            .withEffect(Effect.CONSTANT, change)
            .withTrend(0, change / 2, 0);
    double person = Double.isNaN(iac) ? 0 : iac;
    PlainMoments found =
        new PlainMoments(
            scenario,
            (period, time, treated) -> {
              double mean =
                  link.mean(
                      link.of(baseline) + (treated ? change : 0) + (period == 2 ? change / 2 : 0));
              double variance =
                  family.continuous()
                      ? 1 / (1 - icc)
                      : family.binary() ? mean * (1 - mean) : countVariance(mean, icc, cac, person);
              return new double[] {mean, Math.sqrt(variance)};
            });
    double[] decay = decay(correlation, cac);
    near(0, found.mean, "mean");
    near(1, found.square, "variance");
    near(icc * decay[0], found.within, "ICC");
    near(icc * decay[1], found.between, "ICC times CAC");
    if (person > 0) {
      near(icc * decay[1] + (1 - icc) * iac, found.person, "IAC");
    }
  }

  /** Solves V = μ + μ²(exp(τ² + ψ²) − 1), with each factor read off a lognormal covariance. */
  private static double countVariance(double mean, double icc, double cac, double iac) {
    double variance = mean;
    for (int step = 0; step < 40; step++) {
      double unit = variance / (mean * mean);
      double person = (1 + unit * (icc * cac + (1 - icc) * iac)) / (1 + unit * icc * cac);
      variance = mean + mean * mean * ((1 + unit * icc) * person - 1);
    }
    return variance;
  }

  private static double normalMean(DoubleUnaryOperator function) {
    return IntStream.rangeClosed(-800, 800)
            .mapToDouble(k -> function.applyAsDouble(k / 100.0) * Math.exp(-k * k / 2e4))
            .sum()
        / (100 * Math.sqrt(2 * Math.PI));
  }

  @Test
  void aConditionalCohortHasTheRiskOfItsRandomEffectsAndTheIacAskedFor() {
    Scenario scenario =
        scenario(Variation.ofSd(Correlation.EXCH, 0.6, 1, 0)).with(Endpoint.binary(0.2));
    DoubleUnaryOperator risk = z -> 1 / (1 + 4 * Math.exp(-0.6 * z));
    double mean = normalMean(risk);
    double icc = normalMean(z -> Math.pow(risk.applyAsDouble(z) - mean, 2)) / (mean * (1 - mean));
    assertEquals(mean, scenario.truth().mean(0, 1), 1e-9);
    assertEquals(icc, scenario.truth().icc(), 1e-9);
    Scenario cohort = scenario.with(scenario.variation().withCohort(0.25, 0));
    double p = cohort.truth().mean(0, 1);
    double shared = cohort.truth().icc();
    PlainMoments found =
        new PlainMoments(
            cohort, (period, time, treated) -> new double[] {p, Math.sqrt(p * (1 - p))});
    near(0, found.mean, "mean");
    near(shared, found.within, "ICC");
    near(shared + (1 - shared) * 0.25, found.person, "IAC");
  }

  @Test
  void treatedPeopleHaveTheirOwnIccAndRisksFollowTheTrendUnderAnyRecruitment() {
    Scenario scenario =
        Scenario.of(
                Design.of(
                    IntStream.range(0, 100)
                        .mapToObj(i -> new double[] {1, 1, 1})
                        .toArray(double[][]::new)),
                Sizes.of(10),
                new Variation(Correlation.EXCH, 0.02, 0.1, 1, 1))
            .with(Endpoint.binary(0.2))
            .with(TrueTrend.CONTINUOUS)
            .with(Arrivals.of(Recruitment.UNIFORM, Recruitment.CLUSTER_PERIOD_MIXED));
    PlainMoments found =
        new PlainMoments(
            scenario,
            (period, t, treated) -> {
              double p = 1 / (1 + 4 * Math.exp(-(0.5 * t * t + Math.sin(6 * Math.PI * t)) / 3));
              return new double[] {p, Math.sqrt(p * (1 - p))};
            });
    near(0, found.mean, "mean");
    near(0.1, found.within, "ICC");
  }

  @Test
  void countsScaleWithTheirExposureAndAnIccKeepsTheRateRatioMarginal() {
    Scenario scenario =
        scenario(new Variation(Correlation.DTD, 0.05, 0.3, 0.5, 1))
            .with(Endpoint.count(0.02, 30))
            .withMeans(0.02, 0.01);
    near(
        0,
        new PlainMoments(scenario, (j, t, treated) -> new double[] {treated ? 0.3 : 0.6, 1}).mean,
        "mean");
    assertEquals(30, column(new Simulator(scenario).table(1, 1), "exposure")[7]);
  }

  @Test
  void churnIsTheShareSeenOnceAndPeopleKeepTheirSubgroup() {
    Scenario scenario =
        scenario(Variation.of(Correlation.EXCH, 0, 1).withCohort(0.5, 0.3))
            .withSubgroups(
                new Subgroups(List.of("a", "b"), List.of(0.25, 0.75), List.of(0.0, 100.0), false));
    Table table = new Simulator(scenario).table(1, 1);
    double[] person = column(table, "person");
    double[] treated = column(table, "trt");
    double[] y = column(table, "y");
    Map<Double, String> visits = new HashMap<>();
    for (int row = 0; row < y.length; row++) {
      String group = table.column("subgroup").text(row);
      visits.merge(person[row], group, String::concat);
      assertEquals(group.equals("b") && treated[row] == 1, y[row] > 50);
    }
    assertTrue(visits.values().stream().allMatch(seen -> seen.matches("a|b|aaa|bbb")));
    assertEquals(900, visits.values().stream().filter(seen -> seen.length() == 1).count());
    assertEquals(
        0.25, visits.values().stream().filter(seen -> seen.contains("a")).count() / 1600.0, 0.04);
  }

  @Test
  void clustersSubgroupsAreSpreadOverTheSequences() {
    Table table =
        new Simulator(
                Scenario.of(
                        Design.standard(12, 4), Sizes.of(1), Variation.of(Correlation.EXCH, 0, 1))
                    .withSubgroups(
                        new Subgroups(
                            List.of("a", "b"), List.of(0.25, 0.75), List.of(0.0, 1.0), true)))
            .table(1, 1);
    int[] inFirst = new int[3];
    for (int row = 0; row < 48; row++) {
      inFirst[row / 16] += table.column("subgroup").text(row).equals("a") ? 1 : 0;
    }
    assertArrayEquals(new int[] {4, 4, 4}, inFirst);
  }

  @ParameterizedTest
  @CsvSource({"4, 0.3", "12, 0.6", "48, 1.2"})
  void sizesHaveTheMeanAndTheCvAskedFor(int clusters, double cv) {
    Scenario scenario =
        Scenario.of(
            Design.standard(clusters, 5),
            Sizes.of(1000).withCv(cv),
            Variation.of(Correlation.EXCH, 0, 1));
    double[] sizes = new double[clusters];
    Arrays.setAll(sizes, i -> scenario.size(i, 3));
    assertEquals(1000, StatUtils.mean(sizes), 0.5);
    assertEquals(cv, Math.sqrt(StatUtils.variance(sizes)) / 1000, 1e-3);
  }

  @Test
  void whatCannotBeTrueIsRefusedWithItsRange() {
    Scenario plain = scenario(Variation.of(Correlation.EXCH, 0.05, 1));
    refused(() -> Endpoint.binary(8), "'baseline' has 8. Give a risk above 0 and below 1");
    refused(
        () ->
            plain
                .with(new Endpoint(Family.BINOMIAL, Link.LOG, 0.6, 1))
                .withEffect(Effect.CONSTANT, Math.log(2)),
        "The risk reaches 1.2 in cluster 1, period 2");
    refused(
        () ->
            plain.with(new Endpoint(Family.BINOMIAL, Link.IDENTITY, 0.1, 1)).withTrend(0, 0, -0.2),
        "The risk reaches -0.1");
    refused(
        () ->
            scenario(Variation.of(Correlation.EXCH, 0.5, 1))
                .with(Endpoint.binary(0.5))
                .withMeans(0.5, 0.1),
        "allow only 0 to 0.333");
    refused(
        () ->
            new Simulator(
                Scenario.of(DESIGN, Sizes.of(50), Variation.of(Correlation.EXCH, 0.33, 1))
                    .with(Endpoint.binary(0.5))
                    .withMeans(0.5, 0.1)),
        "Give from 0 up to about 'icc'");
    double none = Double.NaN;
    refused(
        () -> new Variation(Correlation.EXCH, 0.1, 0.1, 1, 1, 0.3, 0, none, none, 0), "not both");
    refused(() -> plain.variation().withCohort(none, 0.2), "'churn' is 0.2. Give 'iac' too");
    refused(() -> plain.withTrend(0, 1), "each of the 3 periods");
    refused(() -> plain.with(DESIGN, Sizes.of(10).withCv(50)), "such as 0.5 for 50%");
    refused(
        () ->
            scenario(Variation.ofSd(Correlation.NE, 1, 0, 0).withCohort(0.99, 0))
                .with(Endpoint.count(1, 1)),
        "'iac' is 0.99");
  }
}
