package org.ctwedge.search.internal.annealing;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.DesignTotals;
import org.ctwedge.search.internal.surrogate.RankOneInformation;

/**
 * One run of simulated annealing.
 *
 * <p>The energy is price · log(cost) − log(information), plus a penalty that pulls towards the
 * target or the budget. The price rises while there is power to spare, or the budget is exceeded,
 * and falls otherwise. So the walk keeps crossing that boundary, and the best design on its right
 * side is kept. Temperatures are in units of one cell's share of the information.
 */
final class AnnealingRun {
  /** The temperature at which every run ends. */
  private static final double FINAL_TEMPERATURE = 3e-4;

  /** The weight of the penalty on the log of the cost over the target's or the budget. */
  private static final double PENALTY_WEIGHT = 0.5;

  /** The penalty is quadratic up to here and linear beyond, as Huber's loss is. */
  private static final double PENALTY_KNOT = 0.3;

  /** The most that the log of the price can change over a whole run, and after one batch. */
  private static final double PRICE_CHANGE_A_RUN = 100;

  private static final double PRICE_CHANGE_A_BATCH = 0.1;
  private static final double LOWEST_PRICE = 1e-3;
  private static final double HIGHEST_PRICE = 20;

  /** Spare information is converted to cost at no lower a price than this. */
  private static final double LOWEST_CONVERSION_PRICE = 0.05;

  /** How far from acceptable the surrogate may put a move that is still evaluated exactly. */
  private static final double SURROGATE_ALLOWANCE = 0.15;

  /** The most work that a step may take on average, before the steps are cut. */
  private static final long WORK_A_STEP = 6000;

  /** The moves between changes of the temperature and the price. */
  private static final int BATCH = 16;

  private static final int PROGRESS_REPORTS = 50;

  /** Keeps the log of a cost of 0 finite. */
  private static final double LEAST_COST = 1e-300;

  /** The best design of a run, and the price at which the run ended. */
  record RunResult(ClusterSchedule[] rows, DesignScore score, double price) {}

  private final SurrogateCalibration calibration;
  private final DesignRules rules;
  private final UniformRandomProvider random;
  private final MoveProposer moves;
  private final ClusterSchedule[] rows;
  private final DesignTotals totals;
  private final RankOneInformation[] surrogates;
  private final double budget;
  private final Set<List<ClusterSchedule>> evaluated = new HashSet<>();
  private double price;
  private DesignScore approximate;
  private DesignScore now;
  private RunResult best;

  AnnealingRun(
      SurrogateCalibration calibration,
      DesignRules rules,
      ClusterSchedule[] start,
      double price,
      UniformRandomProvider random) {
    this.calibration = calibration;
    this.rules = rules;
    this.random = random;
    budget = calibration.goal.budget();
    this.price = Double.isInfinite(budget) ? 0 : price;
    moves = new MoveProposer(rules, random);
    rows = rules.hold(start);
    totals = DesignTotals.of(rules, calibration.prices, rows);
    surrogates =
        calibration.models.stream()
            .map(model -> new RankOneInformation(model, rows))
            .toArray(RankOneInformation[]::new);
    approximate = calibration.approximateScore(totals, totals.breaches(), surrogates);
    now = approximate;
    best = new RunResult(rows.clone(), now, price);
  }

  /** Of the design that the run starts from, until it has run. */
  DesignScore score() {
    return now;
  }

  /**
   * Cools from a temperature.
   *
   * @param exactEvaluations if above 0, each move that the surrogate finds promising is evaluated
   *     exactly, and the run ends after this many designs
   */
  RunResult run(double hot, long steps, int exactEvaluations, DoubleConsumer progress) {
    if (exactEvaluations > 0) {
      now = calibration.exactScore(rules, rows);
      best = new RunResult(rows.clone(), now, price);
    }
    long before = work();
    double done = 0;
    for (long step = BATCH; done < 1; step += BATCH) {
      Parallel.stopIfInterrupted();
      double unit = 1.0 / Math.max(1, totals.cells());
      double temperature = unit * hot * StrictMath.pow(FINAL_TEMPERATURE / hot, done);
      for (int k = 0; k < BATCH; k++) {
        if (moves.propose(rows)) {
          consider(temperature, exactEvaluations > 0 ? SURROGATE_ALLOWANCE * unit : Double.NaN);
        }
      }
      double effort =
          Math.max((double) step, (work() - before) / (double) WORK_A_STEP / surrogates.length);
      double next =
          Math.max(
              effort / steps,
              exactEvaluations > 0 ? evaluated.size() / (double) exactEvaluations : 0);
      if (price > 0) {
        double pull = Math.max(-1, Math.min(1, excess(now) / unit / 2));
        price *=
            StrictMath.exp(
                Math.min(PRICE_CHANGE_A_BATCH, PRICE_CHANGE_A_RUN * (next - done)) * pull);
        price = Math.max(LOWEST_PRICE, Math.min(HIGHEST_PRICE, price));
      }
      if ((int) (PROGRESS_REPORTS * next) > (int) (PROGRESS_REPORTS * done)) {
        progress.accept(Math.min(1, next));
      }
      done = next;
    }
    return new RunResult(best.rows, best.score, price);
  }

  private long work() {
    long work = 0;
    for (RankOneInformation surrogate : surrogates) {
      work += surrogate.work();
    }
    return work;
  }

  /** The allowance is NaN if the surrogate alone decides. */
  private void consider(double temperature, double allowance) {
    shiftTotals(1);
    int breaches = totals.breaches();
    if (breaches > approximate.breaches()) {
      shiftTotals(-1);
      return;
    }
    for (RankOneInformation surrogate : surrogates) {
      surrogate.begin();
      for (int k = 0; k < moves.count; k++) {
        surrogate.change(moves.clusters[k], rows[moves.clusters[k]], moves.rows[k]);
      }
    }
    DesignScore guess = calibration.approximateScore(totals, breaches, surrogates);
    double limit = energy(now) - temperature * StrictMath.log(1 - random.nextDouble());
    DesignScore next = guess;
    boolean known = Double.isNaN(allowance);
    if (!known) {
      next =
          new DesignScore(
              breaches,
              guess.cost() * now.cost() / approximate.cost(),
              guess.margin() + now.margin() - approximate.margin());
      DesignScore hoped = new DesignScore(breaches, next.cost(), next.margin() + allowance);
      known = energy(next) < limit + allowance || hoped.beats(best.score, budget);
      if (known) {
        ClusterSchedule[] design = moved();
        evaluated.add(List.of(rules.space().tidy(design)));
        next = calibration.exactScore(rules, design);
      }
    }
    if (known && next.beats(best.score, budget)) {
      best = new RunResult(moved(), next, price);
    }
    if (known
        && (next.breaches() < now.breaches()
            || (next.breaches() == now.breaches() && energy(next) < limit))) {
      for (RankOneInformation surrogate : surrogates) {
        surrogate.commit();
      }
      for (int k = 0; k < moves.count; k++) {
        rows[moves.clusters[k]] = moves.rows[k];
      }
      approximate = guess;
      now = next;
    } else {
      shiftTotals(-1);
    }
  }

  private ClusterSchedule[] moved() {
    ClusterSchedule[] design = rows.clone();
    for (int k = 0; k < moves.count; k++) {
      design[moves.clusters[k]] = moves.rows[k];
    }
    return design;
  }

  private void shiftTotals(int sign) {
    for (int k = 0; k < moves.count; k++) {
      totals.count(moves.clusters[k], rows[moves.clusters[k]], -sign);
      totals.count(moves.clusters[k], moves.rows[k], sign);
    }
  }

  /** The log of the cost over what the target or the budget would take. */
  private double excess(DesignScore score) {
    return Double.isNaN(budget)
        ? score.margin() / Math.max(LOWEST_CONVERSION_PRICE, price)
        : StrictMath.log(score.cost() / budget);
  }

  private double energy(DesignScore score) {
    if (price == 0) {
      return -score.margin();
    }
    double stretch = Math.abs(excess(score));
    double penalty =
        stretch < PENALTY_KNOT
            ? stretch * stretch
            : 2 * PENALTY_KNOT * stretch - PENALTY_KNOT * PENALTY_KNOT;
    return price * (StrictMath.log(Math.max(LEAST_COST, score.cost())) + PENALTY_WEIGHT * penalty)
        - score.margin();
  }
}
