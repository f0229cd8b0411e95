package org.ctwedge.search.internal.exact;

import java.util.Arrays;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.power.Plan;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.surrogate.SurrogateModel;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.TrueTrend;

/**
 * Estimates the time that one power calculation takes. The constants were fitted to timings. A
 * clock would make the design that is found depend on the machine.
 */
final class EvaluationTime {
  private static final double BASE_MILLISECONDS = 0.1;
  private static final double CELLS_A_MILLISECOND = 450;

  /**
   * How many times slower a variance is than the model-based one: with a matrix root, or without.
   */
  private static final double ROOT_SANDWICH_FACTOR = 6;

  private static final double SANDWICH_FACTOR = 2.5;

  /** The cost of finding where a misspecified or nonlinear model's estimates tend. */
  private static final double LIMIT_MILLISECONDS = 0.2;

  private static final double LIMIT_ENTRIES_A_MILLISECOND = 800;
  private static final double CONDITIONAL_FACTOR = 2.5;

  /** Where times within a period matter, so many participants a cell take as long as the cell. */
  private static final double PEOPLE_A_CELL = 15;

  /** Where recruitment times are random, the calculation averages over many draws. */
  private static final int RANDOM_TIMES_FACTOR = 80;

  private EvaluationTime() {}

  static double milliseconds(Plan plan, SurrogateModel surrogate, ClusterSchedule[] rows) {
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    double cells = Arrays.stream(rows).mapToInt(row -> row.open).sum();
    double each = BASE_MILLISECONDS + cells / CELLS_A_MILLISECOND;
    each *=
        switch (plan.analysis().vcovs().get(0)) {
          case MODEL -> 1;
          case CR2, KC -> ROOT_SANDWICH_FACTOR;
          default -> SANDWICH_FACTOR;
        };
    if (surrogate.misspecified
        || !model.family().continuous()
        || model.method() == Method.ML
        || !Double.isNaN(surrogate.targetEffect)) {
      each +=
          (LIMIT_MILLISECONDS + cells * surrogate.columns.width / LIMIT_ENTRIES_A_MILLISECOND)
              * (model.conditional() ? CONDITIONAL_FACTOR : 1);
    }
    boolean drawn =
        !scenario.arrivals().even()
            || model.trend().kind() == Trend.Kind.PERIOD_BINS
            || scenario.trend() == TrueTrend.CONTINUOUS
            || scenario.ownTrend() != null;
    if (drawn || surrogate.columns.parts > 1) {
      each *= 1 + surrogate.space.largest() / PEOPLE_A_CELL;
    }
    return each * (drawn ? RANDOM_TIMES_FACTOR : 1);
  }
}
