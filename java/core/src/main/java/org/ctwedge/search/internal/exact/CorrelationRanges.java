package org.ctwedge.search.internal.exact;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.univariate.BrentOptimizer;
import org.apache.commons.math3.optim.univariate.SearchInterval;
import org.apache.commons.math3.optim.univariate.UnivariateObjectiveFunction;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;

/**
 * The correlations that a design must cope with.
 *
 * <p>The worst need not be at a corner. A design that compares both within and between clusters is
 * often weakest at a middling CAC, and a binary one at a middling ICC.
 *
 * @param level the ICC or, if the scenario is conditional, the clusters' standard deviation
 */
public record CorrelationRanges(Variation stated, ParameterRange level, ParameterRange cac) {
  /** The share of a range to which the worst point is located. */
  private static final double NUDGE = 1e-3;

  /** The steps of the first grid along each range. */
  private static final int LEVEL_STEPS = 2;

  private static final int CAC_STEPS = 4;
  private static final int MOST_PASSES = 3;
  private static final int MOST_EVALUATIONS = 200;
  private static final double RELATIVE_TOLERANCE = 1e-6;

  public static CorrelationRanges none(Variation stated) {
    return new CorrelationRanges(
        stated, ParameterRange.only(level(stated)), ParameterRange.only(stated.cac()));
  }

  public static double level(Variation variation) {
    return variation.conditional() ? variation.clusterSd() : variation.icc();
  }

  public static String levelName(Variation variation) {
    return variation.conditional() ? "cluster_sd" : "icc";
  }

  public static String words(Variation variation) {
    return (variation.conditional() ? "a cluster SD of " : "an ICC of ")
        + Prose.significant(level(variation), 3)
        + (variation.correlation().hasProcess()
            ? " and a CAC of " + Prose.significant(variation.cac(), 3)
            : "");
  }

  public boolean any() {
    return !equals(none(stated));
  }

  public boolean holdsStated() {
    return level.holds(level(stated)) && cac.holds(stated.cac());
  }

  /** At shares of the two ranges. As in R's update(), an equal 'icc_treated' follows the ICC. */
  public Variation at(double levelShare, double cacShare) {
    double value = level.at(levelShare);
    boolean bySd = stated.conditional();
    double treated = stated.randomIntervention() ? Math.max(value, stated.iccTreated()) : value;
    return new Variation(
        stated.correlation(),
        bySd ? stated.icc() : value,
        bySd ? stated.iccTreated() : treated,
        cac.at(cacShare),
        stated.sd(),
        bySd ? value : stated.clusterSd(),
        stated.effectSd(),
        stated.personSd(),
        stated.iac(),
        stated.churn());
  }

  /** Where the worst usually is, to begin with. */
  List<Variation> likelyWorst() {
    return new ArrayList<>(cac.wide() ? List.of(at(1, 0), at(1, 1)) : List.of(at(1, 0)));
  }

  /** Looks over a grid, and then along each range in turn from the grid's worst point. */
  public Variation worst(ToDoubleFunction<Variation> power) {
    Map<Variation, Double> known = new HashMap<>();
    ToDoubleFunction<Variation> kept = at -> known.computeIfAbsent(at, power::applyAsDouble);
    double[] worst = {1, 0};
    for (int a = 0; a <= LEVEL_STEPS; a++) {
      for (int b = 0; b <= CAC_STEPS; b++) {
        double[] point = {a / (double) LEVEL_STEPS, b / (double) CAC_STEPS};
        if (kept.applyAsDouble(at(point[0], point[1]))
            < kept.applyAsDouble(at(worst[0], worst[1]))) {
          worst[0] = point[0];
          worst[1] = point[1];
        }
      }
    }
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      double before = worst[0];
      worst[1] = along(share -> kept.applyAsDouble(at(worst[0], share)), worst[1], 1.0 / CAC_STEPS);
      worst[0] =
          along(share -> kept.applyAsDouble(at(share, worst[1])), worst[0], 1.0 / LEVEL_STEPS);
      if (worst[0] == before) {
        break;
      }
    }
    return at(worst[0], worst[1]);
  }

  private static double along(DoubleUnaryOperator power, double from, double reach) {
    double here = power.applyAsDouble(from);
    if (power.applyAsDouble(Math.max(0, from - NUDGE)) >= here
        && power.applyAsDouble(Math.min(1, from + NUDGE)) >= here) {
      return from;
    }
    return new BrentOptimizer(RELATIVE_TOLERANCE, NUDGE / 4)
        .optimize(
            new MaxEval(MOST_EVALUATIONS),
            new UnivariateObjectiveFunction(power::applyAsDouble),
            GoalType.MINIMIZE,
            new SearchInterval(Math.max(0, from - reach), Math.min(1, from + reach), from))
        .getPoint();
  }

  /** The ranges that are wide, such as "ICCs from 0.01 to 0.1". */
  public String describe() {
    List<String> parts = new ArrayList<>();
    if (!level.equals(ParameterRange.only(level(stated)))) {
      parts.add((stated.conditional() ? "cluster SDs" : "ICCs") + span(level));
    }
    if (!cac.equals(ParameterRange.only(stated.cac()))) {
      parts.add("CACs" + span(cac));
    }
    return String.join(" and ", parts);
  }

  private static String span(ParameterRange range) {
    return " from " + Numbers.text(range.low()) + " to " + Numbers.text(range.high());
  }
}
