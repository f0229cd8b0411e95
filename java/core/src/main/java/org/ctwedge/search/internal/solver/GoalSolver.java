package org.ctwedge.search.internal.solver;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.search.Constraints;
import org.ctwedge.search.Goal;
import org.ctwedge.search.Goal.Resource;
import org.ctwedge.search.internal.annealing.AnnealingSchedule;
import org.ctwedge.search.internal.annealing.SearchSettings;
import org.ctwedge.search.internal.exact.CorrelationRanges;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.wording.PowerAndCostText;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Meets a goal by one or more annealing schedules, or says which constraint prevents that. */
final class GoalSolver {
  private static final Goal MOST_POWER = Goal.within(Double.POSITIVE_INFINITY, Resource.PEOPLE);

  /** The share of the effort for a search that only has to find whether a power can be reached. */
  private static final double FEASIBILITY_EFFORT = 0.3;

  /** After this many guesses at the clusters that are needed, bisection takes over. */
  private static final int MOST_GUESSES = 5;

  /** The share of the progress bar for finding the fewest clusters. */
  private static final double COUNTING_PROGRESS = 0.6;

  /** A constraint is named as binding only if its removal gains this much power. */
  private static final double NOTABLE_GAIN = 5e-4;

  /** The cheapest design of all is that for a power of this multiple of alpha, up to a limit. */
  private static final double JUST_ABOVE_ALPHA = 1.0001;

  private static final double HIGHEST_TOKEN_POWER = 0.999;

  private final PowerEvaluator evaluator;
  private final DesignRules rules;
  private final SearchSettings settings;
  private final List<ClusterSchedule[]> known;

  /** Designs that are found are added to those known, so that no later search does worse. */
  GoalSolver(
      PowerEvaluator evaluator,
      DesignRules rules,
      SearchSettings settings,
      List<ClusterSchedule[]> known) {
    this.evaluator = evaluator;
    this.rules = rules;
    this.settings = settings;
    this.known = new ArrayList<>(known);
  }

  ClusterSchedule[] meet(Goal goal) {
    if (goal.resource() == Resource.CLUSTERS) {
      return goal.hasTarget() ? fewestClusters(goal.power()) : withinClusters(goal.budget());
    }
    ClusterSchedule[] found = anneal(rules, goal, 1);
    return found != null ? found : Progress.watch(null, () -> lastResort(goal));
  }

  private ClusterSchedule[] lastResort(Goal goal) {
    if (!goal.hasTarget()) {
      return cheapest(goal);
    }
    ClusterSchedule[] strongest = strongest(rules, FEASIBILITY_EFFORT);
    if (power(strongest) < goal.power()) {
      throw outOfReach(goal.power(), strongest, rules);
    }
    ClusterSchedule[] found = anneal(rules, goal, 1);
    return found == null ? strongest : found;
  }

  private ClusterSchedule @Nullable [] anneal(DesignRules own, Goal goal, double share) {
    ClusterSchedule[] found =
        AnnealingSchedule.run(evaluator, own, goal, settings.times(share), known);
    if (found != null) {
      known.add(found);
    }
    return found;
  }

  private ClusterSchedule[] strongest(DesignRules own, double share) {
    ClusterSchedule[] found = anneal(own, MOST_POWER, share);
    if (found == null) {
      throw new InputException(
          "No design was found that can estimate the effect"
              + (limits().isEmpty() ? "" : " under " + Prose.list(List.copyOf(limits().keySet())))
              + (rules.estimand().varies()
                  ? ", and has the exposure times or periods of the scenario's own design"
                  : "")
              + ". Relax a constraint, or add clusters or periods.");
    }
    return found;
  }

  private double power(ClusterSchedule @Nullable [] rows) {
    return rows == null ? 0 : evaluator.evaluate(rows).power();
  }

  private ClusterSchedule[] withinClusters(double budget) {
    if (budget < rules.least()) {
      throw new InputException(
          "The constraints contradict each other. 'budget' allows "
              + Prose.count((long) budget, "cluster")
              + ", and 'min_clusters' is "
              + rules.least()
              + ". Raise the budget.");
    }
    return strongest(rules.withClusters(rules.least(), (int) Math.min(rules.most(), budget)), 1);
  }

  /** Closes in on the count, guessing each time that information grows with it. */
  private ClusterSchedule[] fewestClusters(double target) {
    int tooFew = rules.least() - 1;
    int enough = rules.most() + 1;
    int count =
        Math.max(
            rules.least(), Math.min(rules.most(), evaluator.plan.scenario().design().clusters()));
    ClusterSchedule[] reaching = null;
    for (int round = 0; enough - tooFew > 1; round++) {
      DesignRules own = rules.withClusters(rules.least(), count);
      ClusterSchedule[] rows =
          Progress.span(
              COUNTING_PROGRESS * round / (round + 2),
              COUNTING_PROGRESS * (round + 1) / (round + 3),
              () -> anneal(own, MOST_POWER, FEASIBILITY_EFFORT));
      if (power(rows) >= target) {
        enough = count;
        reaching = rows;
      } else if (count == rules.most()) {
        throw outOfReach(target, rows == null ? strongest(own, FEASIBILITY_EFFORT) : rows, own);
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
                      round < MOST_GUESSES
                          ? guess
                          : (tooFew + Math.min(enough, 2.0 * tooFew + 2)) / 2));
    }
    DesignRules own = rules.withClusters(rules.least(), enough);
    ClusterSchedule[] found =
        Progress.span(
            COUNTING_PROGRESS, 1, () -> anneal(own, Goal.least(Resource.PEOPLE, target), 1));
    return found != null ? found : reaching != null ? reaching : strongest(own, 1);
  }

  /** About how many clusters a design of this kind would need. */
  private double needed(ClusterSchedule[] rows, int count, double target) {
    return evaluator.clustersFor(target, evaluator.evaluate(rows).shift(), count);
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

  private InputException outOfReach(double target, ClusterSchedule[] strongest, DesignRules own) {
    double best = power(strongest);
    int clusters = ClusterSchedule.design(strongest).clusters();
    String binding = "";
    double relaxed = best + NOTABLE_GAIN;
    for (Map.Entry<String, Constraints> limit : limits().entrySet()) {
      DesignRules without = own.with(limit.getValue());
      double power =
          power(Progress.watch(null, () -> anneal(without, MOST_POWER, FEASIBILITY_EFFORT / 2)));
      binding = power > relaxed ? limit.getKey() : binding;
      relaxed = Math.max(relaxed, power);
    }
    String without = binding + ": without it, " + PowerAndCostText.power(relaxed) + " can be had.";
    String more =
        "the limit of "
            + Prose.count(own.most(), "cluster")
            + (clusters < own.most() ? ", of which the other constraints admit " + clusters : "")
            + ": about "
            + PowerAndCostText.amount(Math.max(clusters + 1, needed(strongest, clusters, target)))
            + " are needed.";
    return new InputException(
        "No design reaches "
            + Prose.percent(target)
            + " power. The best that can be had is "
            + PowerAndCostText.power(best)
            + (evaluator.ranges.any()
                ? ", at " + CorrelationRanges.words(evaluator.worst(strongest))
                : "")
            + ". What binds is "
            + (relaxed >= target
                ? without + " Relax it, raise 'max_clusters' or 'size', or lower 'power'."
                : more
                    + (binding.isEmpty() ? "" : " Next is " + without)
                    + " Raise 'max_clusters' or 'size', add periods, or lower 'power'.")
            + " An infinite 'budget' gives the most powerful design.");
  }

  /** For a budget that the search could not keep to. */
  private ClusterSchedule[] cheapest(Goal goal) {
    ClusterSchedule[] any = strongest(rules, FEASIBILITY_EFFORT / 2);
    Goal weak =
        Goal.least(
                Resource.COST,
                Math.min(HIGHEST_TOKEN_POWER, evaluator.rule.alpha() * JUST_ABOVE_ALPHA))
            .with(DesignCost.prices(goal));
    ClusterSchedule[] found = anneal(rules, weak, FEASIBILITY_EFFORT);
    ClusterSchedule[] cheapest = found == null ? any : found;
    double cost =
        DesignCost.of(
            evaluator.plan(cheapest, evaluator.points.get(0)).scenario(), DesignCost.prices(goal));
    if (DesignCost.excess(cost, goal.budget()) == 0) {
      return cheapest;
    }
    throw new InputException(
        "The constraints contradict each other. 'budget' is "
            + PowerAndCostText.amount(goal.budget())
            + ", and the least that a design of "
            + rules.least()
            + " clusters or more can take"
            + (limits().isEmpty() ? "" : " under " + Prose.list(List.copyOf(limits().keySet())))
            + " is "
            + PowerAndCostText.amount(cost)
            + ". Raise the budget, or lower 'size'.");
  }
}
