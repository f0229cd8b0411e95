package org.ctwedge.search;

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

/**
 * The correlations that a design must cope with.
 *
 * <p>The worst need not be at a corner. A design that compares both within and between clusters is
 * often weakest at a middling CAC, and a binary one at a middling ICC.
 *
 * @param level the ICC or, if the scenario is conditional, the clusters' standard deviation
 */
record Doubt(Variation stated, Range level, Range cac) {
  private static final double NUDGE = 1e-3;

  static Doubt none(Variation stated) {
    return new Doubt(stated, Range.only(level(stated)), Range.only(stated.cac()));
  }

  static double level(Variation variation) {
    return variation.conditional() ? variation.clusterSd() : variation.icc();
  }

  static String levelName(Variation variation) {
    return variation.conditional() ? "cluster_sd" : "icc";
  }

  static String words(Variation variation) {
    return (variation.conditional() ? "a cluster SD of " : "an ICC of ")
        + Words.figure(level(variation))
        + (variation.correlation().hasProcess()
            ? " and a CAC of " + Words.figure(variation.cac())
            : "");
  }

  boolean any() {
    return !equals(none(stated));
  }

  boolean holdsStated() {
    return level.holds(level(stated)) && cac.holds(stated.cac());
  }

  /** At shares of the two ranges. As in R's update(), an equal 'icc_treated' follows the ICC. */
  Variation at(double levelShare, double cacShare) {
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
  List<Variation> suspects() {
    return new ArrayList<>(cac.wide() ? List.of(at(1, 0), at(1, 1)) : List.of(at(1, 0)));
  }

  /** Looks over a grid, and then along each range in turn from the grid's worst point. */
  Variation worst(ToDoubleFunction<Variation> power) {
    Map<Variation, Double> known = new HashMap<>();
    ToDoubleFunction<Variation> kept = at -> known.computeIfAbsent(at, power::applyAsDouble);
    double[] worst = {1, 0};
    for (int a = 0; a <= 2; a++) {
      for (int b = 0; b <= 4; b++) {
        if (kept.applyAsDouble(at(a / 2.0, b / 4.0)) < kept.applyAsDouble(at(worst[0], worst[1]))) {
          worst[0] = a / 2.0;
          worst[1] = b / 4.0;
        }
      }
    }
    for (int pass = 0; pass < 3; pass++) {
      double before = worst[0];
      worst[1] = along(share -> kept.applyAsDouble(at(worst[0], share)), worst[1], 0.25);
      worst[0] = along(share -> kept.applyAsDouble(at(share, worst[1])), worst[0], 0.5);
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
    return new BrentOptimizer(1e-6, NUDGE / 4)
        .optimize(
            new MaxEval(200),
            new UnivariateObjectiveFunction(power::applyAsDouble),
            GoalType.MINIMIZE,
            new SearchInterval(Math.max(0, from - reach), Math.min(1, from + reach), from))
        .getPoint();
  }

  /** The ranges that are wide, such as "ICCs from 0.01 to 0.1". */
  String describe() {
    List<String> parts = new ArrayList<>();
    if (!level.equals(Range.only(level(stated)))) {
      parts.add((stated.conditional() ? "cluster SDs" : "ICCs") + span(level));
    }
    if (!cac.equals(Range.only(stated.cac()))) {
      parts.add("CACs" + span(cac));
    }
    return String.join(" and ", parts);
  }

  private static String span(Range range) {
    return " from " + Numbers.text(range.low()) + " to " + Numbers.text(range.high());
  }
}
