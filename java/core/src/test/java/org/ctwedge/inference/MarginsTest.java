package org.ctwedge.inference;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.noted;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Sample;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Standardised means and predictions, against sums over the rows. */
class MarginsTest {
  private static final Data SOURCE =
      Data.draw(3, 10, 5, 10, 0.3, 0.6, Quirk.UNBALANCED, Quirk.RANDOM_EFFECT);

  static Stream<Model> models() {
    Model base = Model.of(Correlation.NE).with(RandomIntervention.INDEPENDENT);
    return Stream.of(Family.GAUSSIAN, Family.BINOMIAL, Family.POISSON)
        .flatMap(family -> Stream.of(Approach.values()).map(how -> base.withFamily(family, how)));
  }

  /** The mean with everybody under one condition, by a plain sum over a normal grid. */
  private static double standardised(Fit fit, Sample sample, double[] beta, int treated) {
    Components at = fit.components();
    double sd =
        fit.model().conditional()
            ? Math.sqrt(at.cluster() + at.process() + treated * at.intervention())
            : 0;
    List<Column> x = fit.modelMatrix().columns();
    double sum = 0;
    for (int row = 0; row < SOURCE.size(); row++) {
      double eta = sample.offset()[row];
      for (int k = 0; k < beta.length; k++) {
        eta += beta[k] * (k == 1 ? treated : ((Numbers) x.get(k)).get(row));
      }
      for (int z = -40; z <= 40; z++) {
        sum +=
            0.25
                * Math.exp(-z * z / 32.0)
                / Math.sqrt(2 * Math.PI)
                * fit.model().link().mean(eta + sd * z / 4);
      }
    }
    return sum / Arrays.stream(sample.offset()).map(Math::exp).sum();
  }

  @ParameterizedTest
  @MethodSource("models")
  void marginsAreMeansOverTheRowsWithErrorsByTheDeltaMethod(Model model) {
    Sample sample =
        Sample.draw(1, SOURCE.withOutcome(row -> SOURCE.y()[row] + 0.5), model.family(), 0);
    Fit fit = Fit.of(sample.builder().covariate(Numbers.of("age", SOURCE.age())).build(), model);
    double[] beta = fit.coefficients();
    Function<double[], double[]> all =
        at -> {
          double control = standardised(fit, sample, at, 0);
          double treated = standardised(fit, sample, at, 1);
          return new double[] {control, treated, treated - control, treated / control};
        };
    RealMatrix gradient = MatrixUtils.createRealMatrix(4, beta.length);
    for (int k = 0; k < beta.length; k++) {
      for (int side = -1; side < 2; side += 2) {
        double[] moved = beta.clone();
        moved[k] += side * 1e-6;
        gradient.setColumnVector(
            k,
            gradient
                .getColumnVector(k)
                .add(MatrixUtils.createRealVector(all.apply(moved)).mapMultiply(side / 2e-6)));
      }
    }
    RealMatrix variance =
        gradient
            .multiply(MatrixUtils.createRealMatrix(Inference.of(fit).covariance(Vcov.CR3)))
            .multiply(gradient.transpose());
    List<Estimate> rows = Inference.of(fit).margins().rows();
    double[] expected = all.apply(beta);
    for (int k = 0; k < 4; k++) {
      close(expected[k], rows.get(k).estimate(), 1e-9);
      close(Math.sqrt(variance.getEntry(k, k)), rows.get(k).stdError(), 1e-6);
    }
    assertTrue(Double.isNaN(rows.get(0).pValue()));
    assertEquals(
        rows.get(3).pValue() < 0.05, rows.get(3).confLow() > 1 || rows.get(3).confHigh() < 1);
  }

  @ParameterizedTest
  @MethodSource("models")
  void predictionsForTheTrialsOwnRowsAreItsFittedValues(Model base) {
    Sample sample = Sample.draw(1, SOURCE, base.family(), 12);
    for (Model model :
        List.of(
            base.with(Trend.parse("spline3")).withEffect("exposure-spline2"),
            base.with(Correlation.DTD).with(Trend.parse("poly2")))) {
      Supplier<TrialBuilder> columns =
          () ->
              sample
                  .builder()
                  .covariate(Numbers.of("age", SOURCE.age()))
                  .by(Numbers.of("site", SOURCE.site()));
      Fit fit = Fit.of(columns.get().build(), model);
      Prediction prediction = Prediction.of(fit, fit.trial().place(columns.get()));
      for (boolean conditional : new boolean[] {false, true}) {
        assertArrayEquals(
            fit.fitted(conditional),
            ((Numbers) prediction.table(Vcov.CR3, conditional, true).column("fit")).toArray(),
            1e-8);
      }
    }
  }

  @Test
  void aPeriodWithNoEventsAddsZerosToTheRisksAndHasNoPrediction() {
    Data binary = Sample.draw(1, SOURCE, Family.BINOMIAL, 0).data();
    Data data = binary.withOutcome(row -> binary.period()[row] == 1 ? 0 : binary.y()[row]);
    Data rest = data.where(row -> data.period()[row] > 1);
    Model model = Model.of(Correlation.EXCH).withFamily(Family.BINOMIAL, Approach.GEE);
    Fit fit = Fit.of(data.trial(), model);
    close(
        Inference.of(Fit.of(rest.trial(), model)).margins().get("treated").estimate()
            * rest.size()
            / data.size(),
        Inference.of(fit).margins().get("treated").estimate(),
        1e-7);
    Prediction prediction = Prediction.of(fit, fit.trial().place(data.builder()));
    Column values = prediction.table(null, false, true).column("fit");
    assertTrue(
        IntStream.range(0, data.size())
            .allMatch(row -> values.missing(row) == (data.period()[row] == 1)));
    noted(prediction.notes(), "no prediction");
  }
}
