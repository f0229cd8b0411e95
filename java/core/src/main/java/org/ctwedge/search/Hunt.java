package org.ctwedge.search;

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
import org.ctwedge.internal.support.Streams;
import org.ctwedge.search.Annealer.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * The search for one goal in people or money. Runs of annealing under the guide propose designs.
 * The judge marks them, the guide is calibrated on the most promising, and shorter runs go on from
 * it. Each run has its own random numbers and a set amount of work, so threads change nothing.
 */
final class Hunt {
  private static final double HOT = 0.3;
  private static final double WARM = 0.03;

  /** The steps of a hunt are this, times its cluster-periods to the power 0.75. */
  private static final int STEPS = 5000;

  private static final double STEPS_A_MILLISECOND = 500;
  private static final int MOST_REPAIRS = 8;
  private static final double MOST_BYTES = 2e8;

  /** By the judge's own estimate, and less if little effort is asked for. */
  private static final double CENSUS_MILLISECONDS = 15_000;

  /** How hard, and with what, to search. */
  record Means(double effort, long seed, int threads) {
    Means times(double share) {
      return new Means(effort * share, seed, threads);
    }
  }

  private final Judge judge;
  private final Rules rules;
  private final Goal goal;
  private final Means means;
  private final int cells;
  private final long steps;
  private final List<Schedule[]> candidates = new ArrayList<>();
  private Gauge gauge;
  private Schedule[] lead = new Schedule[0];
  private double price = 0.8;
  private boolean exact = true;
  private int stage;

  private Hunt(Judge judge, Rules rules, Goal goal, Means means) {
    this.judge = judge;
    this.rules = rules;
    this.goal = goal;
    this.means = means;
    cells = rules.most() * rules.frame().periods;
    steps = (long) (means.effort * STEPS * StrictMath.pow(Math.max(60, cells), 0.75));
    gauge = new Gauge(judge, goal, rules, goal.hasTarget() ? goal.power() : 0.8);
  }

  /**
   * The best design that keeps the rules and meets the goal at its worst correlation, if any does.
   *
   * @param known designs that the answer must be no worse than, if they are allowed
   */
  static Schedule @Nullable [] run(
      Judge judge, Rules rules, Goal goal, Means means, List<Schedule[]> known) {
    Hunt hunt = new Hunt(judge, rules, goal, means);
    known.stream().filter(rules::allow).forEach(hunt.candidates::add);
    return hunt.run();
  }

  private Schedule @Nullable [] run() {
    Progress.span(0, 0.04, () -> explore(2, 0.04));
    Progress.span(0.04, 0.08, () -> refine(rules, HOT / 2, 0.04));
    Progress.span(0.08, 0.6, () -> explore(cells > 600 ? 4 : 8, 0.6));
    Progress.span(0.6, 0.85, () -> refine(rules, WARM, 0.32));
    if (gauge.prices.cluster() > 0) {
      recount();
    }
    Progress.span(0.85, 1, this::polish);
    for (int repair = 0; repair < MOST_REPAIRS && !sound(); repair++) {
      Progress.watch(null, () -> refine(rules, WARM / 4, 0.03));
    }
    // The best may yet fail at a correlation that nobody has looked at.
    Schedule[] best = best();
    while (best != null && judge.probe(best)) {
      best = best();
    }
    return best;
  }

  /** Whether the most promising design meets the goal, or is too far off to be mended. */
  private boolean sound() {
    Standing standing = gauge.judged(rules, lead);
    return standing.meets(goal.budget()) || standing.shortfall(goal.budget()) > 0.1;
  }

  private Schedule[] explore(int runs, double share) {
    return adopt(
        runs(
            runs,
            (run, random) ->
                new Annealer(gauge, rules, Starts.of(gauge, rules, run, random), price, random),
            run -> run % 4 < 2 ? HOT : HOT / 5,
            share,
            0));
  }

  private Schedule[] refine(Rules own, double hot, double share) {
    return adopt(
        runs(
            2,
            (run, random) -> new Annealer(gauge, own, lead, price, random),
            run -> hot / (1 + 2 * run),
            share,
            0));
  }

  /** A cluster with a price of its own is too large a step for the walk to be sure of. */
  private Schedule[] recount() {
    for (int way = -1; way <= 1; way += 2) {
      for (int count = clusters(lead) + way;
          count >= rules.least() && count <= rules.most() && count - way == clusters(lead);
          count += way) {
        Rules own = rules.withClusters(count, count);
        Progress.watch(null, () -> refine(own, 3 * WARM, 0.1));
      }
    }
    return lead;
  }

  private static int clusters(Schedule[] rows) {
    return (int) Arrays.stream(rows).filter(row -> !row.empty()).count();
  }

  /** Where the guide is only a guide, the judge has the last word on each move. */
  private Schedule[] polish() {
    if (exact) {
      return lead;
    }
    double time = CENSUS_MILLISECONDS * Math.min(1, 7 * means.effort);
    List<Schedule[]> all = Census.of(rules, time / judge.expense(lead));
    if (!all.isEmpty()) {
      return exhaust(all);
    }
    int judgements =
        (int)
            Math.ceil(
                Math.max(steps / STEPS_A_MILLISECOND, means.effort * 600)
                    / judge.expense(lead)
                    / 2);
    return adopt(
        runs(
            2,
            (run, random) -> new Annealer(gauge, rules, lead, price, random),
            run -> run == 0 ? WARM / 3 : HOT / 2,
            0.3,
            judgements));
  }

  /** With very few clusters the guide can be far out, but then the designs are few too. */
  private Schedule[] exhaust(List<Schedule[]> all) {
    Schedule[] found = best();
    double dearest =
        !goal.hasTarget()
            ? goal.budget()
            : found == null ? Double.POSITIVE_INFINITY : gauge.cost(rules, found);
    List<Schedule[]> rivals =
        all.stream().filter(rows -> gauge.cost(rules, rows) <= dearest).toList();
    Parallel.forEach(rivals.size(), means.threads, k -> judge.mark(rivals.get(k)));
    candidates.addAll(rivals);
    lead = rules.hold(Objects.requireNonNullElse(best(), lead));
    return lead;
  }

  private List<Outcome> runs(
      int count,
      BiFunction<Integer, UniformRandomProvider, Annealer> start,
      IntFunction<Double> hot,
      double share,
      int judgements) {
    long seed = Streams.branch(means.seed, stage++);
    Outcome[] outcomes = new Outcome[count];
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
                        .apply(run, Streams.of(Streams.branch(seed, run)))
                        .run(
                            hot.apply(run),
                            1 + (long) (steps * share / count),
                            judgements,
                            progress);
              });
          return List.of(outcomes);
        });
  }

  /** Each run holds an inverse for every cluster and correlation, and all must fit in memory. */
  private int threads() {
    double each =
        Double.BYTES
            * Math.pow(gauge.nodes.get(0).scale.length, 2)
            * rules.rows()
            * gauge.nodes.size();
    return (int) Math.max(1, Math.min(means.threads, MOST_BYTES / each));
  }

  /** Takes the most promising design so far as the lead, and calibrates the guide on it. */
  private Schedule[] adopt(List<Outcome> outcomes) {
    outcomes.forEach(outcome -> candidates.add(outcome.rows()));
    Outcome first =
        outcomes.stream().max(Comparator.comparingDouble(o -> promise(o.rows()))).orElseThrow();
    price = first.price();
    Schedule[] best = best();
    lead = best != null && promise(best) >= promise(first.rows()) ? best : first.rows();
    lead = rules.hold(lead);
    if (judge.mark(lead).shift() > 0) {
      judge.probe(lead);
    }
    double reference =
        goal.hasTarget()
            ? goal.power()
            : Math.max(1.2 * judge.alpha(), Math.min(0.9999, judge.mark(lead).power()));
    gauge = new Gauge(judge, goal, rules, Math.min(reference, goal.hasTarget() ? 1 : 0.9999), lead);
    exact &= gauge.exact() && outcomes.stream().allMatch(o -> judge.mark(o.rows()).shift() > 0);
    return lead;
  }

  /** A design's worth once what it lacks has been bought at the going price. Spare is not sold. */
  private double promise(Schedule[] rows) {
    Standing standing = gauge.judged(rules, rows);
    double rate = Math.max(0.02, price);
    double lack = standing.shortfall(goal.budget());
    double spare = exact ? 0 : Math.max(0, standing.margin());
    double worth =
        goal.hasTarget()
            ? -Math.log(standing.cost()) + (spare / 2 - lack) / rate + 1e-9 * standing.margin()
            : standing.margin() - rate * lack;
    return worth - 1e3 * standing.breaches();
  }

  private Schedule @Nullable [] best() {
    Schedule[] best = null;
    Standing top = null;
    for (Schedule[] rows : candidates) {
      Standing standing = gauge.judged(rules, rows);
      if (standing.meets(goal.budget()) && (top == null || standing.beats(top, goal.budget()))) {
        best = rows;
        top = standing;
      }
    }
    return best;
  }
}
