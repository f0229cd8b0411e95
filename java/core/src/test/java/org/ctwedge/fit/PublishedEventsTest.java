package org.ctwedge.fit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.support.Published;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;

/**
 * Three real trials with binary outcomes, against reference fits from dense matrices, glmmTMB, lme4
 * and clubSandwich.
 */
class PublishedEventsTest {
  private static Table shared(String path) {
    Path file = Published.ROOT.resolve("../shared/" + path);
    assumeTrue(Files.exists(file), "The reference file is not at " + file);
    Table table = Published.read(file);
    return new Table(
        table.columns().stream()
            .<Column>map(
                column ->
                    Labels.of(
                        column.name().replace("\"", ""),
                        IntStream.range(0, column.size())
                            .mapToObj(row -> column.text(row).replace("\"", ""))
                            .toArray(String[]::new)))
            .toList());
  }

  private static void agrees(
      Fit fit, double estimate, double model, double cr0, double cr3, double deviance) {
    List<Estimate> rows = Inference.of(fit).effects(Vcov.MODEL, Vcov.CR0, Vcov.CR3).rows();
    double[] expected = {estimate, model, cr0, cr3, deviance};
    double[] actual = {
      rows.get(0).estimate(),
      rows.get(0).stdError(),
      rows.get(1).stdError(),
      rows.get(2).stdError(),
      fit.hasLikelihood() ? fit.deviance() : Double.NaN
    };
    for (int k = 0; k < expected.length; k++) {
      if (!Double.isNaN(expected[k])) {
        assertEquals(expected[k], actual[k], 1e-4, "Figure " + k + " of " + fit.model());
      }
    }
  }

  @Test
  void allReferenceFitsOfTheDisinvestmentTrialAgree() {
    Table fits = shared("published/disinvestment-events.csv");
    Table data = shared("data/disinvestment-events.csv");
    assertEquals(33, fits.rows());
    for (int k = 0; k < fits.rows(); k++) {
      int row = k;
      Function<String, String> text = name -> fits.column(name).text(row);
      ToDoubleFunction<String> number =
          name -> text.apply(name).isEmpty() ? Double.NaN : Double.parseDouble(text.apply(name));
      Model model =
          Model.of(Correlation.parse(text.apply("correlation")))
              .withFamily(
                  Family.parse(text.apply("family")),
                  Link.parse(text.apply("link")),
                  Approach.parse(text.apply("approach")))
              .with(Method.parse(text.apply("method")));
      TrialBuilder builder =
          Trial.builder()
              .cluster(data.column("ward"))
              .period(data.column("period"))
              .treatment(data.column("trt"))
              .outcome(Published.numbers(data, text.apply("outcome")));
      Numbers n = Published.numbers(data, "n");
      Fit fit =
          Fit.of(
              (model.family() == Family.POISSON ? builder.exposure(n) : builder.trials(n)).build(),
              model);
      agrees(
          fit,
          number.applyAsDouble("estimate"),
          number.applyAsDouble("se_model"),
          number.applyAsDouble("se_cr0"),
          number.applyAsDouble("se_cr3"),
          number.applyAsDouble("deviance"));
    }
  }

  @Test
  void heartHealthAgrees() {
    Table data = shared("data/heart-health.csv");
    Trial trial =
        Trial.builder()
            .cluster(data.column("site_id"))
            .period(data.column("quarter"))
            .treatment(
                Numbers.of(
                    "trt",
                    Arrays.stream(Published.numbers(data, "phase").toArray())
                        .map(phase -> phase > 0 ? 1 : 0)
                        .toArray()))
            .covariate(
                Numbers.of(
                    "early",
                    Arrays.stream(Published.numbers(data, "cohort").toArray())
                        .map(cohort -> cohort < 4 ? 1 : 0)
                        .toArray()))
            .outcome(Published.numbers(data, "smoking_screened_num"))
            .trials(Published.numbers(data, "smoking_screened_denom"))
            .build();
    double none = Double.NaN;
    Model gee = Model.of(Correlation.NE).withFamily(Family.BINOMIAL, Approach.GEE);
    agrees(
        Fit.of(trial, gee.withFixed(Fixed.of(0.4699155, 0.3914478 / 0.4699155))),
        0.236335,
        none,
        0.071638,
        0.072427,
        none);
    agrees(Fit.of(trial, gee), 0.236364, none, none, none, none);
    agrees(Fit.of(trial, gee.with(Correlation.DTD)), 0.063367, none, none, none, none);
    Fit mixed = Fit.of(trial, gee.withFamily(Family.BINOMIAL, Approach.MIXED).with(Method.REML));
    agrees(mixed, 0.514168, none, none, none, none);
    // The reference has three decimals.
    assertEquals(27357.561, mixed.deviance(), 5e-4);
  }

  @Test
  void theHivTestingCohortAgrees() {
    Table data = shared("data/hiv-testing.csv");
    Trial trial =
        Trial.builder()
            .cluster(data.column("city"))
            .period(data.column("period"))
            .treatment(data.column("trt"))
            .person(data.column("person"))
            .outcome(Published.numbers(data, "tested"))
            .build();
    agrees(
        Fit.of(trial, Model.of(Correlation.EXCH)),
        0.132793,
        0.021065,
        0.035341,
        0.047923,
        5140.553707);
    agrees(
        Fit.of(trial, Model.of(Correlation.NE).withFamily(Family.BINOMIAL, Approach.MIXED)),
        0.370034,
        Double.NaN,
        Double.NaN,
        Double.NaN,
        4908.605164);
  }
}
