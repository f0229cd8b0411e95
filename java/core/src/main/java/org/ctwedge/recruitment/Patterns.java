package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/** Describes recruitment under each condition. A position runs from 0 to 1 through a period. */
public final class Patterns {
  private static final int BINS = 10;

  private Patterns() {}

  /** Running totals for one condition. */
  private static final class Tally {
    private double cells;
    private double people;
    private double sum;
    private double squares;

    double position() {
      return sum / people;
    }

    double spread() {
      return Math.sqrt(Math.max(0, squares / people - position() * position()));
    }
  }

  private record Pair(String cluster, Tally control, Tally treated) {}

  /** People a cluster-period, their mean position and its standard deviation, for each cluster. */
  public static Table byCluster(Trial given) {
    Trial trial = given.atEntry();
    Rows rows = ArrivalPositions.rows(trial);
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < trial.clusters().size(); i++) {
      pairs.add(tally(rows, trial.clusters().get(i), i, i + 1));
    }
    return measures(Table.from(pairs).text("cluster", Pair::cluster));
  }

  /**
   * The same over all clusters. These are raw figures, in which conditions differ in period too.
   */
  public static Table overall(Trial given) {
    Trial trial = given.atEntry();
    List<Pair> pairs = List.of(tally(ArrivalPositions.rows(trial), "", 0, trial.clusters().size()));
    return measures(Table.from(pairs));
  }

  private static Table measures(Table.Builder<Pair> table) {
    return table
        .number("people.control", pair -> pair.control.people / pair.control.cells)
        .number("people.treated", pair -> pair.treated.people / pair.treated.cells)
        .number("position.control", pair -> pair.control.position())
        .number("position.treated", pair -> pair.treated.position())
        .number("position.shift", pair -> pair.treated.position() - pair.control.position())
        .number("spread.control", pair -> pair.control.spread())
        .number("spread.treated", pair -> pair.treated.spread())
        .build();
  }

  private static Pair tally(Rows rows, String name, int from, int to) {
    double[] time = rows.times();
    Pair pair = new Pair(name, new Tally(), new Tally());
    for (int i = from; i < to; i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        Tally tally = rows.treated()[s] ? pair.treated : pair.control;
        tally.cells += ArrivalPositions.to(rows, i, s) - ArrivalPositions.from(rows, i, s);
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double position = time[row] - rows.period()[s] + 1;
          tally.people += rows.weight(row);
          tally.sum += rows.weight(row) * position;
          tally.squares += rows.weight(row) * position * position;
        }
      }
    }
    return pair;
  }

  /** The share of each condition's people in each tenth of the period. */
  public static Table positions(Trial given) {
    Trial trial = given.atEntry();
    Rows rows = ArrivalPositions.rows(trial);
    double[] counts = new double[2 * BINS];
    double[] totals = new double[2];
    Map<Integer, Double> days = dayLengths(rows);
    for (int s = 0; s < rows.spells(); s++) {
      int side = rows.treated()[s] ? 1 : 0;
      int period = rows.period()[s];
      double half = days.getOrDefault(period, 0.0) / 2;
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        double time = rows.times()[row];
        totals[side] += rows.weight(row);
        if (half == 0) {
          counts[side * BINS + Regressors.bin(time, period, BINS)] += rows.weight(row);
        }
        // A day is shared among the bins that it overlaps, or bins with fewer days would look low.
        double from = BINS * Math.max(0, time - period + 1 - half);
        double to = BINS * Math.min(1, time - period + 1 + half);
        for (int bin = (int) from; half > 0 && bin < to; bin++) {
          counts[side * BINS + bin] +=
              rows.weight(row) * (Math.min(to, bin + 1) - Math.max(from, bin)) / (to - from);
        }
      }
    }
    return Table.from(IntStream.range(0, counts.length).boxed().toList())
        .text("condition", k -> condition(k >= BINS))
        .number("from", k -> (double) (k % BINS) / BINS)
        .number("to", k -> (k % BINS + 1.0) / BINS)
        .number("share", k -> counts[k] / totals[k / BINS])
        .build();
  }

  /** For each period whose times are mostly tied, the least gap between them. */
  private static Map<Integer, Double> dayLengths(Rows rows) {
    Map<Integer, Double> days = new HashMap<>();
    for (int period = rows.firstPeriod(); period <= rows.lastPeriod(); period++) {
      double[] times = ArrivalPositions.within(rows, period);
      double[] gaps =
          IntStream.range(1, times.length)
              .mapToDouble(k -> times[k] - times[k - 1])
              .filter(gap -> gap > 1e-9)
              .toArray();
      if (2 * gaps.length < times.length) {
        days.put(period, Arrays.stream(gaps).min().orElse(0));
      }
    }
    return days;
  }

  /**
   * Each cluster's rate of recruitment, in people a period, over trial time.
   *
   * @param bandwidth the standard deviation of the smoothing kernel, in periods
   */
  public static Table curves(Trial given, double bandwidth) {
    Trial trial = given.atEntry();
    return RecruitmentRateKernel.curves(trial, bandwidth);
  }

  static String condition(boolean treated) {
    return treated ? "intervention" : "control";
  }
}
