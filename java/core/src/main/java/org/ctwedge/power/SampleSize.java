package org.ctwedge.power;

import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.OptionValueParser;
import org.ctwedge.power.internal.calculation.LimitingWorkingModel;
import org.ctwedge.power.internal.calculation.PowerCalculation;
import org.ctwedge.power.internal.calculation.RecruitmentLayouts;
import org.ctwedge.power.internal.calculation.RejectionRule;
import org.ctwedge.power.internal.calculation.TrialCounts;
import org.ctwedge.power.internal.wording.PowerNotes;
import org.ctwedge.power.internal.wording.ProtocolNumbers;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The fewest clusters, the smallest cluster-periods or the smallest effect that give a target
 * power.
 *
 * @param power at the solution or, if there is none, at the ceiling
 * @param equal when clusters are solved for, the power of the fewest that give every sequence as
 *     many
 * @param defaultTest beside a model-based answer, the answer under CR3, which a fit uses by default
 */
public record SampleSize(
    Unknown unknown,
    double target,
    boolean reached,
    Power power,
    @Nullable Power equal,
    @Nullable SampleSize defaultTest) {
  /** A cluster-period so large that its sampling error no longer counts. */
  private static final int ENDLESS = 1_000_000;

  /** The peak of a misspecified model's power is sought at this size times the powers of 4. */
  private static final int FIRST_TRIED = 32;

  /** In standard errors. A smaller effect is 0 but for rounding. */
  private static final double NO_EFFECT = 1e-9;

  /** Leaves room under the limit on participants for the rounding of sizes. */
  private static final double SHARE_OF_LIMIT = 0.99;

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
      return OptionValueParser.parse("quantity to solve for", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Without the answer under CR3. */
  public SampleSize(
      Unknown unknown, double target, boolean reached, Power power, @Nullable Power equal) {
    this(unknown, target, reached, power, equal, null);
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
    SampleSize own = solve(plan, unknown, target, Power::of);
    if (!own.reached) {
      return own;
    }
    return new SampleSize(
        unknown,
        target,
        true,
        own.power,
        unknown == Unknown.CLUSTERS ? inEqualSequences(plan, own.power, target) : null,
        plan.modelBased() ? underDefaultTest(plan, unknown, target) : null);
  }

  /** Null if there is no answer, as when the term rests on one cluster. */
  private static @Nullable SampleSize underDefaultTest(Plan plan, Unknown unknown, double target) {
    try {
      return solve(
          plan.withDefaultTest(),
          unknown,
          target,
          found -> PowerTableBuilder.of(found, new RecruitmentLayouts(found.test()), false));
    } catch (InputException unreachable) {
      return null;
    }
  }

  private static SampleSize solve(
      Plan plan, Unknown unknown, double target, Function<Plan, Power> powerOf) {
    SampleSizeSolver solver = new SampleSizeSolver(plan, target);
    if (unknown == Unknown.EFFECT) {
      return new SampleSize(unknown, target, true, powerOf.apply(plan.with(solver.effect())));
    }
    Power.Row asGiven = Power.main(plan);
    RejectionRule rule = RejectionRule.of(plan.analysis(), asGiven.term());
    double distance = rule.distance(asGiven.effect()) / asGiven.stdError();
    if (rule.oneSided() && distance < NO_EFFECT) {
      throw new InputException(PowerNotes.wrongSide(asGiven.effect(), rule.hypothesis()));
    }
    if (rule.hasMargin() && Math.abs(distance) < NO_EFFECT) {
      throw new InputException(
          "The true effect equals 'null', so no trial has power. Change one of them.");
    }
    if (Math.abs(distance) < NO_EFFECT) {
      throw new InputException(
          asGiven.term().startsWith("difference")
              ? "The '"
                  + asGiven.term()
                  + "' to detect is 0, so no trial has power. Give 'subgroup_effects' in the"
                  + " scenario, or name another 'term'."
              : "The 'effect' to detect is 0, so no trial has power. Give the effect in the scenario.");
    }
    return unknown == Unknown.SIZE
        ? size(plan, target, asGiven.power(), powerOf)
        : new SampleSize(unknown, target, true, powerOf.apply(plan.with(solver.clusters())));
  }

  private static Power inEqualSequences(Plan plan, Power fewest, double target) {
    Design found = fewest.plan().scenario().design();
    return TrialCounts.sequences(found).stream().map(List::size).distinct().count() == 1
        ? fewest
        : Power.of(plan.with(new SampleSizeSolver(plan, target).equalSequences(found.clusters())));
  }

  private static SampleSize size(
      Plan plan, double target, double powerAsGiven, Function<Plan, Power> powerOf) {
    Plan endless = plan.with(Scaling.toSize(plan.scenario(), ENDLESS));
    Sizes given = plan.scenario().sizes();
    int near = given == null ? 1 : given.largest();
    long most =
        RecruitmentLayouts.timesMatter(plan.test()) && !plan.scenario().arrivals().even()
            ? (long)
                (SHARE_OF_LIMIT
                    * RecruitmentLayouts.MOST_PEOPLE
                    * ENDLESS
                    / endless.scenario().people())
            : Math.max(near, ENDLESS);
    if (!(powerAsGiven >= target)) {
      Plan peak = peak(plan, endless);
      Power ceiling = PowerTableBuilder.of(peak, new RecruitmentLayouts(peak.test(), true), false);
      if (!(ceiling.main().power() >= target)) {
        return new SampleSize(Unknown.SIZE, target, false, ceiling);
      }
      most = Math.min(most, Objects.requireNonNull(peak.scenario().sizes()).largest());
    }
    Scenario least = new SampleSizeSolver(plan, target).size(near, (int) most);
    return new SampleSize(Unknown.SIZE, target, true, powerOf.apply(plan.with(least)));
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
      double power =
          new PowerCalculation(tried.test(), new RecruitmentLayouts(tried.test(), true), false)
              .main()
              .power();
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
          Note.warn(
              "size_simulated",
              Subject.PLANNING,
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
              + " power: however many participants are recruited, the ceiling is "
              + Prose.percent(power.main().power(), 1)
              + ". Add clusters.";
    }
    return power.describe()
        + describeDefaultTest()
        + (equal == null || equal.equals(power)
            ? ""
            : " With as many clusters in every sequence, "
                + (power.plan().modelBased()
                    ? "the "
                        + (power.vcov().equals(Power.ROBUST) ? "large-sample" : "model-based")
                        + " test needs "
                    : "the fewest are ")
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
    IntSummaryStatistics cells = TrialCounts.cells(scenario.withAttrition(0));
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
      table.number(
          "individuals", row -> TrialCounts.individuals(scenario.withAttrition(0)) + unlessReached);
    }
    if (scenario.endpoint().family().timeToEvent()) {
      table.number("events", row -> TrialCounts.events(scenario) + unlessReached);
    }
    if (scenario.attrition() > 0) {
      table.number("analysed", row -> TrialCounts.cells(scenario).getSum() + unlessReached);
    }
    Power even = equal;
    if (even != null) {
      table
          .integer("clusters.equal", row -> even.plan().scenario().design().clusters())
          .number("power.equal", row -> even.main().power());
    }
    power.addMeans(table);
    power.addMargin(table);
    if (power.plan().modelBased()) {
      addDefaultTest(table);
    }
    return table.build();
  }

  private void addDefaultTest(Table.Builder<Power.Row> table) {
    Power other = defaultTest == null || !defaultTest.reached ? null : defaultTest.power;
    table.number(unknown + ".CR3", row -> other == null ? Double.NaN : answer(other));
    if (unknown == Unknown.EFFECT && power.hasMeans()) {
      table.number(
          "treated.CR3",
          row -> other == null ? Double.NaN : Scaling.treated(other.plan().scenario(), row.term()));
    } else if (unknown != Unknown.EFFECT) {
      table.number(
          "people.CR3",
          row -> other == null ? Double.NaN : (double) other.plan().scenario().people());
    }
  }

  private double answer(Power solved) {
    Scenario scenario = solved.plan().scenario();
    return switch (unknown) {
      case CLUSTERS -> scenario.design().clusters();
      case SIZE -> Objects.requireNonNull(scenario.sizes()).largest();
      case EFFECT -> solved.main().effect();
    };
  }

  private String describeDefaultTest() {
    if (!power.plan().modelBased()) {
      return "";
    }
    String goal = Prose.percent(target) + " power with CR3";
    if (defaultTest == null || !defaultTest.reached) {
      return " No "
          + (unknown == Unknown.CLUSTERS ? "number of clusters" : unknown)
          + " gives "
          + goal
          + " in this design.";
    }
    double answer = answer(defaultTest.power);
    String total =
        " ("
            + defaultTest.power.plan().scenario().people()
            + (power.plan().scenario().variation().cohort() ? " measurements" : " participants")
            + " in all).";
    return " For "
        + goal
        + ", the trial needs "
        + switch (unknown) {
          case CLUSTERS -> (int) answer + " clusters" + total;
          case SIZE -> "a cluster-period size of " + (int) answer + total;
          case EFFECT -> "an effect of " + ProtocolNumbers.number(answer) + ".";
        };
  }
}
