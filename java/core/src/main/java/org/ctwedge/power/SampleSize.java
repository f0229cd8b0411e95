package org.ctwedge.power;

import org.ctwedge.power.internal.calculation.LimitingWorkingModel;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.table.Prose;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.Note.Subject;
import org.ctwedge.power.internal.calculation.TrialCounts;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.Choices;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The fewest clusters, the smallest cluster-periods or the smallest effect that give a target
 * power.
 *
 * @param power at the solution or, if there is none, at the ceiling
 * @param equal when clusters are solved for, the power of the fewest that give every sequence as
 *     many
 */
public record SampleSize(
    Unknown unknown, double target, boolean reached, Power power, @Nullable Power equal) {
  /** A cluster-period so large that its sampling error no longer counts. */
  private static final int ENDLESS = 1_000_000;

  private static final int FIRST_TRIED = 32;

  /** What to solve for. */
  public enum Unknown {
    /** Shared among the design's sequences. */
    CLUSTERS,
    /** The scenario's size or, if it has several, the largest of them. */
    SIZE,
    /** A multiple of the scenario's effects, or a difference between subgroups. */
    EFFECT;

    /** Reads the name that R and the command line use. */
    public static Unknown parse(String text) {
      return Choices.parse("quantity to solve for", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Without a design of equal sequences. */
  public SampleSize(Unknown unknown, double target, boolean reached, Power power) {
    this(unknown, target, reached, power, null);
  }

  public static SampleSize solve(Plan plan, Unknown unknown, double target) {
    if (Distributions.probability("power", target) <= 1 - plan.analysis().level()) {
      throw new InputException(
          "The target power, " + Numbers.text(target) + ", must be above alpha.");
    }
    SampleSizeSolver solver = new SampleSizeSolver(plan, target);
    if (unknown == Unknown.EFFECT) {
      return new SampleSize(unknown, target, true, Power.of(plan.with(solver.effect())));
    }
    Power.Row asGiven = Power.main(plan);
    if (Math.abs(asGiven.effect()) < 1e-9 * asGiven.stdError()) {
      throw new InputException(
          asGiven.term().startsWith("difference")
              ? "The '"
                  + asGiven.term()
                  + "' to detect is 0, so no trial has power. Give 'subgroup_effects' in the"
                  + " scenario, or name another 'term'."
              : "The 'effect' to detect is 0, so no trial has power. Give the effect in the scenario.");
    }
    if (unknown == Unknown.SIZE) {
      return size(plan, solver, target, asGiven.power());
    }
    Power fewest = Power.of(plan.with(solver.clusters()));
    Scenario found = fewest.plan().scenario();
    boolean equal =
        TrialCounts.sequences(found.design()).stream().map(List::size).distinct().count() == 1;
    return new SampleSize(
        unknown,
        target,
        true,
        fewest,
        equal ? fewest : Power.of(plan.with(solver.equalSequences(found.design().clusters()))));
  }

  private static SampleSize size(Plan plan, SampleSizeSolver solver, double target, double powerAsGiven) {
    Plan endless = plan.with(Scaling.toSize(plan.scenario(), ENDLESS));
    Sizes given = plan.scenario().sizes();
    int near = given == null ? 1 : given.largest();
    long most =
        RecruitmentLayouts.timesMatter(plan.test()) && !plan.scenario().arrivals().even()
            ? (long) (0.99 * RecruitmentLayouts.MOST_PEOPLE * ENDLESS / endless.scenario().people())
            : Math.max(near, ENDLESS);
    if (!(powerAsGiven >= target)) {
      Plan peak = peak(plan, endless);
      Power ceiling = PowerTableBuilder.of(peak, new RecruitmentLayouts(peak.test(), true), false);
      if (!(ceiling.main().power() >= target)) {
        return new SampleSize(Unknown.SIZE, target, false, ceiling);
      }
      most = Math.min(most, Objects.requireNonNull(peak.scenario().sizes()).largest());
    }
    return new SampleSize(
        Unknown.SIZE, target, true, Power.of(plan.with(solver.size(near, (int) most))));
  }

  /** The size with the most power. Under a wrong model, more people can bring less. */
  private static Plan peak(Plan plan, Plan endless) {
    RecruitmentLayouts layouts = new RecruitmentLayouts(endless.test(), true);
    if (layouts.fits() && LimitingWorkingModel.canBeTrue(endless.test(), layouts.truth())) {
      return endless;
    }
    Plan best = endless;
    double most = new PowerCalculation(endless.test(), layouts, false).main().power();
    for (int size = FIRST_TRIED; size < ENDLESS / FIRST_TRIED; size *= 4) {
      Plan tried = plan.with(Scaling.toSize(plan.scenario(), size));
      double power = new PowerCalculation(tried.test(), new RecruitmentLayouts(tried.test(), true), false).main().power();
      if (power > most) {
        most = power;
        best = tried;
      }
    }
    return best;
  }

  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(power.notes());
    if (!reached) {
      notes.add(Note.warn("power_ceiling", Subject.PLANNING, describe()));
    } else if (power.simulated() > 0) {
      notes.add(
          Note.warn("size_simulated", Subject.PLANNING, 
              "The search used the calculation, and simulation gives its answer "
                  + Prose.percent(power.main().power(), 1)
                  + " power. Use a curve to see the power of its neighbours."));
    }
    return notes;
  }

  /** The assumptions and the result, in sentences for a protocol. */
  public String describe() {
    if (!reached) {
      return Double.isNaN(power.main().power())
          ? "No cluster-period size gives this variance estimator a value. Add clusters."
          : "No cluster-period size reaches "
              + Prose.percent(target, 1)
              + " power: however many people are recruited, the ceiling is "
              + Prose.percent(power.main().power(), 1)
              + ". Add clusters.";
    }
    return power.describe()
        + (equal == null || equal.equals(power)
            ? ""
            : " With as many clusters in every sequence, the fewest are "
                + equal.plan().scenario().design().clusters()
                + ", which have "
                + Prose.percent(equal.main().power(), 1)
                + " power.");
  }

  /**
   * One row. Its size is the value to give the scenario, beside the smallest and the largest
   * cluster-period. Where no size reaches the target, these are missing and the ceiling is given.
   */
  public Table table() {
    Scenario scenario = power.plan().scenario();
    Sizes sizes = scenario.sizes();
    IntSummaryStatistics cells = TrialCounts.cells(scenario);
    double unlessReached = reached ? 0 : Double.NaN;
    Table.Builder<Power.Row> table =
        Table.from(List.of(power.main()))
            .text("term", Power.Row::term)
            .integer("clusters", row -> scenario.design().clusters())
            .number("size", row -> sizes == null ? Double.NaN : sizes.largest() + unlessReached)
            .number("people", row -> cells.getSum() + unlessReached)
            .number("effect", Power.Row::effect)
            .number("std.error", row -> row.stdError() + unlessReached)
            .number("power", row -> row.power() + unlessReached)
            .number("target", row -> target)
            .number("ceiling", row -> reached ? Double.NaN : row.power());
    power.addBasis(table, unlessReached);
    table
        .number("size.smallest", row -> cells.getMin() + unlessReached)
        .number("size.largest", row -> cells.getMax() + unlessReached);
    if (scenario.variation().cohort()) {
      table.number("individuals", row -> TrialCounts.individuals(scenario) + unlessReached);
    }
    Power even = equal;
    if (even != null) {
      table
          .integer("clusters.equal", row -> even.plan().scenario().design().clusters())
          .number("power.equal", row -> even.main().power());
    }
    power.addMeans(table);
    return table.build();
  }
}
