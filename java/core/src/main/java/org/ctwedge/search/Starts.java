package org.ctwedge.search;

import java.util.Arrays;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * Designs to start from: windows of one width along a diagonal. A steeper diagonal runs off both
 * ends, where clusters stay in one condition, so these range from a staircase to a parallel trial.
 */
final class Starts {
  private Starts() {}

  /** The first run starts from the plain diagonal, and the others from a random one. */
  static Schedule[] of(Gauge gauge, Rules rules, int run, UniformRandomProvider random) {
    int periods = rules.frame().periods;
    double steepness = run == 0 ? 1 : 1 + 3 * Math.pow(random.nextDouble(), 2);
    // Crowding the clusters into part of the time leaves a trend less to explain.
    double span = run % 2 == 0 ? 1 : 0.3 + 0.7 * random.nextDouble();
    double budget = gauge.goal.budget();
    Schedule[] rows = diagonal(rules, periods, steepness, span);
    for (int width = 1; width < periods && !Double.isInfinite(budget); width += 1 + width / 3) {
      Schedule[] narrow = diagonal(rules, width, steepness, span);
      boolean enough =
          gauge.goal.hasTarget()
              ? new Annealer(gauge, rules, narrow, 1, random).standing().margin() >= 0
              : Tally.of(rules, gauge.prices, narrow).cost() >= budget;
      if (enough) {
        return narrow;
      }
    }
    return rows;
  }

  private static Schedule[] diagonal(Rules rules, int width, double steepness, double span) {
    Constraints constraints = rules.constraints();
    int periods = rules.frame().periods;
    int transition = constraints.transition();
    int earliest = constraints.earliestStart();
    int latest = constraints.endTreated() ? periods - 1 : periods + transition;
    Schedule[] rows = new Schedule[rules.rows()];
    Arrays.fill(rows, new Schedule(new byte[periods]));
    int[] starts = new int[periods + transition + 1];
    int count = Math.min(rules.most(), constraints.capacity(periods));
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
        Schedule row = fit(rules, i, at, Math.max(before, constraints.minControl()), after);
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
  private static Schedule fit(Rules rules, int cluster, int start, int before, int after) {
    int periods = rules.frame().periods;
    int transition = rules.constraints().transition();
    int from = start - transition;
    while (from > Math.max(0, start - transition - before)
        && rules.frame().people(cluster, from - 1, 0) > 0) {
      from--;
    }
    for (int to = Math.min(periods, start + after); to >= Math.min(periods, start); to--) {
      Schedule row = Schedule.window(periods, from, start, to, transition);
      if (rules.allow(cluster, row)) {
        return row;
      }
    }
    return new Schedule(new byte[periods]);
  }
}
