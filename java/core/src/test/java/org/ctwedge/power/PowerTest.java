package org.ctwedge.power;

import static org.ctwedge.support.Checks.close;
import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.fit.Components;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Variation;
import org.ctwedge.study.Analysis;
import org.ctwedge.support.Data;
import org.ctwedge.support.Dense;
import org.ctwedge.support.Published;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class PowerTest {
  private static final Scenario CTD =
      Scenario.of(
              Design.standard(8, 5), Sizes.of(6), new Variation(Correlation.CTD, 0.2, 0.3, 0.4, 2))
          .withEffect(Effect.CONSTANT, 1);

  private static Plan normal(Scenario scenario) {
    return Plan.of(scenario, Plan.of(scenario).analysis().with(Df.of(Double.POSITIVE_INFINITY)));
  }

  private static double power(Scenario scenario) {
    return Power.of(Plan.of(scenario)).main().power();
  }

  /** The values in the vignette of SteppedPower 0.3.4. */
  @Test
  void publishedValues() {
    Scenario first =
        Scenario.of(Design.standard(9, 4), Sizes.of(50), Variation.of(Correlation.EXCH, 0, 1))
            .withEffect(Effect.CONSTANT, 0.2);
    assertEquals(0.8074, Power.of(normal(first)).main().power(), 0.00005);
    double[][] window = Design.standard(8, 5).toMatrix();
    for (int i = 0; i < 8; i++) {
      int start = i / 2 + 1;
      double[] row = window[i];
      Arrays.setAll(row, j -> j < start - 2 || j > start + 1 ? Double.NaN : row[j]);
    }
    double icc = 0.36 / 4.36;
    Scenario second =
        Scenario.of(
                Design.of(window), Sizes.of(80), new Variation(Correlation.EXCH, icc, icc, 1, 2))
            .withEffect(Effect.CONSTANT, 0.5);
    assertEquals(0.8221, Power.of(normal(second)).main().power(), 0.00005);
  }

  @Test
  void husseyAndHughes() {
    for (int[] sequences : new int[][] {{6, 6, 6, 6}, {1, 4, 2}, {3, 0, 2, 5, 1}}) {
      double[][] x = Design.ofSequences(sequences, 0).toMatrix();
      double i = x.length;
      double t = x[0].length;
      double u = Arrays.stream(x).flatMapToDouble(Arrays::stream).sum();
      double v = Arrays.stream(x).mapToDouble(row -> Math.pow(Arrays.stream(row).sum(), 2)).sum();
      double w =
          IntStream.range(0, x[0].length)
              .mapToDouble(j -> Math.pow(Arrays.stream(x).mapToDouble(row -> row[j]).sum(), 2))
              .sum();
      double s2 = 1.0 / 40;
      double tau2 = 0.05 / 0.95;
      double variance =
          i
              * s2
              * (s2 + t * tau2)
              / ((i * u - w) * s2 + (u * u + i * t * u - t * w - i * v) * tau2);
      Scenario scenario =
          Scenario.of(Design.of(x), Sizes.of(40), Variation.of(Correlation.EXCH, 0.05, 1));
      close(Math.sqrt(variance), Power.of(Plan.of(scenario)).main().stdError(), 1e-12);
      assertEquals(0.05, power(scenario), 1e-12);
    }
  }

  private static Dense dense(Correlation structure, double icc, double iccTreated, double cac) {
    double[][] c = new double[4][240];
    Arrays.setAll(c[0], k -> k / 30);
    Arrays.setAll(c[1], k -> k % 30 / 6 + 1);
    Arrays.setAll(c[2], k -> (k % 30 + 0.5) / 6);
    Arrays.setAll(c[3], k -> c[1][k] > k / 60 + 1 ? 1 : 0);
    Data data = new Data(c[0], c[1], c[2], c[3], c[2], c[2], c[2]);
    double total = 4 / (1 - 0.2);
    double lasting = structure.decays() ? 0 : cac;
    double residual = total * (1 - icc);
    double response = residual * (iccTreated / (1 - iccTreated) - icc / (1 - icc));
    Components at =
        new Components(
            residual,
            total * icc * lasting,
            total * icc * (1 - lasting),
            cac,
            response,
            0,
            0,
            0,
            0,
            0);
    return new Dense(data, Dense.periodColumns(data).toArray(double[][]::new), structure, at);
  }

  @ParameterizedTest
  @EnumSource(names = {"NE", "DTD", "CTD"})
  void theVarianceEqualsTheDenseOne(Correlation structure) {
    Scenario scenario =
        Scenario.of(CTD.design(), CTD.sizes(), new Variation(structure, 0.2, 0.3, 0.4, 2));
    double expected = dense(structure, 0.2, 0.3, 0.4).variance(Vcov.MODEL).getEntry(1, 1);
    close(Math.sqrt(expected), Power.of(Plan.of(scenario)).main().stdError(), 1e-10);
  }

  @ParameterizedTest
  @EnumSource(names = {"EXCH", "NE", "DTD"})
  void aWrongModelGetsTheSandwichAtItsLimit(Correlation structure) {
    Scenario scenario =
        Scenario.of(CTD.design(), CTD.sizes(), new Variation(Correlation.CTD, 0.2, 0.2, 0.4, 2));
    Power power = Power.of(Plan.of(scenario, Analysis.of(Model.of(structure))));
    Dense truth = dense(Correlation.CTD, 0.2, 0.2, 0.4);
    double icc = power.workingIcc();
    double cac = power.workingCac();
    Dense working = dense(structure, icc, icc, cac);
    close(Math.sqrt(working.varianceUnder(truth).getEntry(1, 1)), power.main().stdError(), 1e-10);
    assertTrue(power.main().efficiency() < 1);
    // At the limit no small change in either parameter brings the working model closer to the
    // truth.
    for (double step : new double[] {-0.02, 0.02}) {
      assertTrue(
          dense(structure, icc + step, icc + step, cac).divergenceFrom(truth)
              > working.divergenceFrom(truth));
      assertTrue(
          cac == 1
              || dense(structure, icc, icc, cac + step).divergenceFrom(truth)
                  > working.divergenceFrom(truth));
    }
  }

  @Test
  void aTransitionIsEmptyHoweverItIsGiven() {
    Design gaps = Design.ofSequences(new int[] {2, 2, 2}, 1);
    double[][] asControl =
        Arrays.stream(gaps.toMatrix())
            .map(row -> Arrays.stream(row).map(z -> z == 1 ? 1 : 0).toArray())
            .toArray(double[][]::new);
    int[][] sizes =
        Arrays.stream(gaps.toMatrix())
            .map(row -> Arrays.stream(row).mapToInt(z -> Double.isNaN(z) ? 0 : 6).toArray())
            .toArray(int[][]::new);
    double missing = power(CTD.with(gaps, CTD.sizes()));
    assertEquals(missing, power(CTD.with(Design.of(asControl), Sizes.ofMatrix(sizes))), 1e-14);
    assertTrue(power(CTD.with(Design.of(asControl), CTD.sizes())) > missing + 0.02);
  }

  @Test
  void aDesignThatCannotEstimateTheEffectGetsAnError() {
    refused(
        () -> power(CTD.with(Design.ofSequences(new int[] {0, 8}, 0), CTD.sizes())),
        "switch together");
    refused(() -> power(CTD.with(Design.of(new double[4][3]), CTD.sizes())), "Nobody is treated");
  }

  @Test
  void sampleSizesAreTheLeastThatReachTheTarget() {
    for (Scenario scenario :
        List.of(
            CTD,
            Scenario.of(CTD.design(), CTD.sizes(), Variation.of(Correlation.NE, 0.05, 0.8))
                .withEffect(Effect.CONSTANT, 0.4))) {
      Scenario more =
          SampleSize.solve(Plan.of(scenario), SampleSize.Unknown.CLUSTERS, 0.8)
              .power()
              .plan()
              .scenario();
      assertTrue(
          power(more) >= 0.8
              && power(Scaling.toClusters(scenario, more.design().clusters() - 4)) < 0.8);
      Scenario larger =
          SampleSize.solve(Plan.of(scenario), SampleSize.Unknown.SIZE, 0.55)
              .power()
              .plan()
              .scenario();
      assertTrue(
          power(larger) >= 0.55
              && power(Scaling.toSize(scenario, larger.sizes().largest() - 1)) < 0.55);
      double effect =
          SampleSize.solve(Plan.of(scenario), SampleSize.Unknown.EFFECT, 0.9)
              .power()
              .main()
              .effect();
      assertEquals(0.9, power(scenario.withEffect(Effect.CONSTANT, effect)), 1e-9);
    }
  }

  @Test
  void anUnreachableTargetGivesTheCeiling() {
    Design parallel = Design.of(new double[][] {{0}, {0}, {0}, {1}, {1}, {1}});
    Scenario scenario =
        Scenario.of(parallel, Sizes.of(10), Variation.of(Correlation.EXCH, 0.2, 1))
            .withEffect(Effect.CONSTANT, 0.5);
    SampleSize size = SampleSize.solve(normal(scenario), SampleSize.Unknown.SIZE, 0.8);
    assertEquals(false, size.reached());
    close(Math.sqrt(0.25 * 2 / 3), size.power().main().stdError(), 1e-5);
    noted(size.notes(), "ceiling is 23.2%");
    assertEquals(false, SampleSize.solve(Plan.of(CTD), SampleSize.Unknown.SIZE, 0.99).reached());
  }

  @Test
  void informationIsTheVarianceWithoutACell() {
    Numbers content = (Numbers) Information.of(Plan.of(CTD)).column("information");
    for (int cell : new int[] {0, 7, 23, 39}) {
      double[][] matrix = CTD.design().toMatrix();
      matrix[cell / 5][cell % 5] = Double.NaN;
      double ratio =
          Power.of(Plan.of(CTD.with(Design.of(matrix), CTD.sizes()))).main().stdError()
              / Power.of(Plan.of(CTD)).main().stdError();
      close(ratio * ratio, content.get(cell), 1e-10);
    }
  }

  @Test
  void translationEqualsAveragingTheProcess() {
    int steps = 2000;
    double[] lag = new double[3];
    for (int a = 0; a < steps; a++) {
      for (int b = 0; b < 3 * steps; b++) {
        lag[b / steps] += Math.pow(0.3, 2.0 * Math.abs(a - b) / steps) / steps / steps;
      }
    }
    Translation ctd = new Translation(Correlation.CTD, 0.1, 0.3);
    Translation dtd = ctd.to(Correlation.DTD, 2, 0, 0);
    close(0.1 * lag[0], dtd.icc(), 1e-5);
    close(lag[1] / lag[0], dtd.cac(), 1e-5);
    Translation ne = ctd.to(Correlation.NE, 2, 0, 3);
    close((2 * lag[1] + lag[2]) / 3 / lag[0], ne.cac(), 1e-5);
    close(
        0.1 * (3 * lag[0] + 4 * lag[1] + 2 * lag[2]) / 9,
        ctd.to(Correlation.EXCH, 2, 0, 3).icc(),
        1e-5);
    for (Translation discrete : List.of(dtd, ne)) {
      close(0.3, discrete.to(Correlation.CTD, 0.5, 3, 0).cac(), 1e-9);
      close(0.1, discrete.to(Correlation.CTD, 0.5, 3, 0).icc(), 1e-9);
    }
    refused(
        () -> new Translation(Correlation.DTD, 0.1, 0).to(Correlation.CTD, 1, 0, 0),
        "No continuous-time decay");
  }

  @Test
  void aFitPlansItsOwnStandardError() {
    Fit fit = Fit.of(Published.summaries(), Model.of(Correlation.DTD));
    Power.Row row = Power.of(Plan.of(NextTrial.from(fit).scenario())).main();
    close(0.439237, row.stdError(), 1e-4);
    close(1.879551, row.effect(), 1e-4);
  }
}
