package org.ctwedge.search;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.power.Power;
import org.ctwedge.search.internal.exact.DesignComparison;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.solver.SimulationCheck;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.wording.DesignCaveats;
import org.ctwedge.search.internal.wording.SearchDescription;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The answer of a {@link Search}. */
public final class Found {
  private final Power power;
  private final @Nullable Power worst;
  private final @Nullable Costs costs;
  private final List<Integer> kept;
  private final Table comparison;
  private final String description;
  private final List<String> caveats;
  private final List<Note> notes;

  Found(
      PowerEvaluator evaluator,
      DesignRules rules,
      Goal goal,
      SimulationCheck.CheckedDesign answer,
      long seed) {
    ClusterSchedule[] rows = answer.rows();
    Power weakest = answer.weakest();
    power = answer.power();
    worst = evaluator.ranges.any() ? weakest : null;
    costs = goal.costs();
    kept = IntStream.range(0, rows.length).filter(i -> !rows[i].empty()).boxed().toList();
    double target =
        goal.hasTarget()
            ? goal.power()
            : Math.min(PowerEvaluator.HIGHEST_POWER, evaluator.evaluate(rows).power());
    DesignComparison rivals =
        new DesignComparison(evaluator, rules, rows, answer.assured(), target);
    comparison = rivals.table(costs);
    description = SearchDescription.of(goal, rules, evaluator.ranges, power, weakest, rivals, seed);
    caveats = DesignCaveats.of(evaluator, rows, power);
    List<Note> all = new ArrayList<>(power.notes());
    all.addAll(answer.notes());
    all.addAll(DesignCaveats.warnings(evaluator, rows));
    notes = List.copyOf(all);
  }

  /** The scenario that the search started from, under the new design. */
  public Scenario scenario() {
    return power.plan().scenario();
  }

  public Design design() {
    return scenario().design();
  }

  /**
   * If the scenario's clusters have sizes of their own, its row, from 0, for each of the design's.
   */
  public List<Integer> kept() {
    return kept;
  }

  /** The power of {@link #scenario}, as {@link Power#of} gives it. */
  public Power power() {
    return power;
  }

  /** The same at the worst correlation in the ranges; null if there were none. */
  public @Nullable Power worst() {
    return worst;
  }

  /** NaN if the goal has no costs. */
  public double cost() {
    return DesignCost.of(scenario(), costs);
  }

  /**
   * This design and the usual ones: design, clusters, sequences, people, cost and power; the
   * clusters.needed, people.needed and cost.needed for each to reach the target, or under a budget
   * this design's power; and whether the constraints have it allowed.
   */
  public Table comparison() {
    return comparison;
  }

  /** What was asked and found, in sentences. */
  public String describe() {
    return description;
  }

  /** What the saving rests on. */
  public List<String> caveats() {
    return caveats;
  }

  public List<Note> notes() {
    return notes;
  }
}
