package org.ctwedge.search.internal.annealing;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.inference.Vcov;
import org.ctwedge.search.Costs;
import org.ctwedge.search.Goal;
import org.ctwedge.search.internal.exact.PowerEvaluator;
import org.ctwedge.search.internal.space.ClusterSchedule;
import org.ctwedge.search.internal.space.DesignCost;
import org.ctwedge.search.internal.space.DesignRules;
import org.ctwedge.search.internal.space.DesignTotals;
import org.ctwedge.search.internal.surrogate.RankOneInformation;
import org.ctwedge.search.internal.surrogate.SurrogateModel;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.study.Analysis;

/**
 * Puts the surrogate's information and the exact power on one scale, that of a {@link DesignScore}.
 */
final class SurrogateCalibration {
  /** The surrogate counts as exact within this share, which allows for its ridge. */
  private static final double EXACT_WITHIN = 2e-5;

  /** The margin of a design whose power is short of the reference by rounding alone. */
  private static final double JUST_SHORT = -1e-15;

  /** Keeps the margin of a design with no information finite. */
  private static final double LEAST_INFORMATION = 1e-30;

  final PowerEvaluator evaluator;
  final Goal goal;
  final Costs prices;
  final List<SurrogateModel> models;

  /** The target or, under a budget, the best power so far. */
  private final double reference;

  /** At each correlation, the exact information over the surrogate's, and the effect squared. */
  private final double[] ratio;

  private final double[] squaredEffect;

  /** The clusters of the design on which the ratios were taken. */
  private final int clusters;

  /** The true cost over the surrogate's, which knows nothing of a coefficient of variation. */
  private final double costRatio;

  /** By the number of clusters, filled in when first needed. Threads write equal values. */
  private final double[] needed;

  SurrogateCalibration(PowerEvaluator evaluator, Goal goal, DesignRules rules, double reference) {
    this(evaluator, goal, rules, reference, new ClusterSchedule[0]);
  }

  /** Calibrated on a design, if it can be analysed. */
  SurrogateCalibration(
      PowerEvaluator evaluator,
      Goal goal,
      DesignRules rules,
      double reference,
      ClusterSchedule[] rows) {
    this.evaluator = evaluator;
    this.goal = goal;
    this.reference = reference;
    prices = DesignCost.prices(goal);
    models = List.copyOf(evaluator.models);
    needed = new double[rules.rows() + 2];
    ratio = new double[models.size()];
    squaredEffect = new double[models.size()];
    Arrays.fill(ratio, 1);
    Arrays.fill(squaredEffect, Math.pow(evaluator.rule.distance(evaluator.given.effect()), 2));
    DesignTotals totals = DesignTotals.of(rules, prices, rows);
    clusters = totals.clusters();
    boolean analysable = clusters > 0 && evaluator.evaluate(rows).shift() > 0;
    for (int k = 0; analysable && k < ratio.length; k++) {
      PowerEvaluator.Evaluation evaluation = evaluator.evaluate(rows, evaluator.points.get(k));
      double information =
          new RankOneInformation(models.get(k), rows).information() / inflation(totals);
      squaredEffect[k] = Math.pow(evaluation.effect(), 2);
      ratio[k] =
          information > 0 ? Math.pow(evaluation.shift(), 2) / squaredEffect[k] / information : 1;
    }
    costRatio = analysable ? cost(rows, totals) / totals.cost() : 1;
  }

  /** Whether the surrogate needed no correction on the design that it was calibrated on. */
  boolean exact() {
    return costRatio == 1 && Arrays.stream(ratio).allMatch(r -> Math.abs(r - 1) < EXACT_WITHIN);
  }

  DesignScore approximateScore(DesignTotals totals, int breaches, RankOneInformation[] surrogates) {
    int count = Math.max(DesignRules.FEWEST_CLUSTERS, totals.clusters());
    boolean sandwich = evaluator.plan.analysis().vcovs().get(0) != Vcov.MODEL;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < surrogates.length; k++) {
      // What a sandwich loses shrinks with the number of clusters.
      double kept =
          sandwich && ratio[k] < 1 ? 1 / (1 + (1 / ratio[k] - 1) * clusters / count) : ratio[k];
      least = Math.min(least, kept * squaredEffect[k] * surrogates[k].information());
    }
    return new DesignScore(
        breaches, costRatio * totals.cost(), margin(least / inflation(totals), count));
  }

  private double inflation(DesignTotals totals) {
    Analysis analysis = evaluator.plan.analysis();
    return analysis.vcovs().get(0) == Vcov.CR3 && analysis.model().trend().hasPeriodIndicators()
        ? totals.inflation()
        : 1;
  }

  DesignScore exactScore(DesignRules rules, ClusterSchedule[] rows) {
    DesignTotals totals = DesignTotals.of(rules, prices, rows);
    int breaches = totals.breaches();
    PowerEvaluator.Evaluation evaluation =
        breaches > 0 ? PowerEvaluator.Evaluation.NONE : evaluator.evaluate(rows);
    if (evaluation.shift() == 0) {
      return new DesignScore(breaches + 1, totals.cost(), margin(0, DesignRules.FEWEST_CLUSTERS));
    }
    double margin = margin(evaluation.shift() * evaluation.shift(), totals.clusters());
    // The power decides, and not the rounding of a root.
    margin = evaluation.power() >= reference ? Math.max(0, margin) : Math.min(JUST_SHORT, margin);
    return new DesignScore(0, cost(rows, totals), margin);
  }

  double cost(DesignRules rules, ClusterSchedule[] rows) {
    return cost(rows, DesignTotals.of(rules, prices, rows));
  }

  private double cost(ClusterSchedule[] rows, DesignTotals totals) {
    Sizes sizes = evaluator.space.scenario.sizes();
    return sizes == null || sizes.cv() == 0
        ? totals.cost()
        : DesignCost.of(evaluator.plan(rows, evaluator.points.get(0)).scenario(), prices);
  }

  private double margin(double squaredShift, int count) {
    int index = Math.min(count, needed.length - 1);
    if (needed[index] == 0) {
      needed[index] = Math.pow(evaluator.shift(reference, index), 2);
    }
    return StrictMath.log(Math.max(LEAST_INFORMATION, squaredShift) / needed[index]);
  }
}
