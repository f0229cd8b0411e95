package org.ctwedge.fit;

import static org.ctwedge.support.Checks.refused;
import static org.ctwedge.support.Checks.sameFit;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** A trend for each batch equals the same columns given as covariates. */
class SeparateTrendsTest {
  private static final Data WHOLE = Data.draw(4, 10, 6, 8, 0.2, 0.5, Quirk.UNBALANCED);

  /** The second batch starts a period later, and ends a period later. */
  private static final Data DATA =
      WHOLE.where(row -> WHOLE.period()[row] != (WHOLE.cluster()[row] > 5 ? 1 : 6));

  private static final double[] BATCH = DATA.column(row -> DATA.cluster()[row] > 5 ? 1 : 0);

  private static TrialBuilder batched() {
    return DATA.builder().trendBy(Numbers.of("batch", BATCH));
  }

  private static Numbers inBatch(String name, IntToDoubleFunction value) {
    return Numbers.of(name, DATA.column(row -> BATCH[row] * value.applyAsDouble(row)));
  }

  @ParameterizedTest
  @EnumSource(Correlation.class)
  void periodsByBatch(Correlation structure) {
    TrialBuilder byHand = DATA.builder();
    for (int period : new int[] {2, 3, 4, 5}) {
      byHand.covariate(inBatch("p" + period, row -> DATA.period()[row] == period ? 1 : 0));
    }
    Model model = Model.of(structure).with(Method.ML);
    Fit expected = Fit.of(byHand.build(), model);
    Fit fit = Fit.of(batched().covariate(Numbers.of("batch", BATCH)).build(), model);
    sameFit(expected, fit);
    assertEquals(
        List.of(), fit.notes().stream().filter(note -> note.code().endsWith("dropped")).toList());
  }

  @Test
  void aSmoothTrendByBatch() {
    Trial byHand =
        DATA.builder()
            .covariate(inBatch("level", row -> 1))
            .covariate(inBatch("slope", row -> DATA.time()[row]))
            .build();
    Model model = Model.of(Correlation.DTD).with(Trend.parse("linear"));
    sameFit(Fit.of(byHand, model), Fit.of(batched().build(), model));
  }

  @Test
  void eachSubgroupHasEachBatchsTrend() {
    double[] old = DATA.column(row -> DATA.age()[row] > 60 ? 1 : 0);
    Model model = Model.of(Correlation.INDEPENDENCE);
    Fit both = Fit.of(batched().by(Numbers.of("old", old)).build(), model);
    Data young = DATA.where(row -> old[row] == 0);
    Numbers batch = Numbers.of("batch", young.column(row -> young.cluster()[row] > 5 ? 1 : 0));
    Fit alone = Fit.of(young.builder().trendBy(batch).build(), model);
    assertEquals(alone.coefficients()[1], both.coefficients()[1], 1e-10);
  }

  @Test
  void batchesThatAreSequencesAreRefused() {
    Numbers sequence = Numbers.of("sequence", DATA.column(row -> DATA.cluster()[row] % 5));
    refused(
        () -> Fit.of(DATA.builder().trendBy(sequence).build(), Model.of(Correlation.EXCH)),
        "'sequence'",
        "trend_by");
  }
}
