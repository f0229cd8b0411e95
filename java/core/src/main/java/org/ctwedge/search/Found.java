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
  private final Goal goal;
  private final @Nullable Found defaultTest;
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
    this.goal = goal;
    defaultTest = null;
    kept = IntStream.range(0, rows.length).filter(i -> !rows[i].empty()).boxed().toList();
    double target =
        goal.hasTarget()
            ? goal.power()
            : Math.min(PowerEvaluator.HIGHEST_POWER, evaluator.evaluate(rows).power());
    DesignComparison rivals =
        new DesignComparison(evaluator, rules, rows, answer.assured(), target);
    comparison = rivals.table(goal.costs());
    description = SearchDescription.of(goal, rules, evaluator.ranges, power, weakest, rivals, seed);
    caveats = DesignCaveats.of(evaluator, rows, power);
    List<Note> all = new ArrayList<>(power.notes());
    all.addAll(answer.notes());
    all.addAll(DesignCaveats.warnings(evaluator, rows));
    notes = List.copyOf(all);
  }

  private Found(Found first, @Nullable Found defaultTest, String description) {
    this.defaultTest = defaultTest;
    this.description = description;
    power = first.power;
    worst = first.worst;
    goal = first.goal;
    kept = first.kept;
    comparison = first.comparison;
    caveats = first.caveats;
    notes = first.notes;
  }

  /** With the answer to the same search under CR3, which is null if it found no design. */
  Found withDefaultTest(@Nullable Found other) {
    String more =
        SearchDescription.defaultTest(
            goal,
            power,
            other == null ? null : other.scenario(),
            other != null && other.notes.stream().anyMatch(Note::warning));
    return new Found(this, other, description + " " + more);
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

  /**
   * The answer under CR3, from {@link Search#runWithDefaultTest}; null if none was sought or found.
   */
  public @Nullable Found defaultTest() {
    return defaultTest;
  }

  /**
   * One row beside a model-based power: this design's power.CR3, and the clusters.CR3, people.CR3
   * and cost.CR3 of {@link #defaultTest}. Null under any other test.
   */
  public @Nullable Table defaultTestTable() {
    if (!power.plan().modelBased()) {
      return null;
    }
    Scenario other = defaultTest == null ? null : defaultTest.scenario();
    return Table.from(List.of(power.main()))
        .number("power.CR3", Power.Row::cr3Power)
        .number("clusters.CR3", row -> other == null ? Double.NaN : other.design().clusters())
        .number("people.CR3", row -> other == null ? Double.NaN : (double) other.people())
        .number("cost.CR3", row -> DesignCost.of(other, goal.costs()))
        .build();
  }

  /** NaN if the goal has no costs. */
  public double cost() {
    return DesignCost.of(scenario(), goal.costs());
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
