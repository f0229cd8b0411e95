package org.ctwedge.search;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.internal.support.Parallel;

/**
 * One run of simulated annealing.
 *
 * <p>The energy is price · log(cost) − log(information), plus a spring that pulls towards the
 * target or the budget. The price rises while there is power to spare, or the budget is exceeded,
 * and falls otherwise. So the walk keeps crossing that boundary, and the best design on its right
 * side is kept. Temperatures are in units of one cell's share of the information.
 */
final class Annealer {
  private static final double COLD = 3e-4;
  private static final double SPRING = 0.5;
  private static final double RATE = 100;

  /** How much worse than acceptable the guide may think a move that is still put to the judge. */
  private static final double DOUBT = 0.15;

  /** The most work that a step may take on average, before the steps are cut. */
  private static final long WORK_A_STEP = 6000;

  private static final int STAGE = 16;

  /** The best design of a run, and the price at which the run ended. */
  record Outcome(Schedule[] rows, Standing standing, double price) {}

  private final Gauge gauge;
  private final Rules rules;
  private final UniformRandomProvider random;
  private final Moves moves;
  private final Schedule[] rows;
  private final Tally tally;
  private final Guide[] guides;
  private final double budget;
  private final Set<List<Schedule>> judged = new HashSet<>();
  private double price;
  private Standing guided;
  private Standing now;
  private Outcome best;

  Annealer(Gauge gauge, Rules rules, Schedule[] start, double price, UniformRandomProvider random) {
    this.gauge = gauge;
    this.rules = rules;
    this.random = random;
    budget = gauge.goal.budget();
    this.price = Double.isInfinite(budget) ? 0 : price;
    moves = new Moves(rules, random);
    rows = rules.hold(start);
    tally = Tally.of(rules, gauge.prices, rows);
    guides = gauge.nodes.stream().map(nodes -> new Guide(nodes, rows)).toArray(Guide[]::new);
    guided = gauge.guided(tally, tally.breaches(), guides);
    now = guided;
    best = new Outcome(rows.clone(), now, price);
  }

  /** Of the design that the run starts from, until it has run. */
  Standing standing() {
    return now;
  }

  /**
   * Cools from a temperature.
   *
   * @param judgements if above 0, the judge decides each move that the guide finds promising, and
   *     the run ends once it has seen this many designs
   */
  Outcome run(double hot, long steps, int judgements, DoubleConsumer progress) {
    if (judgements > 0) {
      now = gauge.judged(rules, rows);
      best = new Outcome(rows.clone(), now, price);
    }
    long before = work();
    double done = 0;
    for (long step = STAGE; done < 1; step += STAGE) {
      Parallel.stopIfInterrupted();
      double unit = 1.0 / Math.max(1, tally.cells());
      double temperature = unit * hot * StrictMath.pow(COLD / hot, done);
      for (int k = 0; k < STAGE; k++) {
        if (moves.propose(rows)) {
          consider(temperature, judgements > 0 ? DOUBT * unit : Double.NaN);
        }
      }
      double effort =
          Math.max((double) step, (work() - before) / (double) WORK_A_STEP / guides.length);
      double next =
          Math.max(effort / steps, judgements > 0 ? judged.size() / (double) judgements : 0);
      if (price > 0) {
        double pull = Math.max(-1, Math.min(1, excess(now) / unit / 2));
        price *= StrictMath.exp(Math.min(0.1, RATE * (next - done)) * pull);
        price = Math.max(1e-3, Math.min(20, price));
      }
      if ((int) (50 * next) > (int) (50 * done)) {
        progress.accept(Math.min(1, next));
      }
      done = next;
    }
    return new Outcome(best.rows, best.standing, price);
  }

  private long work() {
    long work = 0;
    for (Guide guide : guides) {
      work += guide.work();
    }
    return work;
  }

  /** The doubt is NaN if the guide alone decides. */
  private void consider(double temperature, double doubt) {
    shiftTally(1);
    int breaches = tally.breaches();
    if (breaches > guided.breaches()) {
      shiftTally(-1);
      return;
    }
    for (Guide guide : guides) {
      guide.begin();
      for (int k = 0; k < moves.count; k++) {
        guide.change(moves.clusters[k], rows[moves.clusters[k]], moves.rows[k]);
      }
    }
    Standing guess = gauge.guided(tally, breaches, guides);
    double limit = energy(now) - temperature * StrictMath.log(1 - random.nextDouble());
    Standing next = guess;
    boolean known = Double.isNaN(doubt);
    if (!known) {
      next =
          new Standing(
              breaches,
              guess.cost() * now.cost() / guided.cost(),
              guess.margin() + now.margin() - guided.margin());
      Standing hoped = new Standing(breaches, next.cost(), next.margin() + doubt);
      known = energy(next) < limit + doubt || hoped.beats(best.standing, budget);
      if (known) {
        Schedule[] design = moved();
        judged.add(List.of(rules.frame().tidy(design)));
        next = gauge.judged(rules, design);
      }
    }
    if (known && next.beats(best.standing, budget)) {
      best = new Outcome(moved(), next, price);
    }
    if (known
        && (next.breaches() < now.breaches()
            || (next.breaches() == now.breaches() && energy(next) < limit))) {
      for (Guide guide : guides) {
        guide.commit();
      }
      for (int k = 0; k < moves.count; k++) {
        rows[moves.clusters[k]] = moves.rows[k];
      }
      guided = guess;
      now = next;
    } else {
      shiftTally(-1);
    }
  }

  private Schedule[] moved() {
    Schedule[] design = rows.clone();
    for (int k = 0; k < moves.count; k++) {
      design[moves.clusters[k]] = moves.rows[k];
    }
    return design;
  }

  private void shiftTally(int sign) {
    for (int k = 0; k < moves.count; k++) {
      tally.count(moves.clusters[k], rows[moves.clusters[k]], -sign);
      tally.count(moves.clusters[k], moves.rows[k], sign);
    }
  }

  /** The log of the cost over what the target or the budget would take. */
  private double excess(Standing standing) {
    return Double.isNaN(budget)
        ? standing.margin() / Math.max(0.05, price)
        : StrictMath.log(standing.cost() / budget);
  }

  private double energy(Standing standing) {
    if (price == 0) {
      return -standing.margin();
    }
    double stretch = Math.abs(excess(standing));
    double spring = stretch < 0.3 ? stretch * stretch : 0.6 * stretch - 0.09;
    return price * (StrictMath.log(Math.max(1e-300, standing.cost())) + SPRING * spring)
        - standing.margin();
  }
}
