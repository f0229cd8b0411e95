package org.ctwedge.power;

import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.calculation.RejectionRule;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.power.internal.wording.PowerNotes;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.table.Prose;

/** Finds the least scenario of some kind whose calculated power reaches a target. */
final class SampleSizeSolver {
  private static final int MOST_STEPS = 40;

  /** The test's default degrees of freedom are the number of clusters minus 2. */
  private static final int FEWEST_CLUSTERS = 3;

  /** How far below a solution an uneven rise in power is followed, at most. */
  private static final int MOST_BELOW = 8;

  /**
   * Steps towards a sufficient effect grow by this factor, and shrink by the next if it is
   * impossible.
   */
  private static final double GROWTH = 1.5;

  private static final double RETREAT = 4;

  /**
   * Of the power. The solver aims twice this far above the target, so that it never falls short.
   */
  private static final double TOLERANCE = 1e-11;

  private final Plan plan;
  private final double target;

  SampleSizeSolver(Plan plan, double target) {
    this.plan = plan;
    this.target = target;
  }

  /** A trial too small to fit the model counts as having no power. */
  private boolean reaches(IntFunction<Scenario> scenario, int at) {
    try {
      return Power.main(plan.with(scenario.apply(at))).power() >= target;
    } catch (InputException tooSmall) {
      return false;
    }
  }

  private int mostClusters() {
    Scenario scenario = plan.scenario();
    long most =
        RecruitmentLayouts.timesMatter(plan.test())
            ? (long) RecruitmentLayouts.MOST_PEOPLE
                * scenario.design().clusters()
                / scenario.people()
            : Design.MOST_CLUSTERS;
    return (int) Math.min(Design.MOST_CLUSTERS, Math.max(most, scenario.design().clusters()));
  }

  /** Unequal clusters make the power rise unevenly, so the numbers just below are tried too. */
  Scenario clusters() {
    Scenario given = plan.scenario();
    int sequences = TrialCounts.sequences(given.design()).size();
    int fewest = Math.max(FEWEST_CLUSTERS, sequences);
    IntFunction<Scenario> scenario = clusters -> Scaling.spread(given, clusters);
    int found = least(scenario, fewest, given.design().clusters(), mostClusters(), 1, "clusters");
    boolean alike =
        Scaling.unit(given) <= sequences
            && TrialCounts.cells(given).getMin() == TrialCounts.cells(given).getMax();
    int below = alike && given.subgroups() == null ? 0 : Math.min(MOST_BELOW, 2 * sequences);
    for (int at = found - 2; at >= Math.max(fewest, found - below); at--) {
      found = reaches(scenario, at) ? at : found;
    }
    return scenario.apply(found);
  }

  Scenario equalSequences(int fewest) {
    int sequences = TrialCounts.sequences(plan.scenario().design()).size();
    IntFunction<Scenario> scenario = each -> Scaling.toEqualSequences(plan.scenario(), each);
    int near = (fewest + sequences - 1) / sequences;
    int most = Math.max(near, mostClusters() / sequences);
    return scenario.apply(least(scenario, 1, near, most, sequences, "clusters"));
  }

  Scenario size(int near, int most) {
    IntFunction<Scenario> scenario = size -> Scaling.toSize(plan.scenario(), size);
    return scenario.apply(
        least(scenario, 1, Math.min(near, most), most, 1, "participants in a cluster-period"));
  }

  /** Doubles from a guess, then bisects. The first step down is of one, as guesses are good. */
  private int least(
      IntFunction<Scenario> scenario, int from, int near, int to, int unit, String what) {
    int low = from - 1;
    int high = Math.max(from, near);
    while (!reaches(scenario, high)) {
      if (high >= to) {
        throw new InputException(
            "The target power needs more than "
                + (long) to * unit
                + " "
                + what
                + ", the most that can be calculated. Plan for a larger effect, or change the"
                + " design.");
      }
      low = high;
      high = Math.min(to, 2 * high);
    }
    while (high - low > 1) {
      int next = high == near && unit > 1 ? high - 1 : (low + high) / 2;
      if (reaches(scenario, next)) {
        high = next;
      } else {
        low = next;
      }
    }
    return high;
  }

  /**
   * The effect keeps its side of the null value, and its shape. For a difference of subgroups, that
   * is what moves.
   */
  Scenario effect() {
    Scenario given = plan.scenario();
    Power.Row asGiven = Power.main(plan);
    if (Double.isNaN(asGiven.power())) {
      throw new InputException(PowerNotes.undefined(plan.test(), asGiven.term()));
    }
    Subgroups groups = given.subgroups();
    boolean difference = asGiven.term().startsWith("difference");
    RejectionRule rule = RejectionRule.of(plan.analysis(), asGiven.term());
    double stated =
        groups == null && !rule.hasMargin()
            ? given.effects().stream().mapToDouble(e -> e).sum()
            : asGiven.effect();
    double sign = rule.oneSided() ? rule.direction() : rule.distance(stated) < 0 ? -1 : 1;
    // In one subgroup, it is the sum with that subgroup's own part that starts from 0.
    double own =
        groups == null
            ? 0
            : groups
                .effects()
                .get(
                    groups
                        .names()
                        .indexOf(asGiven.term().substring(asGiven.term().indexOf(':') + 1)));
    double origin =
        rule.hasMargin()
            ? plan.effectThatGives(asGiven.term(), rule.hypothesis().nullValue())
            : -own;
    DoubleFunction<Scenario> scenario =
        size ->
            difference
                ? Scaling.toDifference(given, asGiven.term(), sign * size)
                : Scaling.toEffect(given, origin + sign * size);
    DoubleFunction<Power.Row> row = size -> Power.main(plan.with(scenario.apply(size)));
    double high = bracket(row, asGiven);
    return scenario.apply(
        new BrentSolver(1e-12, 1e-12 * high, TOLERANCE)
            .solve(200, size -> row.apply(size).power() - target - 2 * TOLERANCE, 0, high));
  }

  /** An effect that is enough. Risks have a range, so a step that leaves it is shortened. */
  private double bracket(DoubleFunction<Power.Row> row, Power.Row asGiven) {
    Power.Row best = row.apply(0);
    if (best.power() < target) {
      double low = 0;
      double step = 2 * asGiven.stdError();
      for (int k = 0; k < MOST_STEPS; k++) {
        try {
          Power.Row at = row.apply(low + step);
          if (at.power() > target + 100 * TOLERANCE) {
            return low + step;
          }
          best = at.power() > best.power() ? at : best;
          low += step;
          step *= GROWTH;
        } catch (InputException outOfRange) {
          step /= RETREAT;
        }
      }
    }
    throw new InputException(
        "No multiple of the scenario's 'effect' gives the target: "
            + (best.power() >= target
                ? "bias alone reaches that power"
                : "the most power for '"
                    + best.term()
                    + "' is about "
                    + Prose.percent(best.power(), 1))
            + ". Change the effect, the design or the analysis.");
  }
}
