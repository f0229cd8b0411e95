package org.ctwedge.search;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ctwedge.power.Power;
import org.ctwedge.simulation.Scenario;

/** A search and its answer, in sentences. */
final class Account {
  private Account() {}

  static String of(
      Goal goal,
      Rules rules,
      Doubt doubt,
      Power power,
      Power weakest,
      Comparison rivals,
      long seed) {
    Scenario scenario = power.plan().scenario();
    String people = scenario.variation().cohort() ? "visits" : "people";
    String unit =
        switch (goal.resource()) {
          case PEOPLE -> people;
          case CLUSTERS -> "clusters";
          case COST -> "cost";
        };
    boolean money = goal.resource() == Goal.Resource.COST;
    String aim =
        goal.hasTarget()
            ? (money ? "the least " : "the fewest ")
                + unit
                + " for "
                + Words.target(goal.power())
                + " power"
            : "the most power"
                + (Double.isInfinite(goal.budget())
                    ? ""
                    : " within "
                        + (money
                            ? "a cost of " + Words.amount(goal.budget())
                            : Words.amount(goal.budget()) + " " + unit));
    Costs costs = goal.costs();
    return "A search for "
        + aim
        + " (seed "
        + seed
        + ") found a design of "
        + Words.amount((double) scenario.people())
        + " "
        + people
        + " in "
        + Words.count(scenario.design().clusters(), "cluster")
        + (costs == null ? "" : ", at a cost of " + Words.amount(Frame.cost(scenario, costs)))
        + ". Its power is "
        + Words.percent(power.main().power())
        + (doubt.any()
            ? ". Over "
                + doubt.describe()
                + " it is at least "
                + Words.percent(weakest.main().power())
                + ", at "
                + Doubt.words(weakest.plan().scenario().variation())
            : "")
        + ". "
        + saving(goal, unit, scenario, rivals)
        + constraints(rules.constraints());
  }

  private static String saving(Goal goal, String unit, Scenario scenario, Comparison rivals) {
    ToDoubleFunction<Scenario> amount =
        goal.resource() == Goal.Resource.CLUSTERS
            ? some -> some.design().clusters()
            : some -> Frame.cost(some, goal.prices());
    for (Comparison.Line line : rivals.lines) {
      Scenario grown = line.grown();
      if (line.name().equals(Comparison.WEDGE) && grown != null) {
        double theirs = amount.applyAsDouble(grown);
        long saved = Math.round(100 * (1 - amount.applyAsDouble(scenario) / theirs));
        return "For "
            + (goal.hasTarget() ? "the target" : "that power")
            + " a standard stepped wedge needs "
            + (goal.resource() == Goal.Resource.COST
                ? "to spend " + Words.amount(theirs)
                : Words.amount(theirs) + " " + unit)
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
          "has at least " + Words.count(constraints.minControl(), "period") + " under control");
    }
    each.add(constraints.endTreated() ? "ends under intervention" : "switches at most once");
    return "Each cluster "
        + Words.list(each)
        + "."
        + (constraints.transition() > 0
            ? " A switch takes " + Words.count(constraints.transition(), "unobserved period") + "."
            : "")
        + (constraints.maxSwitches() > 0
            ? " No period sees more than " + constraints.maxSwitches() + " start the intervention."
            : "");
  }
}
