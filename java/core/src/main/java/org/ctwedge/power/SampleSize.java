package org.ctwedge.power;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.Choices;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * The fewest clusters, the smallest cluster-periods or the smallest effect that give a target
 * power.
 *
 * @param power at the solution or, if there is none, at the ceiling
 */
public record SampleSize(Unknown unknown, double target, boolean reached, Power power) {
  /** A cluster-period so large that its sampling error no longer counts. */
  private static final int ENDLESS = 1_000_000;

  private static final int CEILING_TIMES = 400;

  /** What to solve for. */
  public enum Unknown {
    /** In multiples that keep the design's proportions. */
    CLUSTERS,
    /** The people in the largest cluster-period. */
    SIZE,
    /** A multiple of the scenario's effects. */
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

  public static SampleSize solve(Plan plan, Unknown unknown, double target) {
    if (Distributions.probability("power", target) <= 1 - plan.analysis().level()) {
      throw new InputException(
          "The target power, " + Numbers.text(target) + ", must be above alpha.");
    }
    if (unknown == Unknown.EFFECT) {
      return effect(plan, target);
    }
    Power.Row asGiven = Power.of(plan).main();
    if (Math.abs(asGiven.effect()) < 1e-12 * plan.scenario().variation().sd()) {
      throw new InputException(
          "The 'effect' to detect is 0, so no trial has power. Give the effect in the scenario.");
    }
    return unknown == Unknown.CLUSTERS
        ? clusters(plan, target)
        : size(plan, target, asGiven.power());
  }

  private static SampleSize clusters(Plan plan, double target) {
    Scenario scenario = plan.scenario();
    int unit = Scaling.unit(scenario);
    long most = Design.MOST_CLUSTERS;
    if (Layouts.timesMatter(plan)) {
      most =
          Math.min(
              most, (long) Layouts.MOST_PEOPLE * scenario.design().clusters() / scenario.people());
    }
    IntFunction<Power> power = k -> Power.of(plan.with(Scaling.toClusters(scenario, k * unit)));
    return new SampleSize(
        Unknown.CLUSTERS,
        target,
        true,
        least(power, (2 + unit) / unit, (int) most / unit, target, unit, "clusters"));
  }

  private static SampleSize size(Plan plan, double target, double powerAsGiven) {
    Plan endless = plan.with(Scaling.toSize(plan.scenario(), ENDLESS));
    Power ceiling = Power.of(endless, Layouts.of(endless, CEILING_TIMES));
    long most =
        Layouts.timesMatter(plan)
            ? (long) (0.99 * Layouts.MOST_PEOPLE * ENDLESS / endless.scenario().people())
            : ENDLESS;
    IntFunction<Power> power = size -> Power.of(plan.with(Scaling.toSize(plan.scenario(), size)));
    // Under a wrong working model power can peak at a finite size, such as the one given.
    Sizes given = plan.scenario().sizes();
    if (given != null && powerAsGiven >= target) {
      most = given.largest();
    } else if (ceiling.main().power() < target) {
      return new SampleSize(Unknown.SIZE, target, false, ceiling);
    }
    return new SampleSize(
        Unknown.SIZE,
        target,
        true,
        least(power, 1, (int) most, target, 1, "people a cluster-period"));
  }

  /** Doubles, then bisects. A trial too small to fit the model counts as having no power. */
  private static Power least(
      IntFunction<Power> power, int from, int to, double target, int unit, String what) {
    int low = from - 1;
    int high = to + 1;
    Power found = null;
    while (high - low > 1) {
      int next = found == null ? Math.min(to, Math.max(from, 2 * low)) : (low + high) / 2;
      Power at;
      try {
        at = power.apply(next);
      } catch (InputException tooSmall) {
        at = null;
      }
      if (at != null && at.main().power() >= target) {
        high = next;
        found = at;
      } else {
        low = next;
      }
    }
    if (found == null) {
      throw new InputException(
          "The target power needs more than "
              + (long) to * unit
              + " "
              + what
              + ", the most that can be"
              + " calculated. Plan for a larger effect, or change the design.");
    }
    return found;
  }

  private static SampleSize effect(Plan plan, double target) {
    Scenario scenario = plan.scenario();
    double sign = scenario.effects().stream().mapToDouble(Double::doubleValue).sum() < 0 ? -1 : 1;
    DoubleFunction<Power> power =
        size -> Power.of(plan.with(Scaling.toEffect(scenario, sign * size)));
    Power.Row unit = power.apply(1).main();
    Power.Row none = power.apply(0).main();
    double slope = Math.abs(unit.expected() - none.expected());
    if (slope < 1e-9 * unit.stdError() || none.power() >= target) {
      throw new InputException(
          "No multiple of the scenario's 'effect' gives the target: its '"
              + unit.term()
              + "' is 0, or bias alone reaches that power. Change the effect or the analysis.");
    }
    double high = unit.stdError() / slope;
    while (power.apply(high).main().power() < target) {
      high *= 2;
    }
    double multiple =
        new BrentSolver(1e-12, 1e-12 * high, 0)
            .solve(200, m -> power.apply(m).main().power() - target, 0, high);
    return new SampleSize(Unknown.EFFECT, target, true, power.apply(multiple));
  }

  public List<Note> notes() {
    List<Note> notes = new ArrayList<>(power.notes());
    if (!reached) {
      notes.add(Note.warn(describe()));
    }
    return notes;
  }

  /** The assumptions and the result, in sentences for a protocol. */
  public String describe() {
    return reached
        ? power.describe()
        : "No cluster-period size reaches "
            + Protocol.percent(target)
            + " power: however many people are"
            + " recruited, the ceiling is "
            + Protocol.percent(power.main().power())
            + ". Add clusters.";
  }

  /** One row. Where no size reaches the target, the size is missing and the ceiling is given. */
  public Table table() {
    Scenario scenario = power.plan().scenario();
    Sizes sizes = scenario.sizes();
    double unlessReached = reached ? 0 : Double.NaN;
    return Table.from(List.of(power.main()))
        .text("term", Power.Row::term)
        .integer("clusters", row -> scenario.design().clusters())
        .number("size", row -> sizes == null ? Double.NaN : sizes.largest() + unlessReached)
        .number("people", row -> scenario.people() + unlessReached)
        .number("effect", Power.Row::effect)
        .number("std.error", row -> row.stdError() + unlessReached)
        .number("power", row -> row.power() + unlessReached)
        .number("target", row -> target)
        .number("ceiling", row -> reached ? Double.NaN : row.power())
        .build();
  }
}
