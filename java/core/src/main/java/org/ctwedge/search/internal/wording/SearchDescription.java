package org.ctwedge.search.internal.wording;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ctwedge.power.Power;
import org.ctwedge.search.Constraints;
import org.ctwedge.search.Costs;
import org.ctwedge.search.Goal;
import org.ctwedge.search.internal.exact.CorrelationRanges;
import org.ctwedge.search.internal.exact.DesignComparison;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.StandardDesigns;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Describes a search and the design that it found, in sentences. */
public final class SearchDescription {
  private SearchDescription() {}

  public static String of(
      Goal goal,
      DesignRules rules,
      CorrelationRanges ranges,
      Power power,
      Power weakest,
      DesignComparison rivals,
      long seed) {
    Scenario scenario = power.plan().scenario();
    String people = scenario.variation().cohort() ? "visits" : "participants";
    String unit =
        switch (goal.resource()) {
          case PEOPLE -> people;
          case CLUSTERS -> "clusters";
          case COST -> "cost";
        };
    boolean money = goal.resource() == Goal.Resource.COST;
    String purpose =
        goal.hasTarget()
            ? (money ? "the least " : "the fewest ")
                + unit
                + " for "
                + Prose.percent(goal.power())
                + " power"
            : "the most power"
                + (Double.isInfinite(goal.budget())
                    ? ""
                    : " within "
                        + (money
                            ? "a cost of " + PowerAndCostText.amount(goal.budget())
                            : PowerAndCostText.amount(goal.budget()) + " " + unit));

    return "A search for "
        + purpose
        + " (seed "
        + seed
        + ") found a design of "
        + size(scenario, goal.costs())
        + ". Its power is "
        + PowerAndCostText.power(power.main().power())
        + (ranges.any()
            ? ". Over "
                + ranges.describe()
                + " it is at least "
                + PowerAndCostText.power(weakest.main().power())
                + ", at "
                + CorrelationRanges.words(weakest.plan().scenario().variation())
            : "")
        + ". "
        + saving(goal, unit, scenario, rivals)
        + constraints(rules.constraints());
  }

  /**
   * What the target takes under the test that a fit uses by default.
   *
   * @param needed the design that reaches it; null if none was found
   * @param doubtful whether that search gave a warning
   */
  public static String defaultTest(
      Goal goal, Power power, @Nullable Scenario needed, boolean doubtful) {
    double own = power.main().cr3Power();
    String target = Prose.percent(goal.power()) + " power with CR3";
    String start =
        "Most fits use Mancl and DeRouen's cluster-robust variance estimator (CR3) by default"
            + (Double.isNaN(own)
                ? ". "
                : ", under which this design has " + PowerAndCostText.power(own) + " power. ");
    if (needed == null) {
      return start
          + "A shorter search found no design that has "
          + target
          + " within the same limits.";
    }
    return start
        + "For "
        + target
        + ", a shorter search found that the trial needs "
        + size(needed, goal.costs())
        + "."
        + (doubtful
            ? " That search gave a warning; to see it, search with CR3 as the analysis."
            : "");
  }

  private static String size(Scenario scenario, @Nullable Costs costs) {
    return scenario.people()
        + (scenario.variation().cohort() ? " visits in " : " participants in ")
        + Prose.count(scenario.design().clusters(), "cluster")
        + (costs == null
            ? ""
            : ", at a cost of " + PowerAndCostText.amount(DesignCost.of(scenario, costs)));
  }

  private static String saving(Goal goal, String unit, Scenario scenario, DesignComparison rivals) {
    ToDoubleFunction<Scenario> amount =
        goal.resource() == Goal.Resource.CLUSTERS
            ? some -> some.design().clusters()
            : some -> DesignCost.of(some, DesignCost.prices(goal));
    for (DesignComparison.Line line : rivals.lines) {
      Scenario grown = line.grown();
      if (line.name().equals(StandardDesigns.WEDGE) && grown != null) {
        double theirs = amount.applyAsDouble(grown);
        long saved = Math.round(100 * (1 - amount.applyAsDouble(scenario) / theirs));
        return "For "
            + (goal.hasTarget() ? "the target" : "that power")
            + " a standard stepped wedge needs "
            + (goal.resource() == Goal.Resource.COST
                ? "to spend " + PowerAndCostText.amount(theirs)
                : PowerAndCostText.amount(theirs) + " " + unit)
            + (saved > 0 ? ", so the saving is " + saved + "%. " : ". ");
      }
    }
    return "";
  }

  private static String constraints(Constraints constraints) {
    List<String> each = new ArrayList<>();
    each.add(constraints.gaps() ? "may pause its recruitment" : "recruits in one window");
    if (constraints.minControl() > 0) {
      each.add(
          "has at least " + Prose.count(constraints.minControl(), "period") + " under control");
    }
    each.add(constraints.endTreated() ? "ends under intervention" : "switches at most once");
    return "Each cluster "
        + Prose.list(each)
        + "."
        + (constraints.transition() > 0
            ? " A switch takes " + Prose.count(constraints.transition(), "unobserved period") + "."
            : "")
        + (constraints.maxSwitches() > 0
            ? " At most "
                + Prose.count(constraints.maxSwitches(), "cluster")
                + " may start the intervention in one period."
            : "");
  }
}
