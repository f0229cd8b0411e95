package org.ctwedge.search.internal.annealing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.internal.support.RandomStreams;
import org.ctwedge.search.Goal;
import org.ctwedge.search.internal.annealing.AnnealingRun.RunResult;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignEnumerator;
import org.ctwedge.search.internal.space.DesignRules;
import org.jspecify.annotations.Nullable;

/**
 * The search for one goal in participants or money. Runs of annealing on the surrogate propose
 * designs. These are evaluated exactly, the surrogate is calibrated on the most promising, and
 * shorter runs go on from it. Each run has its own random numbers and a set amount of work, so
 * threads change nothing.
 */
public final class AnnealingSchedule {
  /** The starting temperatures of a run from a new design, and of one that refines the leader. */
  private static final double HOT = 0.3;

  private static final double WARM = 0.03;

  /** A search takes this many steps, times its cluster-periods to a power. */
  private static final int STEPS = 5000;

  private static final double STEPS_EXPONENT = 0.75;

  /** A smaller problem gets the steps of one with this many cluster-periods. */
  private static final int FEWEST_CELLS = 60;

  /** Each stage's share of the steps, in the order of the stages. */
  private static final double PILOT_SHARE = 0.04;

  private static final double EXPLORE_SHARE = 0.6;
  private static final double REFINE_SHARE = 0.32;
  private static final double RECOUNT_SHARE = 0.1;
  private static final double POLISH_SHARE = 0.3;
  private static final double REPAIR_SHARE = 0.03;

  /** Where the progress bar stands after exploring, and after refining. */
  private static final double EXPLORED = 0.6;

  private static final double REFINED = 0.85;

  /**
   * The runs from new designs. A problem with many cluster-periods has half as many, and longer.
   */
  private static final int EXPLORING_RUNS = 8;

  private static final int MANY_CELLS = 600;

  /** Half of those runs start this many times cooler, and so keep more of their first design. */
  private static final int COOL_START = 5;

  private static final double FIRST_PRICE = 0.8;

  /** Under a budget, the power that scores refer to until a design has been evaluated. */
  private static final double FIRST_REFERENCE_POWER = 0.8;

  /** The reference power is at least this multiple of alpha, where a noncentrality gives it. */
  private static final double LOWEST_REFERENCE = 1.2;

  /** A leader that misses the goal by no more than this share gets further short runs. */
  private static final double REPAIRABLE = 0.1;

  private static final int MOST_REPAIRS = 8;

  /** In ranking runs, missing information is converted to cost at no lower a price than this. */
  private static final double LOWEST_CONVERSION_PRICE = 0.02;

  /** Enough to rank a design that breaks a rule below every one that does not. */
  private static final double BREACH_PENALTY = 1e3;

  /** Of designs that cost the same, the more powerful ranks first. */
  private static final double TIE_BREAK = 1e-9;

  /** The memory for the runs that go on at once: a fifth of the heap that R gives Java. */
  private static final double MOST_BYTES = 2e8;

  /** Exact evaluation gets the time that the steps take at this rate, or else the least time. */
  private static final double STEPS_A_MILLISECOND = 500;

  private static final double LEAST_POLISH_MILLISECONDS = 600;

  /** Every design is tried if that is estimated to take no longer than this. */
  private static final double ENUMERATION_MILLISECONDS = 15_000;

  /** At an effort below the reciprocal of this, that time shrinks in proportion. */
  private static final int ENUMERATION_EFFORT_FACTOR = 7;

  private final PowerEvaluator evaluator;
  private final DesignRules rules;
  private final Goal goal;
  private final SearchSettings settings;
  private final int cells;
  private final long steps;
  private final List<ClusterSchedule[]> candidates = new ArrayList<>();
  private SurrogateCalibration calibration;
  private ClusterSchedule[] leader = new ClusterSchedule[0];
  private double price = FIRST_PRICE;
  private boolean exact = true;
  private int stage;

  private AnnealingSchedule(
      PowerEvaluator evaluator, DesignRules rules, Goal goal, SearchSettings settings) {
    this.evaluator = evaluator;
    this.rules = rules;
    this.goal = goal;
    this.settings = settings;
    cells = rules.most() * rules.space().periods;
    steps =
        (long)
            (settings.effort()
                * STEPS
                * StrictMath.pow(Math.max(FEWEST_CELLS, cells), STEPS_EXPONENT));
    calibration =
        new SurrogateCalibration(
            evaluator, goal, rules, goal.hasTarget() ? goal.power() : FIRST_REFERENCE_POWER);
  }

  /**
   * The best design that keeps the rules and meets the goal at its worst correlation, if any does.
   *
   * @param known designs that the answer must be no worse than, if they are allowed
   */
  public static ClusterSchedule @Nullable [] run(
      PowerEvaluator evaluator,
      DesignRules rules,
      Goal goal,
      SearchSettings settings,
      List<ClusterSchedule[]> known) {
    AnnealingSchedule schedule = new AnnealingSchedule(evaluator, rules, goal, settings);
    known.stream().filter(rules::allow).forEach(schedule.candidates::add);
    return schedule.run();
  }

  private ClusterSchedule @Nullable [] run() {
    Progress.span(0, PILOT_SHARE, () -> explore(2, PILOT_SHARE));
    Progress.span(PILOT_SHARE, 2 * PILOT_SHARE, () -> refine(rules, HOT / 2, PILOT_SHARE));
    int runs = cells > MANY_CELLS ? EXPLORING_RUNS / 2 : EXPLORING_RUNS;
    Progress.span(2 * PILOT_SHARE, EXPLORED, () -> explore(runs, EXPLORE_SHARE));
    Progress.span(EXPLORED, REFINED, () -> refine(rules, WARM, REFINE_SHARE));
    if (calibration.prices.cluster() > 0) {
      recount();
    }
    Progress.span(REFINED, 1, this::polish);
    for (int repair = 0; repair < MOST_REPAIRS && !settled(); repair++) {
      Progress.watch(null, () -> refine(rules, WARM / 4, REPAIR_SHARE));
    }
    // The best may yet fail at a correlation that nobody has looked at.
    ClusterSchedule[] best = best();
    while (best != null && evaluator.watchWorst(best)) {
      best = best();
    }
    return best;
  }

  /** Whether the most promising design meets the goal, or is too far off to be repaired. */
  private boolean settled() {
    DesignScore score = calibration.exactScore(rules, leader);
    return score.meets(goal.budget()) || score.shortfall(goal.budget()) > REPAIRABLE;
  }

  private ClusterSchedule[] explore(int runs, double share) {
    return adopt(
        runs(
            runs,
            (run, random) ->
                new AnnealingRun(
                    calibration,
                    rules,
                    StartingDesigns.of(calibration, rules, run, random),
                    price,
                    random),
            run -> run % 4 < 2 ? HOT : HOT / COOL_START,
            share,
            0));
  }

  private ClusterSchedule[] refine(DesignRules own, double hot, double share) {
    return adopt(
        runs(
            2,
            (run, random) -> new AnnealingRun(calibration, own, leader, price, random),
            run -> hot / (1 + 2 * run),
            share,
            0));
  }

  /** A cluster with a price of its own is too large a step for the walk to be sure of. */
  private ClusterSchedule[] recount() {
    for (int way = -1; way <= 1; way += 2) {
      for (int count = clusters(leader) + way;
          count >= rules.least() && count <= rules.most() && count - way == clusters(leader);
          count += way) {
        DesignRules own = rules.withClusters(count, count);
        Progress.watch(null, () -> refine(own, 3 * WARM, RECOUNT_SHARE));
      }
    }
    return leader;
  }

  private static int clusters(ClusterSchedule[] rows) {
    return (int) Arrays.stream(rows).filter(row -> !row.empty()).count();
  }

  /** Where the surrogate is approximate, exact evaluation decides each promising move. */
  private ClusterSchedule[] polish() {
    if (exact) {
      return leader;
    }
    double time =
        ENUMERATION_MILLISECONDS * Math.min(1, ENUMERATION_EFFORT_FACTOR * settings.effort());
    List<ClusterSchedule[]> all =
        settings.enumerates()
            ? DesignEnumerator.of(rules, time / evaluator.milliseconds(leader))
            : List.of();
    if (!all.isEmpty()) {
      return tryEvery(all);
    }
    int exactEvaluations =
        (int)
            Math.ceil(
                Math.max(steps / STEPS_A_MILLISECOND, settings.effort() * LEAST_POLISH_MILLISECONDS)
                    / evaluator.milliseconds(leader)
                    / 2);
    return adopt(
        runs(
            2,
            (run, random) -> new AnnealingRun(calibration, rules, leader, price, random),
            run -> run == 0 ? WARM / 3 : HOT / 2,
            POLISH_SHARE,
            exactEvaluations));
  }

  /** With very few clusters the surrogate can be far out, but then the designs are few too. */
  private ClusterSchedule[] tryEvery(List<ClusterSchedule[]> all) {
    ClusterSchedule[] found = best();
    double dearest =
        !goal.hasTarget()
            ? goal.budget()
            : found == null ? Double.POSITIVE_INFINITY : calibration.cost(rules, found);
    List<ClusterSchedule[]> rivals =
        all.stream()
            .filter(rows -> DesignCost.excess(calibration.cost(rules, rows), dearest) == 0)
            .toList();
    Parallel.forEach(rivals.size(), settings.threads(), k -> evaluator.evaluate(rivals.get(k)));
    candidates.addAll(rivals);
    leader = rules.hold(Objects.requireNonNullElse(best(), leader));
    return leader;
  }

  private List<RunResult> runs(
      int count,
      BiFunction<Integer, UniformRandomProvider, AnnealingRun> start,
      IntFunction<Double> hot,
      double share,
      int exactEvaluations) {
    long seed = RandomStreams.branch(settings.seed(), stage++);
    RunResult[] outcomes = new RunResult[count];
    double[] done = new double[count];
    return Progress.counted(
        report -> {
          Parallel.forEach(
              count,
              threads(),
              run -> {
                DoubleConsumer progress =
                    own -> {
                      done[run] = own;
                      report.accept(Arrays.stream(done).sum() / count);
                    };
                outcomes[run] =
                    start
                        .apply(run, RandomStreams.of(RandomStreams.branch(seed, run)))
                        .run(
                            hot.apply(run),
                            1 + (long) (steps * share / count),
                            exactEvaluations,
                            progress);
              });
          return List.of(outcomes);
        });
  }

  /** Each run holds an inverse for every cluster and correlation, and all must fit in memory. */
  private int threads() {
    double each =
        Double.BYTES
            * Math.pow(calibration.models.get(0).scale.length, 2)
            * rules.rows()
            * calibration.models.size();
    return (int) Math.max(1, Math.min(settings.threads(), MOST_BYTES / each));
  }

  /** Takes the most promising design so far as the leader, and calibrates the surrogate on it. */
  private ClusterSchedule[] adopt(List<RunResult> outcomes) {
    outcomes.forEach(outcome -> candidates.add(outcome.rows()));
    RunResult first =
        outcomes.stream().max(Comparator.comparingDouble(o -> rank(o.rows()))).orElseThrow();
    price = first.price();
    ClusterSchedule[] best = best();
    leader = best != null && rank(best) >= rank(first.rows()) ? best : first.rows();
    leader = rules.hold(leader);
    if (evaluator.evaluate(leader).shift() > 0) {
      evaluator.watchWorst(leader);
    }
    double reference =
        goal.hasTarget()
            ? goal.power()
            : Math.max(
                LOWEST_REFERENCE * evaluator.rule.alpha(),
                Math.min(PowerEvaluator.HIGHEST_POWER, evaluator.evaluate(leader).power()));
    calibration =
        new SurrogateCalibration(
            evaluator,
            goal,
            rules,
            Math.min(reference, goal.hasTarget() ? 1 : PowerEvaluator.HIGHEST_POWER),
            leader);
    exact &=
        calibration.exact()
            && outcomes.stream().allMatch(o -> evaluator.evaluate(o.rows()).shift() > 0);
    return leader;
  }

  /**
   * Ranks a design by its cost once the information that it lacks is added at the current price.
   */
  private double rank(ClusterSchedule[] rows) {
    DesignScore score = calibration.exactScore(rules, rows);
    double rate = Math.max(LOWEST_CONVERSION_PRICE, price);
    double lack = score.shortfall(goal.budget());
    double spare = exact ? 0 : Math.max(0, score.margin());
    double worth =
        goal.hasTarget()
            ? -Math.log(score.cost()) + (spare / 2 - lack) / rate + TIE_BREAK * score.margin()
            : score.margin() - rate * lack;
    return worth - BREACH_PENALTY * score.breaches();
  }

  private ClusterSchedule @Nullable [] best() {
    ClusterSchedule[] best = null;
    DesignScore top = null;
    for (ClusterSchedule[] rows : candidates) {
      DesignScore score = calibration.exactScore(rules, rows);
      if (score.meets(goal.budget()) && (top == null || score.beats(top, goal.budget()))) {
        best = rows;
        top = score;
      }
    }
    return best;
  }
}
