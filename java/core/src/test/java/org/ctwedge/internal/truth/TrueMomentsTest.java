package org.ctwedge.internal.truth;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Endpoint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.Variation;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A scenario's moments against ZGZ′ written out, and against plain integration over a grid. */
class TrueMomentsTest {
  /** Two participants, each seen in four periods of a cluster that is treated from the third. */
  private static final int VISITS = 8;

  private static final double CAC = 0.6;

  private static Scenario scenario(Variation variation) {
    return Scenario.of(Design.standard(3, 4), Sizes.of(10), variation);
  }

  private static boolean treated(int visit) {
    return visit / 2 >= 2;
  }

  /** The random effects are four period levels, the response to the intervention and two people. */
  private static SimpleMatrix dense(
      Correlation structure, double cluster, double effect, double person) {
    SimpleMatrix z = new SimpleMatrix(VISITS, 7);
    for (int visit = 0; visit < VISITS; visit++) {
      z.set(visit, visit / 2, 1);
      z.set(visit, 4, treated(visit) ? 1 : 0);
      z.set(visit, 5 + visit % 2, 1);
    }
    SimpleMatrix g = SimpleMatrix.diag(cluster, cluster, cluster, cluster, effect, person, person);
    for (int a = 0; a < 4; a++) {
      for (int b = 0; b < 4; b++) {
        double kept =
            structure == Correlation.EXCH
                ? 1
                : structure == Correlation.NE ? CAC : Math.pow(CAC, Math.abs(a - b));
        g.set(a, b, a == b ? cluster : cluster * kept);
      }
    }
    return z.mult(g).mult(z.transpose());
  }

  private static double moment(TrueVarianceModel scatter, double[] predictor, int a, int b) {
    return a == b
        ? scatter.variance(predictor[a], treated(a))
        : scatter.covariance(
            predictor[a], treated(a), predictor[b], treated(b), a / 2 - b / 2, a % 2 == b % 2);
  }

  @ParameterizedTest
  @CsvSource({"exch", "ne", "dtd", "ctd"})
  void aContinuousOutcomeHasTheDenseCovariance(String name) {
    Correlation structure = Correlation.parse(name);
    Variation given =
        new Variation(structure, 0.2, 0.36, structure.hasProcess() ? CAC : 1, 2)
            .withCohort(0.25, 0);
    // The variance within a cluster-period is 4, so these are the variances that give those ICCs.
    SimpleMatrix v = dense(structure, 1, 1.25, 1).plus(SimpleMatrix.identity(VISITS).scale(3));
    TrueVarianceModel scatter = DataGeneratingModel.of(scenario(given).truth()).scatter();
    for (int k = 0; k < VISITS * VISITS; k++) {
      assertEquals(v.get(k), moment(scatter, new double[VISITS], k / VISITS, k % VISITS), 1e-12);
    }
  }

  /** The mean of a function of two normal variables, by the trapezoidal rule. */
  private static double integral(
      double first, double second, double shared, DoubleBinaryOperator function) {
    double slope = shared / Math.sqrt(first);
    double rest = Math.sqrt(Math.max(0, second - slope * slope));
    double sum = 0;
    for (double u = -8; u <= 8; u += 0.25) {
      for (double w = -8; w <= 8; w += 0.25) {
        sum +=
            Math.exp(-(u * u + w * w) / 2)
                * function.applyAsDouble(Math.sqrt(first) * u, slope * u + rest * w);
      }
    }
    return sum * 0.25 * 0.25 / (2 * Math.PI);
  }

  @ParameterizedTest
  @CsvSource({"true,ne", "true,dtd", "false,exch", "false,dtd"})
  void aConditionalOutcomeHasTheIntegratedMoments(boolean binary, String name) {
    Correlation structure = Correlation.parse(name);
    double none = Double.NaN;
    Variation given =
        new Variation(
            structure, none, none, structure.hasProcess() ? CAC : 1, 1, 0.5, 0.3, 0.4, none, 0);
    Endpoint endpoint = binary ? Endpoint.binary(0.2) : Endpoint.count(2, 1);
    TrueVarianceModel scatter =
        DataGeneratingModel.of(scenario(given).with(endpoint).truth()).scatter();
    SimpleMatrix v = dense(structure, 0.25, 0.09, 0.16);
    double[] predictor = IntStream.range(0, VISITS).mapToDouble(visit -> 0.2 * visit - 1).toArray();
    for (int k = 0; k < VISITS * VISITS; k += 3) {
      int a = k / VISITS;
      int b = k % VISITS;
      DoubleBinaryOperator first = (u, w) -> endpoint.link().mean(predictor[a] + u);
      DoubleBinaryOperator second = (u, w) -> endpoint.link().mean(predictor[b] + w);
      double mean = integral(v.get(a, a), v.get(b, b), v.get(k), first);
      double product =
          integral(
              v.get(a, a),
              v.get(b, b),
              v.get(k),
              (u, w) -> first.applyAsDouble(u, w) * second.applyAsDouble(u, w));
      double square = a != b ? product : binary ? mean : mean + product;
      assertEquals(mean, scatter.mean(predictor[a], treated(a)), 1e-8);
      assertEquals(
          square - mean * integral(v.get(a, a), v.get(b, b), v.get(k), second),
          moment(scatter, predictor, a, b),
          1e-7);
    }
  }

  @ParameterizedTest
  @CsvSource({"true,0.3", "false,0.5", "false,20"})
  void givenCorrelationsComeBack(boolean binary, double baseline) {
    Variation given = new Variation(Correlation.DTD, 0.05, 0.08, CAC, 1).withCohort(0.2, 0);
    TrueVarianceModel scatter =
        DataGeneratingModel.of(
                scenario(given)
                    .with(binary ? Endpoint.binary(baseline) : Endpoint.count(baseline, 3))
                    .truth())
            .scatter();
    assertArrayEquals(
        new double[] {0.05, 0.08, CAC, 0.2},
        new double[] {scatter.icc(false), scatter.icc(true), scatter.cac(false), scatter.iac()},
        1e-9);
  }

  @Test
  void aMarginalModelAimsAtTheContrastOfTheIntegratedRisks() {
    Endpoint endpoint = Endpoint.binary(0.2);
    DataGeneratingModel truth =
        DataGeneratingModel.of(
            scenario(Variation.ofSd(Correlation.EXCH, 1, 1, 0.5))
                .with(endpoint)
                .withEffect(Effect.CONSTANT, 0.7)
                .truth());
    double control = integral(1, 1, 0, (u, w) -> endpoint.meanAfter(u));
    double treated = integral(1.25, 1, 0, (u, w) -> endpoint.meanAfter(0.7 + u));
    Model gee = Model.of(Correlation.EXCH).withFamily(Family.BINOMIAL, Approach.GEE);
    assertEquals(
        Math.log(treated / (1 - treated) / control * (1 - control)),
        TrueEffects.of(truth, gee).get("effect"),
        1e-8);
    assertEquals(treated - control, new TrueAverageEffects(truth).overClusters(), 1e-8);
  }

  @Test
  void theRowsHoldTheCohortAndTheSubgroupsAsked() {
    Scenario scenario =
        scenario(Variation.of(Correlation.NE, 0.1, CAC).withCohort(0.3, 0.2))
            .withSubgroups(
                new Subgroups(List.of("a", "b"), List.of(0.25, 0.75), List.of(0.0, 2.0), false))
            .withEffect(Effect.EXPOSURE, 1, 2, 3)
            .withTrend(0, 10, 20, 30);
    DataGeneratingModel truth = DataGeneratingModel.of(scenario.truth());
    Rows rows = ScenarioRows.of(truth, Integer.MAX_VALUE).rows();
    assertEquals(3 * (8 + 4 * 2), rows.cohortSize());
    double[] predictor = truth.predictors(rows);
    for (int row = 0; row < rows.size(); row++) {
      int exposure = row / 10 % 4 - row / 40;
      assertEquals(
          10 * (row / 10 % 4) + (exposure > 0 ? exposure + 2 * rows.subgroup().values()[row] : 0),
          predictor[row],
          1e-12);
    }
    assertEquals(0.75, Arrays.stream(rows.subgroup().values()).average().orElseThrow(), 0.05);
    assertEquals(30 + 3 + 1.5, truth.cellMean(0, 4), 1e-12);
  }
}
