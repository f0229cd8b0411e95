package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * Kernel estimates of the rate of recruitment. Each stretch under one condition is smoothed alone,
 * so nothing leaks across a switch, and is reflected at its ends, so the curve does not sag there.
 * The area under a stretch is the number of people in it.
 */
final class RecruitmentRateKernel {
  private static final int POINTS_A_PERIOD = 40;

  private record Point(String cluster, boolean treated, int segment, double time, double rate) {}

  /** An unbroken stretch of one cluster's time under one condition. */
  private static final class Stretch {
    private final List<Integer> spells = new ArrayList<>();
    private double from;
    private double to;
  }

  private RecruitmentRateKernel() {}

  static Table curves(Trial trial, double bandwidth) {
    if (!(bandwidth >= 0.02 && bandwidth <= 5)) {
      throw new InputException(
          "bandwidth is " + Numbers.text(bandwidth) + ". Give from 0.02 to 5 periods.");
    }
    Rows rows = ArrivalPositions.rows(trial);
    List<Point> points = new ArrayList<>();
    int segment = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (boolean treated : new boolean[] {false, true}) {
        for (Stretch stretch : stretches(rows, i, treated)) {
          double[] rate = smooth(rows, stretch, bandwidth);
          segment++;
          for (int k = 0; k < rate.length; k++) {
            double time = stretch.from + (stretch.to - stretch.from) * k / (rate.length - 1);
            points.add(new Point(trial.clusters().get(i), treated, segment, time, rate[k]));
          }
        }
      }
    }
    return Table.from(points)
        .text("cluster", Point::cluster)
        .text("condition", point -> Patterns.condition(point.treated))
        .integer("segment", Point::segment)
        .number("time", Point::time)
        .number("rate", Point::rate)
        .build();
  }

  private static List<Stretch> stretches(Rows rows, int cluster, boolean treated) {
    List<Stretch> stretches = new ArrayList<>();
    int first = rows.clusterSpell()[cluster];
    int end = rows.clusterSpell()[cluster + 1];
    for (int s = first; s < end; s++) {
      if (rows.treated()[s] != treated) {
        continue;
      }
      int period = rows.period()[s];
      double from = ArrivalPositions.from(rows, cluster, s);
      Stretch last = stretches.isEmpty() ? null : stretches.get(stretches.size() - 1);
      // Where the conditions alternate within a period, each is drawn as one stretch.
      if (last == null || (last.to < from && (last.to <= period - 1 || from == period - 1))) {
        last = new Stretch();
        last.from = from;
        stretches.add(last);
      }
      last.spells.add(s);
      last.to = ArrivalPositions.to(rows, cluster, s);
    }
    return stretches;
  }

  private static double[] smooth(Rows rows, Stretch stretch, double bandwidth) {
    double length = Math.max(stretch.to - stretch.from, 1.0 / POINTS_A_PERIOD);
    int steps = (int) Math.ceil(length * POINTS_A_PERIOD - 1e-9);
    double width = length / steps;
    double[] mass = new double[steps + 1];
    for (int spell : stretch.spells) {
      for (int row = rows.spellRow()[spell]; row < rows.spellRow()[spell + 1]; row++) {
        double at = (rows.times()[row] - stretch.from) / width;
        int below = Math.min(steps - 1, (int) at);
        mass[below] += rows.weight(row) * (1 - (at - below));
        mass[below + 1] += rows.weight(row) * (at - below);
      }
    }
    // An end point's mirror image is itself.
    mass[0] *= 2;
    mass[steps] *= 2;
    int reach = (int) Math.ceil(5 * bandwidth / width);
    double[] rate = new double[steps + 1];
    double total = 0;
    for (int offset = -reach; offset <= reach; offset++) {
      double weight = Math.exp(-Math.pow(offset * width / bandwidth, 2) / 2);
      total += weight;
      for (int k = 0; k <= steps; k++) {
        int folded = Math.floorMod(k + offset, 2 * steps);
        rate[k] += weight * mass[Math.min(folded, 2 * steps - folded)];
      }
    }
    for (int k = 0; k <= steps; k++) {
      rate[k] /= total * width;
    }
    return rate;
  }
}
