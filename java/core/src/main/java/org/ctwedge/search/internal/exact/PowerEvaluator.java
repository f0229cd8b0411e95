package org.ctwedge.search.internal.exact;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.power.internal.calculation.RejectionRule;
import org.ctwedge.power.internal.wording.PowerNotes;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.DesignSpace;
import org.ctwedge.search.internal.space.EstimandConstraint;
import org.ctwedge.search.internal.surrogate.SurrogateMeanModel;
import org.ctwedge.search.internal.surrogate.SurrogateModel;
import org.ctwedge.simulation.InformativeRecruitment;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Numbers;

/**
 * Gives designs their power, by the calculation that a user would run. It keeps the correlations
 * that have so far been found to be worst for some design, and the surrogate's model at each.
 */
public final class PowerEvaluator {
  /** An estimate that overshoots the effect by more than this gains no power by it. */
  private static final double HARMLESS_BIAS = 1.02;

  /** Nor does a test gain by a standard error that is too small by more than this. */
  private static final double HARMLESS_ERROR = 1.05;

  /** A design's own power is capped at this where it serves as a target for others. */
  public static final double HIGHEST_POWER = 0.9999;

  /** A power above this cannot be turned back into a noncentrality. */
  private static final double SURE = 1 - 1e-9;

  private static final double SAME_POWER = 1e-12;

  /** So many clusters give a normal test, from which the count for a t test is walked up. */
  private static final int ENDLESS_CLUSTERS = 1_000_000;

  private static final int MOST_EXTRA_CLUSTERS = 20;

  /** The noncentrality for a power of no more than alpha, which keeps its log finite. */
  private static final double LEAST_SHIFT = 1e-6;

  private static final double FIRST_BRACKET = 4;
  private static final double ROOT_TOLERANCE = 1e-11;
  private static final int MOST_EVALUATIONS = 200;

  /**
   * A design at one correlation; zeros if it cannot be analysed.
   *
   * @param power without what it owes to bias or to an invalid test, which a search would seek out
   * @param shift the noncentrality of a t test that has this power
   * @param effect the true effect's distance from the null value
   * @param stated the power as calculated
   */
  public record Evaluation(double power, double shift, double effect, double stated) {
    public static final Evaluation NONE = new Evaluation(0, 0, 0, 0);
  }

  private record EvaluationKey(List<ClusterSchedule> rows, Variation variation) {}

  public final Plan plan;
  public final DesignSpace space;
  public final EstimandConstraint estimand;
  public final CorrelationRanges ranges;

  /** Under the scenario's own design. */
  public final Power.Row given;

  public final RejectionRule rule;

  public final List<Variation> points = new ArrayList<>();
  public final List<SurrogateModel> models = new ArrayList<>();

  private final SurrogateMeanModel columns;
  private final Map<EvaluationKey, Evaluation> known = new ConcurrentHashMap<>();

  public PowerEvaluator(Plan plan, CorrelationRanges ranges) {
    this.plan = plan;
    this.ranges = ranges;
    if (!plan.scenario().informative().equals(InformativeRecruitment.NONE)) {
      throw new InputException(
          "A search cannot follow sizes that go with the outcome. Leave out 'baseline_by_size', 'effect_by_size' and 'recruitment_ratio', and add them to the design that it finds.");
    }
    if (plan.analysis().model().fixedClusters()) {
      throw new InputException(
          "A search cannot plan for fixed cluster effects. Search under a correlation structure, and give the design that it finds to the power calculation with 'cluster_effects'.");
    }
    space = new DesignSpace(plan.scenario());
    given = Power.main(plan);
    rule = RejectionRule.of(plan.analysis(), given.term());
    if (rule.oneSided() && !(rule.distance(given.effect()) > 0)) {
      throw new InputException(PowerNotes.wrongSide(given.effect(), rule.hypothesis()));
    }
    if (!(Math.abs(rule.distance(given.effect())) > 0)) {
      throw new InputException(
          "The true value of the term '"
              + given.term()
              + "' is "
              + Numbers.text(rule.hypothesis().nullValue())
              + ", so no design has any power. Give the scenario an 'effect'.");
    }
    estimand = new EstimandConstraint(plan.scenario(), plan.analysis().model(), given.term());
    columns = new SurrogateMeanModel(space, estimand, plan.analysis().model());
    ranges.likelyWorst().forEach(this::watch);
  }

  private void watch(Variation point) {
    points.add(point);
    Plan there = plan.with(plan.scenario().with(point));
    models.add(
        Progress.watch(
            null, () -> new SurrogateModel(space, estimand, columns, there, given.term())));
  }

  public Plan plan(ClusterSchedule[] rows, Variation variation) {
    return plan.with(space.with(space.tidy(rows), variation));
  }

  public Evaluation evaluate(ClusterSchedule[] rows, Variation variation) {
    EvaluationKey key = new EvaluationKey(List.of(space.tidy(rows)), variation);
    Evaluation evaluation = known.get(key);
    if (evaluation == null) {
      Parallel.stopIfInterrupted();
      evaluation = calculate(rows, variation);
      known.put(key, evaluation);
    }
    return evaluation;
  }

  private Evaluation calculate(ClusterSchedule[] rows, Variation variation) {
    Plan own;
    Power.Row row;
    try {
      own = plan(rows, variation);
      row = Power.main(own);
    } catch (InputException cannotBeAnalysed) {
      return Evaluation.NONE;
    }
    double expected = rule.distance(row.expected());
    double effect = rule.distance(row.effect());
    double gain = expected / effect;
    if (!(row.power() > 0 && gain > 0)) {
      return Evaluation.NONE;
    }
    int clusters = own.scenario().design().clusters();
    double shift = Math.abs(expected) / row.stdError();
    if (row.power() < SURE && Math.abs(power(shift, clusters) - row.power()) > SAME_POWER) {
      shift = shift(row.power(), clusters);
    }
    double power = row.power();
    if (gain > HARMLESS_BIAS) {
      shift *= HARMLESS_BIAS / gain;
      power = Math.min(power, power(shift, clusters));
    }
    double oracle = HARMLESS_ERROR * Math.abs(expected) / row.stdError();
    double valid = rule.power(oracle, Double.POSITIVE_INFINITY);
    if (power > valid && valid < SURE) {
      power = valid;
      shift = shift(valid, clusters);
    }
    return new Evaluation(power, shift, effect, row.power());
  }

  /** The weakest of a design's evaluations at the correlations that are watched. */
  public Evaluation evaluate(ClusterSchedule[] rows) {
    Evaluation weakest = evaluate(rows, points.get(0));
    for (Variation point : points) {
      Evaluation evaluation = evaluate(rows, point);
      weakest = evaluation.shift < weakest.shift ? evaluation : weakest;
    }
    return weakest;
  }

  /** The worst correlation for a design, over the whole of the ranges. */
  public Variation worst(ClusterSchedule[] rows) {
    Variation worst = ranges.worst(point -> evaluate(rows, point).shift);
    for (Variation point : points) {
      worst = evaluate(rows, point).shift <= evaluate(rows, worst).shift ? point : worst;
    }
    return worst;
  }

  /** Starts to watch a design's worst correlation, and says whether it is a new one. */
  public boolean watchWorst(ClusterSchedule[] rows) {
    Variation worst = worst(rows);
    boolean news = !points.contains(worst);
    if (news) {
      watch(worst);
    }
    return news;
  }

  /** Roughly the milliseconds that evaluating a design takes, at every watched correlation. */
  public double milliseconds(ClusterSchedule[] rows) {
    return EvaluationTime.milliseconds(plan, models.get(0), rows) * points.size();
  }

  private double power(double shift, int clusters) {
    return rule.power(shift, plan.analysis().df().forClusters(clusters));
  }

  /** The clusters that reach a power, if information grows in proportion to them. */
  public double clustersFor(double power, double shift, int clusters) {
    double each = shift * shift / clusters;
    double count =
        Math.max(
            DesignRules.FEWEST_CLUSTERS,
            Math.ceil(Math.pow(shift(power, ENDLESS_CLUSTERS), 2) / each));
    for (int more = 0;
        more < MOST_EXTRA_CLUSTERS && power(Math.sqrt(each * count), (int) count) < power;
        more++) {
      count++;
    }
    return count;
  }

  /** The noncentrality that gives a power. */
  public double shift(double power, int clusters) {
    DoubleUnaryOperator excess = shift -> power(shift, clusters) - power;
    if (excess.applyAsDouble(0) >= 0) {
      return LEAST_SHIFT;
    }
    double high = FIRST_BRACKET;
    while (excess.applyAsDouble(high) < 0) {
      high *= 2;
    }
    return new BrentSolver(ROOT_TOLERANCE, ROOT_TOLERANCE)
        .solve(MOST_EVALUATIONS, excess::applyAsDouble, 0, high);
  }
}
