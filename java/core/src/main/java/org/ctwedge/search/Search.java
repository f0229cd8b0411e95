package org.ctwedge.search;

import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.power.Plan;
import org.ctwedge.search.internal.annealing.SearchSettings;
import org.ctwedge.search.internal.exact.CorrelationRanges;
import org.ctwedge.search.internal.exact.ParameterRange;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.solver.SimulationCheck;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.table.Numbers;

/**
 * A search for when each cluster should switch, and when it should recruit. The plan's scenario
 * gives the periods, the clusters that are to be had, and the participants who would fill each
 * cell.
 *
 * <pre>Found found = Search.of(plan, Goal.least(Resource.PEOPLE, 0.9)).withCac(0.5, 0.9).run(2);
 * </pre>
 */
public final class Search {
  /** The most clusters times periods that a search takes on. */
  public static final int MOST_CELLS = 10_000;

  private static final double LEAST_EFFORT = 0.01;
  private static final int MOST_EFFORT = 1000;

  /**
   * The share of the effort for the second search, under the default test. Its evaluations are
   * slower, and it only gives a figure to set beside the answer.
   */
  private static final double SECOND_EFFORT = 0.1;

  /** The share of the progress bar for the first of two searches. */
  private static final double FIRST_PROGRESS = 0.7;

  private final Plan plan;
  private final Goal goal;
  private final Constraints constraints;
  private final CorrelationRanges ranges;
  private final double effort;
  private final long seed;

  private Search(
      Plan plan,
      Goal goal,
      Constraints constraints,
      CorrelationRanges ranges,
      double effort,
      long seed) {
    this.plan = plan;
    this.goal = goal;
    this.constraints = constraints;
    this.ranges = ranges;
    this.effort = effort;
    this.seed = seed;
  }

  /** Under {@link Constraints#of} its design, at the scenario's own correlation, with seed 1. */
  public static Search of(Plan plan, Goal goal) {
    Scenario scenario = plan.scenario();
    return new Search(
        plan,
        goal,
        Constraints.of(scenario.design()),
        CorrelationRanges.none(scenario.variation()),
        1,
        1);
  }

  public Search with(Constraints value) {
    return new Search(plan, goal, value, ranges, effort, seed);
  }

  /** The goal is then to be met at the worst ICC in this range. */
  public Search withIcc(double low, double high) {
    return withLevel("icc", low, high);
  }

  /** The same for a scenario that is given by the clusters' standard deviation. */
  public Search withClusterSd(double low, double high) {
    return withLevel("cluster_sd", low, high);
  }

  private Search withLevel(String name, double low, double high) {
    String own = CorrelationRanges.levelName(ranges.stated());
    if (!name.equals(own)) {
      throw new InputException(
          "The scenario has no '" + name + "' to vary. Give a range of '" + own + "'.");
    }
    return with(new CorrelationRanges(ranges.stated(), range(name, low, high), ranges.cac()));
  }

  /** The goal is then to be met at the worst CAC in this range. */
  public Search withCac(double low, double high) {
    return with(new CorrelationRanges(ranges.stated(), ranges.level(), range("cac", low, high)));
  }

  private static ParameterRange range(String name, double low, double high) {
    if (!(low <= high)) {
      throw new InputException(
          "'"
              + name
              + "' runs from "
              + Numbers.text(low)
              + " to "
              + Numbers.text(high)
              + ". Give the lower value first.");
    }
    return new ParameterRange(low, high);
  }

  private Search with(CorrelationRanges value) {
    // The scenario refuses what it cannot have.
    for (int corner = 0; corner < 4; corner++) {
      Objects.requireNonNull(plan.scenario().with(value.at(corner & 1, corner >> 1)));
    }
    return new Search(plan, goal, constraints, value, effort, seed);
  }

  /** A multiple of the usual amount of searching. */
  public Search withEffort(double value) {
    if (!(value >= LEAST_EFFORT && value <= MOST_EFFORT)) {
      throw new InputException(
          "'effort' is "
              + Numbers.text(value)
              + ". Give a number from "
              + LEAST_EFFORT
              + " to "
              + MOST_EFFORT
              + ".");
    }
    return new Search(plan, goal, constraints, ranges, value, seed);
  }

  /** The seed of the search. That of the power calculation stays the plan's. */
  public Search withSeed(long value) {
    return new Search(plan, goal, constraints, ranges, effort, value);
  }

  /**
   * Searches. The answer is the same on any number of threads.
   *
   * @throws InputException if the constraints contradict each other, or no design meets the goal
   */
  public Found run(int threads) {
    return run(new SearchSettings(effort, seed, Parallel.checked(threads), true));
  }

  /**
   * As {@link #run}. If a target is met by the model-based test, a shorter search then meets it
   * under CR3, which a fit uses by default, and gives {@link Found#defaultTest}.
   */
  public Found runWithDefaultTest(int threads) {
    if (!plan.modelBased() || !goal.hasTarget()) {
      return run(threads);
    }
    Found found = Progress.span(0, FIRST_PROGRESS, () -> run(threads));
    Search robust = new Search(plan.withDefaultTest(), goal, constraints, ranges, effort, seed);
    SearchSettings shorter = new SearchSettings(effort * SECOND_EFFORT, seed, threads, false);
    try {
      return found.withDefaultTest(Progress.span(FIRST_PROGRESS, 1, () -> robust.run(shorter)));
    } catch (InputException outOfReach) {
      return found.withDefaultTest(null);
    }
  }

  private Found run(SearchSettings settings) {
    int most = mostClusters();
    Objects.requireNonNull(DesignCost.prices(goal));
    if (goal.power() <= 1 - plan.analysis().level()) {
      throw new InputException(
          "'power' is "
              + Numbers.text(goal.power())
              + ", which is no more than 'alpha'. Raise it.");
    }
    PowerEvaluator evaluator = Progress.watch(null, () -> new PowerEvaluator(plan, ranges));
    int least = Math.max(DesignRules.FEWEST_CLUSTERS, constraints.minClusters());
    DesignRules rules =
        new DesignRules(evaluator.space, evaluator.estimand, constraints, least, most);
    rules.check();
    SimulationCheck.CheckedDesign answer =
        new SimulationCheck(evaluator, rules, goal, settings).answer();
    return Progress.span(
        SimulationCheck.CHECKED_PROGRESS,
        1,
        () -> Progress.watch(null, () -> new Found(evaluator, rules, goal, answer, seed)));
  }

  private int mostClusters() {
    Scenario scenario = plan.scenario();
    int own = scenario.design().clusters();
    int periods = scenario.design().periods();
    Sizes sizes = scenario.sizes();
    boolean ownSizes = sizes == null || sizes.isMatrix();
    int most = constraints.maxClusters() > 0 ? constraints.maxClusters() : own;
    if (goal.resource() == Goal.Resource.CLUSTERS && constraints.maxClusters() == 0 && !ownSizes) {
      most =
          goal.hasTarget()
              ? Math.min(
                  MOST_CELLS / periods, Math.max(own, DesignRules.capacity(constraints, periods)))
              : Double.isFinite(goal.budget())
                  ? (int) Math.max(DesignRules.FEWEST_CLUSTERS, goal.budget())
                  : own;
    }
    if (ownSizes && most > own) {
      throw new InputException(
          "'max_clusters' is "
              + most
              + ", but the scenario has sizes for only "
              + own
              + " clusters. Lower it, or give one 'size' for all.");
    }
    int rows = ownSizes ? own : most;
    if ((long) rows * periods > MOST_CELLS) {
      throw new InputException(
          "A search is limited to "
              + MOST_CELLS
              + " cluster-periods, and "
              + rows
              + " clusters over "
              + periods
              + " periods make "
              + (long) rows * periods
              + ". Use longer periods or fewer clusters.");
    }
    return most;
  }
}
