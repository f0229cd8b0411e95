package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.Rows;
import org.ctwedge.internal.mean.Regressors;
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

  static void requireTimes(Trial trial) {
    if (!trial.hasTime()) {
      throw new InputException(
          "The data have no times of recruitment, so timing within periods cannot be examined. Give a"
              + " time column, of dates or of times in periods.");
    }
  }

  /** People a cluster-period, their mean position and its standard deviation, for each cluster. */
  public static Table byCluster(Trial trial) {
    List<Pair> pairs = new ArrayList<>();
    for (int i = 0; i < trial.clusters().size(); i++) {
      pairs.add(tally(trial, trial.clusters().get(i), i, i + 1));
    }
    return measures(Table.from(pairs).text("cluster", Pair::cluster));
  }

  /** The same over all clusters. These are raw figures, in which conditions differ in period too. */
  public static Table overall(Trial trial) {
    List<Pair> pairs = List.of(tally(trial, "", 0, trial.clusters().size()));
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

  private static Pair tally(Trial trial, String name, int from, int to) {
    requireTimes(trial);
    Rows rows = trial.rows();
    double[] time = rows.times();
    Pair pair = new Pair(name, new Tally(), new Tally());
    for (int s = rows.clusterSpell()[from]; s < rows.clusterSpell()[to]; s++) {
      Tally tally = rows.treated()[s] ? pair.treated : pair.control;
      tally.cells++;
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        double position = time[row] - rows.period()[s] + 1;
        tally.people++;
        tally.sum += position;
        tally.squares += position * position;
      }
    }
    return pair;
  }

  /** The share of each condition's people in each tenth of the period. */
  public static Table positions(Trial trial) {
    requireTimes(trial);
    Rows rows = trial.rows();
    double[] counts = new double[2 * BINS];
    double[] totals = new double[2];
    for (int s = 0; s < rows.spells(); s++) {
      int side = rows.treated()[s] ? 1 : 0;
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        counts[side * BINS + Regressors.bin(rows.times()[row], rows.period()[s], BINS)]++;
        totals[side]++;
      }
    }
    return Table.from(IntStream.range(0, counts.length).boxed().toList())
        .text("condition", k -> condition(k >= BINS))
        .number("from", k -> (double) (k % BINS) / BINS)
        .number("to", k -> (k % BINS + 1.0) / BINS)
        .number("share", k -> counts[k] / totals[k / BINS])
        .build();
  }

  /**
   * Each cluster's rate of recruitment, in people a period, over trial time.
   *
   * @param bandwidth the standard deviation of the smoothing kernel, in periods
   */
  public static Table curves(Trial trial, double bandwidth) {
    requireTimes(trial);
    return Intensity.curves(trial, bandwidth);
  }

  static String condition(boolean treated) {
    return treated ? "intervention" : "control";
  }
}
