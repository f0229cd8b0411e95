package org.ctwedge.recruitment;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.support.Data;
import org.ctwedge.support.Data.Quirk;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The size and power that docs/recruitment.md quotes. */
class RejectionRatesTest {
  private static final int TRIALS = 1000;

  /** Four sequences, and from 1 to 30 people in each cluster-period. */
  private static Data draw(int seed, int clusters, String design) {
    if (design.equals("switches")) {
      return Data.draw(seed, clusters, 5, 15, 0.05, 0.8, Quirk.UNBALANCED, Quirk.MID_PERIOD);
    }
    int gap = design.equals("transitions") ? 1 : 0;
    Data all = Data.draw(seed, clusters, 5 + gap, 15, 0.05, 0.8, Quirk.UNBALANCED);
    double[] since = all.column(row -> all.period()[row] - 2 - (all.cluster()[row] - 1) % 4);
    return all.withOutcome(
            row -> all.y()[row] + 0.3 * ((since[row] >= gap ? 1 : 0) - all.trt()[row]))
        .withTreatment(row -> since[row] >= gap ? 1 : 0)
        .where(row -> since[row] < 0 || since[row] >= gap);
  }

  @ParameterizedTest
  @CsvSource({"12,complete", "8,transitions", "12,transitions", "12,switches"})
  void theTestsKeepTheirSizeAndDetectSelection(int clusters, String design) {
    double[] rates = new double[4];
    for (int k = 0; k < TRIALS; k++) {
      Data data = draw(k, clusters, design);
      Trial trial = data.trial();
      Reassignment plan = new Reassignment(99, k, null);
      // Less its effect, the outcome serves as a covariate that drifts in each cluster and rises in
      // all.
      double[] x = data.column(row -> data.y()[row] + data.time()[row] - 0.3 * data.trt()[row]);
      double[] selected = data.column(row -> x[row] + 0.6 * data.trt()[row]);
      Numbers mix =
          (Numbers)
              Balance.of(trial, List.of(Numbers.of("x", x), Numbers.of("selected", selected)), plan)
                  .table()
                  .column("p.value");
      ShiftTest shift = ShiftTest.of(trial, plan);
      double[] p = {shift.timingP(), shift.numberP(), mix.get(0), mix.get(1)};
      Arrays.setAll(rates, test -> rates[test] + (p[test] <= 0.05 ? 1.0 / TRIALS : 0));
    }
    String found = clusters + " " + design + " " + Arrays.toString(rates);
    System.out.println(found);
    for (int test = 0; test < 3; test++) {
      assertEquals(0.05, rates[test], 3 * Math.sqrt(0.05 * 0.95 / TRIALS), found);
    }
    assertTrue(rates[3] > 0.3, found);
  }
}
