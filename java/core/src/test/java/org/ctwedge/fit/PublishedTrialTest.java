package org.ctwedge.fit;

import static org.ctwedge.support.Checks.close;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.LikelihoodRatio;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Published;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PublishedTrialTest {
  @Test
  void summariesGiveThePublishedTable() {
    check(Published.summaries());
  }

  @Test
  void rowsGiveThePublishedTable() {
    check(Published.rows());
  }

  private static void check(Trial trial) {
    Table table = Published.read(Published.ROOT.resolve("data/disinvestment-published.csv"));
    assertEquals(16, table.rows());
    for (int row = 0; row < table.rows(); row++) {
      String term = table.column("term").text(row);
      Model model =
          Model.of(Correlation.parse(table.column("correlation").text(row)))
              .with(RandomIntervention.parse(table.column("random_intervention").text(row)))
              .with(Method.parse(table.column("method").text(row)))
              .with(term.equals("effect") ? Effect.CONSTANT : Effect.EXPOSURE);
      Fit fit = Fit.of(trial, model);
      for (String vcov : new String[] {"model", "cr0", "cr3"}) {
        Estimate ours = Inference.of(fit).effects(Vcov.parse(vcov)).get(term);
        close(Published.numbers(table, "estimate").get(row), ours.estimate(), 1e-4);
        close(Published.numbers(table, "se_" + vcov).get(row), ours.stdError(), 1e-4);
        assertEquals(10, ours.df());
      }
      double excess = fit.deviance() - Published.numbers(table, "deviance").get(row);
      assertTrue(excess < 1e-4 && excess > -1e-2, model + ": " + excess);
      assertEquals(
          table.column("boundary").text(row).equals("TRUE") ? Status.BOUNDARY : Status.CONVERGED,
          fit.status());
    }
  }

  @ParameterizedTest
  @CsvSource({"EXCH, 0.0012", "NE, 0.0734", "DTD, 0.1847"})
  void likelihoodRatioTestsGiveThePublishedValues(Correlation structure, double p) {
    Trial trial = Published.summaries();
    LikelihoodRatio test =
        LikelihoodRatio.of(
            Fit.of(trial, Model.of(structure).with(Effect.EXPOSURE)),
            Fit.of(trial, Model.of(structure)));
    assertEquals(5, test.df(1));
    assertEquals(p, test.pValue(1), 0.00005);
    Checks.noted(test.notes(), "refitted by ML");
  }

  @ParameterizedTest
  @ValueSource(strings = {"period", "linear", "poly3", "spline3", "none"})
  void summariesEqualRowsUnderEveryTrend(String trend) {
    Model model = Model.of(Correlation.DTD).with(Trend.parse(trend));
    Checks.sameFit(Fit.of(Published.rows(), model), Fit.of(Published.summaries(), model));
  }
}
