package org.ctwedge.fit;

import static org.ctwedge.support.Checks.close;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import org.apache.commons.math3.linear.RealMatrix;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Dense;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class DenseFormulaTest {
  @ParameterizedTest
  @MethodSource("org.ctwedge.support.Checks#covarianceModels")
  void fitsOfUntidyTrialsEqualTheTextbook(Model model) {
    for (Method method : List.of(Method.REML, Method.ML)) {
      Data data = Data.usual(method == Method.ML ? 1 : 2, Quirk.values());
      List<double[]> columns = Dense.periodColumns(data);
      columns.addAll(
          List.of(
              data.age(),
              data.column(row -> data.site()[row] == 1 ? 1 : 0),
              data.column(row -> data.site()[row] == 2 ? 1 : 0)));
      compare(data, columns, Fit.of(data.adjusted(), model.with(method)));
    }
  }

  @ParameterizedTest
  @EnumSource(Correlation.class)
  void trendsWithinPeriodsEqualTheTextbook(Correlation structure) {
    Data data = Data.usual(3, Quirk.UNBALANCED, Quirk.MID_PERIOD);
    List<double[]> slopes = Dense.periodColumns(data);
    List<double[]> bins = Dense.periodColumns(data).subList(0, 2);
    for (int period = 1; period <= 5; period++) {
      int j = period;
      slopes.add(
          1 + j, data.column(row -> data.period()[row] == j ? data.time()[row] - j + 0.5 : 0));
      if (j > 1) {
        bins.add(data.column(row -> data.period()[row] == j ? 1 : 0));
      }
      bins.add(data.column(row -> data.period()[row] == j && data.time()[row] > j - 0.5 ? 1 : 0));
    }
    compare(
        data, slopes, Fit.of(data.trial(), Model.of(structure).with(Trend.parse("period+linear"))));
    compare(
        data, bins, Fit.of(data.trial(), Model.of(structure).with(Trend.parse("period+bins2"))));
  }

  /** Twenty columns or more take the filter's sparse path, and balanced clusters are pooled. */
  @ParameterizedTest
  @MethodSource("org.ctwedge.support.Checks#covarianceModels")
  void trialsOfManyPeriodsEqualTheTextbook(Model model) {
    for (Quirk quirk : List.of(Quirk.RANDOM_EFFECT, Quirk.MID_PERIOD, Quirk.UNBALANCED)) {
      Data drawn = Data.draw(6, 6, 19, 2, 0.3, 0.8, quirk);
      double shift = quirk == Quirk.MID_PERIOD ? 0.4 : 0;
      Data data =
          drawn.withTreatment(
              row -> drawn.time()[row] > 5 * Math.ceil(drawn.cluster()[row] / 2) + shift ? 1 : 0);
      compare(data, Dense.periodColumns(data), Fit.of(data.trial(), model));
    }
  }

  private static void compare(Data data, List<double[]> columns, Fit fit) {
    Dense dense =
        new Dense(
            data, columns.toArray(double[][]::new), fit.model().correlation(), fit.components());
    assertEquals(dense.deviance(fit.model().method() == Method.REML), fit.deviance(), 1e-8);
    assertArrayEquals(dense.beta(), fit.coefficients(), 1e-9);
    assertArrayEquals(dense.residuals(0), fit.residuals(false), 1e-9);
    assertArrayEquals(dense.residuals(fit.components().residual()), fit.residuals(true), 1e-9);
    for (Vcov vcov : Vcov.closedForms()) {
      RealMatrix expected = dense.variance(vcov);
      double[][] actual = Inference.of(fit).covariance(vcov);
      for (int k = 0; k < actual.length; k++) {
        assertArrayEquals(expected.getRow(k), actual[k], 1e-8, vcov.toString());
      }
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 1e-9, 0.01, 0.7, 5, 30, 100})
  void theObjectiveIsRightAwayFromTheOptimum(double lambda) {
    Data data = Data.draw(4, 4, 3, 40, 0.1, 0.5, Quirk.UNBALANCED);
    for (Correlation structure : List.of(Correlation.DTD, Correlation.CTD)) {
      Model model = Model.of(structure).with(RandomIntervention.INDEPENDENT);
      LeastSquaresProblem problem =
          FittedModel.of(Fit.of(data.trial(), model)).optimum().solution().problem();
      for (double theta : new double[] {0.001, 1, 5000}) {
        LeastSquaresSolution at =
            new ProfiledDeviance(problem, Method.REML)
                .solve(new Covariance(theta, lambda, 0, 0, 0.3));
        double residual = at.variance() * problem.outcomeScale() * problem.outcomeScale();
        Components components =
            new Components(
                residual, 0, theta * residual, Math.exp(-lambda), 0.09 * residual, 0, 0, 0, 0, 0);
        Dense dense =
            new Dense(
                data, Dense.periodColumns(data).toArray(double[][]::new), structure, components);
        close(dense.deviance(true), at.deviance() + problem.devianceShift(true), 1e-10);
      }
    }
  }
}
