package org.ctwedge.randomisation;

import static org.ctwedge.support.Checks.noted;
import static org.ctwedge.support.Checks.refused;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.support.Checks;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.support.Published;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class RandomisationTestTest {
  private static final Data DATA = Data.draw(1, 6, 4, 6, 0.2, 0.5, Quirk.UNBALANCED);

  private static RandomisationTest test(
      Trial trial, Correlation structure, int count, Column strata, int threads) {
    return new RandomisationTest(
        Fit.of(trial, Model.of(structure)),
        null,
        Vcov.CR3,
        new Reassignment(count, 1, strata),
        threads);
  }

  @ParameterizedTest
  @EnumSource(Correlation.class)
  void enumerationEqualsRefittingEveryAllocationByHand(Correlation structure) {
    Data shifted = DATA.withOutcome(row -> DATA.y()[row] - 0.9 * DATA.trt()[row]);
    double observed =
        Math.abs(Checks.effect(Fit.of(shifted.trial(), Model.of(structure))).statistic());
    int extreme = 0;
    for (int code = 0; code < 729; code++) {
      String digits = Integer.toString(729 + code, 3).substring(1);
      if (digits.replace("0", "").length() == 4 && digits.replace("1", "").length() == 4) {
        Data other =
            shifted.withTreatment(
                row ->
                    DATA.period()[row] > digits.charAt((int) DATA.cluster()[row] - 1) - '0' + 1
                        ? 1
                        : 0);
        extreme +=
            Math.abs(Checks.effect(Fit.of(other.trial(), Model.of(structure))).statistic())
                    >= observed - 1e-7
                ? 1
                : 0;
      }
    }
    assertEquals(extreme / 90.0, test(DATA.trial(), structure, 1000, null, 2).pValue(0.9));
  }

  @Test
  void theIntervalIsWhereTheTestChanges() {
    RandomisationTest test = test(Data.usual(2).trial(), Correlation.NE, 399, null, 2);
    RandomisationTest.Result result = test.test(0.95);
    assertFalse(result.exact());
    assertTrue(
        test.pValue(result.confLow()) <= 0.05 && test.pValue(result.confLow() + 1e-4) > 0.05);
    assertTrue(
        test.pValue(result.confHigh()) <= 0.05 && test.pValue(result.confHigh() - 1e-4) > 0.05);
    assertEquals(result, test(Data.usual(2).trial(), Correlation.NE, 399, null, 1).test(0.95));
  }

  @Test
  void strataLimitTheAllocations() {
    RandomisationTest.Result result =
        test(
                DATA.trial(),
                Correlation.EXCH,
                1000,
                Numbers.of("s", DATA.column(row -> DATA.cluster()[row] > 3 ? 1 : 0)),
                1)
            .test(0.99);
    assertEquals(36, result.allocations());
    assertEquals(Double.POSITIVE_INFINITY, result.confHigh());
    noted(result.notes(), "cannot bound");
    refused(
        () ->
            test(
                DATA.trial(),
                Correlation.EXCH,
                99,
                Numbers.of("s", DATA.column(row -> DATA.cluster()[row] % 3)),
                1),
        "the same one");
    refused(
        () -> test(DATA.trial(), Correlation.EXCH, 99, Numbers.of("s", DATA.site()), 1),
        "one stratum");
  }

  @Test
  void theRealTrialNeedsItsHospitals() {
    refused(
        () -> test(Published.summaries(), Correlation.NE, 99, null, 1),
        "cannot be exchanged",
        "strata");
    assertTrue(
        test(
                    Published.summaries(),
                    Correlation.NE,
                    499,
                    Published.summaryTable().column("hospital"),
                    2)
                .test()
                .pValue()
            < 0.05);
  }
}
