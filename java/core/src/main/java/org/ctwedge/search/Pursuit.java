package org.ctwedge.search;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.search.Goal.Resource;
import org.jspecify.annotations.Nullable;

/** Turns a goal into hunts, and says what stands in the way if none of them meets it. */
final class Pursuit {
  /** The share of the effort for each hunt that only has to find whether a power can be had. */
  private static final double SOUNDING = 0.3;

  private final Judge judge;
  private final Rules rules;
  private final Hunt.Means means;
  private final List<Schedule[]> known;

  /** Designs that are found are added to those known, so that no later hunt does worse. */
  Pursuit(Judge judge, Rules rules, Hunt.Means means, List<Schedule[]> known) {
    this.judge = judge;
    this.rules = rules;
    this.means = means;
    this.known = new ArrayList<>(known);
  }

  Schedule[] meet(Goal goal) {
    if (goal.resource() == Resource.CLUSTERS) {
      return goal.hasTarget() ? fewestClusters(goal.power()) : withinClusters(goal.budget());
    }
    Schedule[] found = hunt(rules, goal, 1);
    return found != null ? found : Progress.watch(null, () -> lastResort(goal));
  }

  private Schedule[] lastResort(Goal goal) {
    if (!goal.hasTarget()) {
      return cheapest(goal);
    }
    Schedule[] strongest = strongest(rules, SOUNDING);
    if (power(strongest) < goal.power()) {
      throw outOfReach(goal.power(), strongest, rules);
    }
    Schedule[] found = hunt(rules, goal, 1);
    return found == null ? strongest : found;
  }

  private Schedule @Nullable [] hunt(Rules own, Goal goal, double share) {
    Schedule[] found = Hunt.run(judge, own, goal, means.times(share), known);
    if (found != null) {
      known.add(found);
    }
    return found;
  }

  private Schedule[] strongest(Rules own, double share) {
    Schedule[] found = hunt(own, Goal.MOST_POWER, share);
    if (found == null) {
      throw new InputException(
          "No design was found that can estimate the effect"
              + (limits().isEmpty() ? "" : " under " + Words.list(List.copyOf(limits().keySet())))
              + (rules.question().varies()
                  ? ", and has the exposure times or periods of the scenario's own design"
                  : "")
              + ". Relax a constraint, or add clusters or periods.");
    }
    return found;
  }

  private double power(Schedule @Nullable [] rows) {
    return rows == null ? 0 : judge.mark(rows).power();
  }

  private Schedule[] withinClusters(double budget) {
    if (budget < rules.least()) {
      throw new InputException(
          "The constraints contradict each other. 'budget' allows "
              + Words.count((long) budget, "cluster")
              + ", and 'min_clusters' is "
              + rules.least()
              + ". Raise the budget.");
    }
    return strongest(rules.withClusters(rules.least(), (int) Math.min(rules.most(), budget)), 1);
  }

  /** Closes in on the count, guessing each time that information grows with it. */
  private Schedule[] fewestClusters(double target) {
    int tooFew = rules.least() - 1;
    int enough = rules.most() + 1;
    int count =
        Math.max(rules.least(), Math.min(rules.most(), judge.plan.scenario().design().clusters()));
    Schedule[] reaching = null;
    for (int round = 0; enough - tooFew > 1; round++) {
      Rules own = rules.withClusters(rules.least(), count);
      Schedule[] rows =
          Progress.span(
              0.6 * round / (round + 2),
              0.6 * (round + 1) / (round + 3),
              () -> hunt(own, Goal.MOST_POWER, SOUNDING));
      if (power(rows) >= target) {
        enough = count;
        reaching = rows;
      } else if (count == rules.most()) {
        throw outOfReach(target, rows == null ? strongest(own, SOUNDING) : rows, own);
      } else {
        tooFew = count;
      }
      double guess = rows == null ? 2.0 * count : needed(rows, count, target);
      count =
          (int)
              Math.max(
                  tooFew + 1,
                  Math.min(
                      enough - 1,
                      round < 5 ? guess : (tooFew + Math.min(enough, 2.0 * tooFew + 2)) / 2));
    }
    Rules own = rules.withClusters(rules.least(), enough);
    Schedule[] found =
        Progress.span(0.6, 1, () -> hunt(own, Goal.least(Resource.PEOPLE, target), 1));
    return found != null ? found : reaching != null ? reaching : strongest(own, 1);
  }

  /** About how many clusters a design of this kind would need. */
  private double needed(Schedule[] rows, int count, double target) {
    return judge.clustersFor(target, judge.mark(rows).shift(), count);
  }

  /** Each constraint that is set, with the constraints as they would be without it. */
  private Map<String, Constraints> limits() {
    Constraints set = rules.constraints();
    Map<String, Constraints> limits = new LinkedHashMap<>();
    limits.put("'transition' = " + set.transition(), set.withTransition(0));
    limits.put("'max_switches' = " + set.maxSwitches(), set.withMaxSwitches(0));
    limits.put("'min_control' = " + set.minControl(), set.withMinControl(0));
    limits.put("'end_treated'", set.withEndTreated(false));
    limits.values().removeIf(set::equals);
    return limits;
  }

  private InputException outOfReach(double target, Schedule[] strongest, Rules own) {
    double best = power(strongest);
    int clusters = Schedule.design(strongest).clusters();
    String binding = "";
    double relaxed = best + 5e-4;
    for (Map.Entry<String, Constraints> limit : limits().entrySet()) {
      Rules without = own.with(limit.getValue());
      double power =
          power(Progress.watch(null, () -> hunt(without, Goal.MOST_POWER, SOUNDING / 2)));
      binding = power > relaxed ? limit.getKey() : binding;
      relaxed = Math.max(relaxed, power);
    }
    String without = binding + ": without it, " + Words.percent(relaxed) + " can be had.";
    String more =
        "the limit of "
            + Words.count(own.most(), "cluster")
            + (clusters < own.most() ? ", of which the other constraints admit " + clusters : "")
            + ": about "
            + Words.amount(Math.max(clusters + 1, needed(strongest, clusters, target)))
            + " are needed.";
    return new InputException(
        "No design reaches "
            + Words.target(target)
            + " power. The best that can be had is "
            + Words.percent(best)
            + (judge.doubt.any() ? ", at " + Doubt.words(judge.worst(strongest)) : "")
            + ". What binds is "
            + (relaxed >= target
                ? without + " Relax it, raise 'max_clusters' or 'size', or lower 'power'."
                : more
                    + (binding.isEmpty() ? "" : " Next is " + without)
                    + " Raise 'max_clusters' or 'size', add periods, or lower 'power'.")
            + " An infinite 'budget' gives the most powerful design.");
  }

  /** For a budget that the hunt could not keep to. */
  private Schedule[] cheapest(Goal goal) {
    Schedule[] any = strongest(rules, SOUNDING / 2);
    Goal weak =
        Goal.least(Resource.COST, Math.min(0.999, judge.alpha() * 1.0001)).with(goal.prices());
    Schedule[] found = hunt(rules, weak, SOUNDING);
    Schedule[] cheapest = found == null ? any : found;
    double cost = Frame.cost(judge.plan(cheapest, judge.points.get(0)).scenario(), goal.prices());
    if (cost <= goal.budget()) {
      return cheapest;
    }
    throw new InputException(
        "The constraints contradict each other. 'budget' is "
            + Words.amount(goal.budget())
            + ", and the least that a design of "
            + rules.least()
            + " clusters or more can take"
            + (limits().isEmpty() ? "" : " under " + Words.list(List.copyOf(limits().keySet())))
            + " is "
            + Words.amount(cost)
            + ". Raise the budget, or lower 'size'.");
  }
}
