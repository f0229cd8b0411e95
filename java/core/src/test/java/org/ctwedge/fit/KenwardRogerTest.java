package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.variance.KenwardRoger;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Sample;
import org.ctwedge.support.Textbook;
import org.ctwedge.table.Numbers;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Against the formulas with a row and a column for each participant. R's tests have pbkrtest. */
class KenwardRogerTest {
  private static final Data DATA = Data.draw(11, 6, 4, 4, 0.4, 0.5, Quirk.values());

  @FunctionalInterface
  private interface Entry {
    double at(int a, int b);
  }

  @ParameterizedTest
  @MethodSource("org.ctwedge.support.Checks#covarianceModels")
  void everyStructureEqualsDenseMatrices(Model model) {
    compare(Sample.draw(5, DATA, Family.GAUSSIAN, 0), model, true);
    compare(Sample.draw(5, DATA, Family.GAUSSIAN, 6), model, true);
  }

  /** Without covariates, rows and whole participants are joined before the fit. */
  @Test
  void aBinaryModelUsesItsWorkingWeights() {
    Data data = Data.draw(3, 6, 4, 10, 0.4, 0.5);
    for (int people : new int[] {0, 10}) {
      Model model = Model.of(Correlation.DTD).withFamily(Family.BINOMIAL, Approach.MIXED);
      compare(Sample.draw(5, data, Family.BINOMIAL, people), model, false);
    }
  }

  @Test
  void heldCorrelationsAreNotEstimated() {
    Sample sample = Sample.draw(5, DATA, Family.GAUSSIAN, 0);
    for (Correlation structure : List.of(Correlation.NE, Correlation.DTD, Correlation.CTD)) {
      for (Map<String, Double> held : List.of(Map.of("cac", 0.6), Map.of("icc", 0.2, "cac", 0.6))) {
        compare(sample, Model.of(structure).withFixed(new Fixed(held)), true);
      }
    }
    compare(sample, Model.of(Correlation.DTD).withFixed(new Fixed(Map.of("icc", 0.2))), true);
  }

  private static void compare(Sample sample, Model model, boolean adjusted) {
    Data data = sample.data();
    Fit fit =
        Fit.of(
            (adjusted
                    ? sample.builder().covariate(Numbers.of("age", data.age()))
                    : sample.builder())
                .build(),
            model);
    Textbook book = sample.textbook(fit);
    int p = fit.coefficients().length;
    SimpleMatrix x = new SimpleMatrix(data.size(), p);
    SimpleMatrix v = new SimpleMatrix(data.size(), data.size());
    for (Textbook.Cluster cluster : book.clusters) {
      int[] rows = cluster.rows();
      double[] mode = new double[rows.length];
      if (!model.family().continuous()) {
        book.laplace(cluster, fit.coefficients(), mode);
      }
      double[] predictor = cluster.x().operate(fit.coefficients());
      for (int a = 0; a < rows.length; a++) {
        x.setRow(rows[a], 0, cluster.x().getRow(a));
        double noise =
            model.family().continuous()
                ? fit.components().residual()
                : 1 / model.family().variance(model.link().mean(predictor[a] + mode[a]));
        for (int b = 0; b < rows.length; b++) {
          v.set(rows[a], rows[b], cluster.g().getEntry(a, b) + (a == b ? noise : 0));
        }
      }
    }
    double[] expected = dense(x, v, derivatives(sample, fit, v));
    FittedModel inside = FittedModel.of(fit);
    KenwardRoger ours =
        new KenwardRoger(inside.working(), inside.optimum().derivatives(inside.structure()));
    double[] effect = inside.term(null).contrast();
    Checks.close(expected[0], ours.stdError(effect), 1e-6);
    Checks.close(expected[1], ours.reference(effect).df(), 1e-5);
    assertEquals(
        ours.stdError(effect), Math.sqrt(ours.matrix(new double[][] {effect})[0][0]), 1e-12);
  }

  /** Any matrices with the same span as the derivatives of the covariance will do. */
  private static List<SimpleMatrix> derivatives(Sample sample, Fit fit, SimpleMatrix v) {
    Data data = sample.data();
    Model model = fit.model();
    Correlation structure = model.correlation();
    double[] clock = structure.continuous() ? data.time() : data.period();
    double[] z = data.trt();
    double r =
        !structure.decays() ? 0 : fit.components().process() > 0 ? fit.components().decay() : 1;
    Entry gap = (a, b) -> Math.abs(clock[a] - clock[b]);
    List<Entry> entries = new ArrayList<>();
    if (model.fixed().any()) {
      entries.add(v::get);
      if (!model.fixed().has("icc")) {
        entries.add((a, b) -> a == b ? 1 : 0);
      }
    } else {
      if (model.family().continuous()) {
        entries.add((a, b) -> a == b ? 1 : 0);
      }
      if (structure.hasProcess()) {
        entries.add((a, b) -> Math.pow(r, gap.at(a, b)));
      }
      if (structure.hasIntercept()) {
        entries.add((a, b) -> 1);
      }
    }
    if (structure.decays() && fit.components().process() > 0 && !model.fixed().has("cac")) {
      entries.add((a, b) -> gap.at(a, b) == 0 ? 0 : gap.at(a, b) * Math.pow(r, gap.at(a, b) - 1));
    }
    if (model.randomIntervention() != RandomIntervention.NONE) {
      entries.add((a, b) -> z[a] * z[b]);
    }
    if (model.randomIntervention() == RandomIntervention.CORRELATED) {
      entries.add((a, b) -> z[a] + z[b]);
    }
    if (sample.person() != null) {
      entries.add((a, b) -> sample.person()[a] == sample.person()[b] ? 1 : 0);
    }
    return entries.stream().map(entry -> withinClusters(data, entry)).toList();
  }

  private static SimpleMatrix withinClusters(Data data, Entry entry) {
    SimpleMatrix matrix = new SimpleMatrix(data.size(), data.size());
    for (int a = 0; a < data.size(); a++) {
      for (int b = 0; b < data.size(); b++) {
        matrix.set(a, b, data.cluster()[a] == data.cluster()[b] ? entry.at(a, b) : 0);
      }
    }
    return matrix;
  }

  /** The effect's standard error and degrees of freedom, through REML's projection R. */
  private static double[] dense(SimpleMatrix x, SimpleMatrix v, List<SimpleMatrix> derivatives) {
    SimpleMatrix inverse = v.invert();
    SimpleMatrix phi = x.transpose().mult(inverse).mult(x).invert();
    SimpleMatrix estimator = inverse.mult(x).mult(phi);
    SimpleMatrix projection = inverse.minus(estimator.mult(x.transpose().mult(inverse)));
    SimpleMatrix weights = estimator.getColumn(1);
    List<SimpleMatrix> projected = derivatives.stream().map(projection::mult).toList();
    int d = derivatives.size();
    SimpleMatrix information = new SimpleMatrix(d, d);
    SimpleMatrix moved = new SimpleMatrix(v.getNumRows(), d);
    for (int i = 0; i < d; i++) {
      moved.setColumn(i, derivatives.get(i).mult(weights));
      for (int j = 0; j < d; j++) {
        information.set(
            i, j, projected.get(i).elementMult(projected.get(j).transpose()).elementSum() / 2);
      }
    }
    SimpleMatrix w = information.invert();
    SimpleMatrix gradient = moved.transpose().mult(weights);
    double added = 2 * w.mult(moved.transpose().mult(projection).mult(moved)).trace();
    double plain = phi.get(1, 1);
    return new double[] {
      Math.sqrt(plain + added), 2 * plain * plain / gradient.dot(w.mult(gradient))
    };
  }
}
