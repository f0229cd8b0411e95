package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Family;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Dense;
import org.ctwedge.support.Sample;
import org.ctwedge.support.Textbook;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every family, approach and structure, with and without a cohort, against dense matrices. */
class DenseFamiliesTest {
  static Stream<Arguments> cases() {
    List<Arguments> cases = new ArrayList<>();
    for (Model structure : Checks.covarianceModels().toList()) {
      for (Family family : List.of(Family.GAUSSIAN, Family.BINOMIAL, Family.POISSON)) {
        // Cohorts, covariates and the random effect take turns, which covers each pair of them.
        int k = cases.size();
        cases.add(
            Arguments.of(
                structure, family, family == Family.GAUSSIAN || k / 3 % 2 == k % 2, k % 4 < 2));
      }
    }
    return cases.stream();
  }

  private static Sample sample(Family family, boolean cohort) {
    return Sample.draw(
        5, Data.draw(11, 7, 4, 6, 0.25, 0.5, Quirk.values()), family, cohort ? 8 : 0);
  }

  private static Trial trial(Sample sample, boolean covariate) {
    return (covariate
            ? sample.builder().covariate(Numbers.of("age", sample.data().age()))
            : sample.builder())
        .build();
  }

  private static void sameVariances(Dense dense, Fit fit, Vcov... vcovs) {
    for (Vcov vcov : vcovs) {
      RealMatrix expected = dense.variance(vcov);
      double[][] actual = Inference.of(fit).covariance(vcov);
      for (int k = 0; k < actual.length; k++) {
        assertArrayEquals(expected.getRow(k), actual[k], 1e-6, vcov.toString());
      }
    }
  }

  @ParameterizedTest
  @MethodSource("cases")
  void geeSolvesItsEquationsAtTheRemlCorrelation(
      Model structure, Family family, boolean cohort, boolean covariate) {
    Sample sample = sample(family, cohort);
    Fit fit = Fit.of(trial(sample, covariate), structure.withFamily(family, Approach.GEE));
    Textbook book = sample.textbook(fit);
    FittedModel inside = FittedModel.of(fit);
    // The working model is that of the last step, which must be next to nothing.
    double[] from = fit.coefficients();
    if (family != Family.GAUSSIAN) {
      Arrays.setAll(
          from, k -> Vectors.dot(inside.problem().coefficient(k), inside.problem().offset()));
    }
    assertArrayEquals(from, fit.coefficients(), 2e-6);
    Dense dense =
        new Dense(book.clusters.stream().map(cluster -> book.standardised(cluster, from)).toList());
    assertArrayEquals(
        fit.coefficients(),
        new ArrayRealVector(from).add(new ArrayRealVector(dense.beta())).toArray(),
        1e-9);
    sameVariances(dense, fit, Vcov.closedForms());
    assertEquals(dense.deviance(true), inside.deviance(), 1e-8);
  }

  @ParameterizedTest
  @MethodSource("cases")
  void mixedModelsHaveTheLaplaceLikelihoodAndItsScores(
      Model structure, Family family, boolean cohort, boolean covariate) {
    if (family == Family.GAUSSIAN) {
      linear(structure, covariate);
      return;
    }
    Sample sample = sample(family, cohort);
    Trial trial = trial(sample, covariate);
    Fit fit = Fit.of(trial, structure.withFamily(family, Approach.MIXED));
    Textbook book = sample.textbook(fit);
    double[] beta = fit.coefficients();
    double[] random = fit.linearPredictor(true);
    double[] fixed = fit.linearPredictor(false);
    double deviance = 0;
    RealMatrix scores = MatrixUtils.createRealMatrix(beta.length, book.clusters.size());
    for (int i = 0; i < book.clusters.size(); i++) {
      Textbook.Cluster cluster = book.clusters.get(i);
      double[] mode = new double[cluster.rows().length];
      deviance += book.laplace(cluster, beta, mode);
      assertArrayEquals(
          mode,
          Arrays.stream(cluster.rows()).mapToDouble(row -> random[row] - fixed[row]).toArray(),
          1e-7);
      for (int k = 0; k < beta.length; k++) {
        for (int side = -1; side < 2; side += 2) {
          double[] moved = beta.clone();
          moved[k] += side * 1e-5;
          scores.addToEntry(k, i, -side * book.laplace(cluster, moved, mode) / 4e-5);
        }
      }
    }
    assertEquals(deviance, fit.deviance(), 1e-7);
    RealMatrix bread =
        new Dense(book.clusters.stream().map(cluster -> book.working(cluster, beta)).toList())
            .variance(Vcov.MODEL);
    RealMatrix d = bread.multiply(scores);
    for (int k = 0; k < beta.length; k++) {
      assertEquals(0, Arrays.stream(d.getRow(k)).sum(), 1e-5);
      assertArrayEquals(bread.getRow(k), Inference.of(fit).covariance(Vcov.MODEL)[k], 1e-6);
      assertArrayEquals(
          d.multiply(d.transpose()).getRow(k), Inference.of(fit).covariance(Vcov.CR0)[k], 1e-5);
    }
    restricted(sample, Fit.of(trial, fit.model().with(Method.REML)));
  }

  /** Neighbouring clusters of a closed cohort differ only in y, and share their work. */
  @ParameterizedTest
  @MethodSource("org.ctwedge.support.Checks#covarianceModels")
  void aClosedCohortHasTheDenseDeviance(Model model) {
    Data source = Data.draw(3, 6, 3, 6, 0.3, 0.5);
    Data data =
        source
            .withTreatment(
                row -> source.period()[row] > Math.ceil(source.cluster()[row] / 3) ? 1 : 0)
            .withTime(row -> source.period()[row] - 0.5);
    Sample sample = Sample.draw(1, data, Family.GAUSSIAN, 6);
    Fit fit = Fit.of(sample.builder().build(), model);
    Textbook book = sample.textbook(fit);
    Dense dense =
        new Dense(
            book.clusters.stream()
                .map(cluster -> book.standardised(cluster, fit.coefficients()))
                .toList());
    assertArrayEquals(new double[4], dense.beta(), 1e-9);
    assertEquals(dense.deviance(true), fit.deviance(), 1e-8);
  }

  private static void restricted(Sample sample, Fit fit) {
    Textbook book = sample.textbook(fit);
    double[] beta = fit.coefficients();
    Dense dense =
        new Dense(book.clusters.stream().map(cluster -> book.working(cluster, beta)).toList());
    assertArrayEquals(new double[beta.length], dense.beta(), 1e-7);
    sameVariances(dense, fit, Vcov.closedForms());
    double deviance =
        book.clusters.stream()
            .mapToDouble(cluster -> book.laplace(cluster, beta, new double[cluster.rows().length]))
            .sum();
    assertEquals(
        deviance
            - Math.log(
                new LUDecomposition(dense.variance(Vcov.MODEL).scalarMultiply(2 * Math.PI), 0)
                    .getDeterminant()),
        fit.deviance(),
        1e-6);
  }

  private static void linear(Model model, boolean covariate) {
    Sample sample = sample(Family.GAUSSIAN, true);
    Fit fit = Fit.of(trial(sample, covariate), model);
    Textbook book = sample.textbook(fit);
    double[] residuals = fit.residuals(true);
    for (Textbook.Cluster cluster : book.clusters) {
      RealMatrix[] own = book.standardised(cluster, fit.coefficients());
      double[] expected =
          new LUDecomposition(own[1])
              .getSolver()
              .solve(own[2])
              .scalarMultiply(fit.components().residual())
              .getColumn(0);
      assertArrayEquals(
          expected,
          Arrays.stream(cluster.rows()).mapToDouble(row -> residuals[row]).toArray(),
          1e-9);
    }
    assertEquals(
        new Dense(
                book.clusters.stream()
                    .map(cluster -> book.standardised(cluster, fit.coefficients()))
                    .toList())
            .deviance(true),
        fit.deviance(),
        1e-8);
  }
}
