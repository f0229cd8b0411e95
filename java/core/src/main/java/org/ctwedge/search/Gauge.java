package org.ctwedge.search;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.inference.Vcov;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.study.Analysis;

/** Puts the guide's information and the judge's power on one scale, that of a {@link Standing}. */
final class Gauge {
  final Judge judge;
  final Goal goal;
  final Costs prices;
  final List<Nodes> nodes;

  /** The target or, under a budget, the best power so far. */
  private final double reference;

  /** At each correlation, the judge's information over the guide's, and the effect squared. */
  private final double[] ratio;

  private final double[] signal;

  /** The clusters of the design on which the ratios were taken. */
  private final int clusters;

  /** The judge's cost over the guide's, which knows nothing of a coefficient of variation. */
  private final double dearer;

  /** By the number of clusters, filled in when first needed. Threads write equal values. */
  private final double[] needed;

  Gauge(Judge judge, Goal goal, Rules rules, double reference) {
    this(judge, goal, rules, reference, new Schedule[0]);
  }

  /** Calibrated on a design, if the judge can analyse it. */
  Gauge(Judge judge, Goal goal, Rules rules, double reference, Schedule[] rows) {
    this.judge = judge;
    this.goal = goal;
    this.reference = reference;
    prices = goal.prices();
    nodes = List.copyOf(judge.nodes);
    needed = new double[rules.rows() + 2];
    ratio = new double[nodes.size()];
    signal = new double[nodes.size()];
    Arrays.fill(ratio, 1);
    Arrays.fill(signal, Math.pow(judge.given.effect(), 2));
    Tally tally = Tally.of(rules, prices, rows);
    clusters = tally.clusters();
    boolean judged = clusters > 0 && judge.mark(rows).shift() > 0;
    for (int k = 0; judged && k < ratio.length; k++) {
      Judge.Mark mark = judge.mark(rows, judge.points.get(k));
      double information = new Guide(nodes.get(k), rows).information() / inflation(tally);
      signal[k] = Math.pow(mark.effect(), 2);
      ratio[k] = information > 0 ? Math.pow(mark.shift(), 2) / signal[k] / information : 1;
    }
    dearer = judged ? cost(rows, tally) / tally.cost() : 1;
  }

  /** Whether the guide needed no correction on the design that it was calibrated on. */
  boolean exact() {
    return dearer == 1 && Arrays.stream(ratio).allMatch(r -> Math.abs(r - 1) < 2e-5);
  }

  Standing guided(Tally tally, int breaches, Guide[] guides) {
    int count = Math.max(Constraints.FEWEST_CLUSTERS, tally.clusters());
    boolean sandwich = judge.plan.analysis().vcovs().get(0) != Vcov.MODEL;
    double least = Double.POSITIVE_INFINITY;
    for (int k = 0; k < guides.length; k++) {
      // What a sandwich loses shrinks with the number of clusters.
      double kept =
          sandwich && ratio[k] < 1 ? 1 / (1 + (1 / ratio[k] - 1) * clusters / count) : ratio[k];
      least = Math.min(least, kept * signal[k] * guides[k].information());
    }
    return new Standing(breaches, dearer * tally.cost(), margin(least / inflation(tally), count));
  }

  private double inflation(Tally tally) {
    Analysis analysis = judge.plan.analysis();
    return analysis.vcovs().get(0) == Vcov.CR3 && analysis.model().trend().hasPeriodIndicators()
        ? tally.inflation()
        : 1;
  }

  Standing judged(Rules rules, Schedule[] rows) {
    Tally tally = Tally.of(rules, prices, rows);
    int breaches = tally.breaches();
    Judge.Mark mark = breaches > 0 ? Judge.Mark.NONE : judge.mark(rows);
    if (mark.shift() == 0) {
      return new Standing(breaches + 1, tally.cost(), margin(0, Constraints.FEWEST_CLUSTERS));
    }
    double margin = margin(mark.shift() * mark.shift(), tally.clusters());
    // The power decides, and not the rounding of a root.
    margin = mark.power() >= reference ? Math.max(0, margin) : Math.min(-1e-15, margin);
    return new Standing(0, cost(rows, tally), margin);
  }

  double cost(Rules rules, Schedule[] rows) {
    return cost(rows, Tally.of(rules, prices, rows));
  }

  private double cost(Schedule[] rows, Tally tally) {
    Sizes sizes = judge.frame.scenario.sizes();
    return sizes == null || sizes.cv() == 0
        ? tally.cost()
        : Frame.cost(judge.plan(rows, judge.points.get(0)).scenario(), prices);
  }

  private double margin(double squaredShift, int count) {
    int index = Math.min(count, needed.length - 1);
    if (needed[index] == 0) {
      needed[index] = Math.pow(judge.shift(reference, index), 2);
    }
    return StrictMath.log(Math.max(1e-30, squaredShift) / needed[index]);
  }
}
