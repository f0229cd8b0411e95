package org.ctwedge.search.internal.annealing;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.search.Constraints;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.DesignTotals;

/**
 * Designs to start from: windows of one width along a diagonal. A steeper diagonal runs off both
 * ends, where clusters stay in one condition, so these range from a staircase to a parallel trial.
 */
final class StartingDesigns {
  /** A random diagonal is up to this much steeper than the plain one. */
  private static final int MOST_EXTRA_STEEPNESS = 3;

  /** The least share of the periods over which a random diagonal spreads its switches. */
  private static final double LEAST_SPAN = 0.3;

  /** Each width that is tried is a period more, and one more for every so many that it had. */
  private static final int PERIODS_PER_WIDENING = 3;

  private StartingDesigns() {}

  /** The first run starts from the plain diagonal, and the others from a random one. */
  static ClusterSchedule[] of(
      SurrogateCalibration calibration, DesignRules rules, int run, UniformRandomProvider random) {
    int periods = rules.space().periods;
    double steepness = run == 0 ? 1 : 1 + MOST_EXTRA_STEEPNESS * Math.pow(random.nextDouble(), 2);
    // Crowding the clusters into part of the time leaves a trend less to explain.
    double span = run % 2 == 0 ? 1 : LEAST_SPAN + (1 - LEAST_SPAN) * random.nextDouble();
    double budget = calibration.goal.budget();
    ClusterSchedule[] rows = diagonal(rules, periods, steepness, span);
    for (int width = 1;
        width < periods && !Double.isInfinite(budget);
        width += 1 + width / PERIODS_PER_WIDENING) {
      ClusterSchedule[] narrow = diagonal(rules, width, steepness, span);
      boolean enough =
          calibration.goal.hasTarget()
              ? new AnnealingRun(calibration, rules, narrow, 1, random).score().margin() >= 0
              : DesignTotals.of(rules, calibration.prices, narrow).cost() >= budget;
      if (enough) {
        return narrow;
      }
    }
    return rows;
  }

  private static ClusterSchedule[] diagonal(
      DesignRules rules, int width, double steepness, double span) {
    Constraints constraints = rules.constraints();
    int periods = rules.space().periods;
    int transition = constraints.transition();
    int earliest = DesignRules.earliestStart(constraints);
    int latest = constraints.endTreated() ? periods - 1 : periods + transition;
    ClusterSchedule[] rows = new ClusterSchedule[rules.rows()];
    Arrays.fill(rows, new ClusterSchedule(new byte[periods]));
    int[] starts = new int[periods + transition + 1];
    int count = Math.min(rules.most(), DesignRules.capacity(constraints, periods));
    for (int i = 0; i < count; i++) {
      double place = steepness * ((i + 0.5) / count - 0.5);
      double reach = Math.max(-0.5, Math.min(0.5, place));
      int start = (int) Math.round(earliest + (latest - earliest) * (0.5 + span * reach));
      int before = place < -0.5 ? 0 : place > 0.5 ? 2 * width : width;
      int after = constraints.endTreated() ? Math.max(1, 2 * width - before) : 2 * width - before;
      // A cluster that stays in one condition has to overlap some in the other.
      start += place < -0.5 ? -width : place > 0.5 ? width : 0;
      start = Math.max(earliest, Math.min(latest, start));
      for (int tried = 0; tried <= latest - earliest && rows[i].empty(); tried++) {
        int at = earliest + (start - earliest + tried) % (latest - earliest + 1);
        ClusterSchedule row = fit(rules, i, at, Math.max(before, constraints.minControl()), after);
        if (!row.empty()
            && (constraints.maxSwitches() == 0
                || !row.treats()
                || starts[row.start] < constraints.maxSwitches())) {
          rows[i] = row;
          starts[row.start]++;
        }
      }
    }
    return rows;
  }

  /** The widest allowed window of at most these periods on each side of a start. */
  private static ClusterSchedule fit(
      DesignRules rules, int cluster, int start, int before, int after) {
    int periods = rules.space().periods;
    int transition = rules.constraints().transition();
    int from = start - transition;
    while (from > Math.max(0, start - transition - before)
        && rules.space().people(cluster, from - 1, 0) > 0) {
      from--;
    }
    for (int to = Math.min(periods, start + after); to >= Math.min(periods, start); to--) {
      ClusterSchedule row = ClusterSchedule.window(periods, from, start, to, transition);
      if (rules.allow(cluster, row)) {
        return row;
      }
    }
    return new ClusterSchedule(new byte[periods]);
  }
}
