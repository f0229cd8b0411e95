package org.ctwedge.simulation;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.Trial;

/**
 * The recruitment times of a real trial. Simulated clusters take the real ones in order, and start
 * again from the first if there are too few.
 */
public final class RealTimes {
  private final double[][] times;

  /** Each real cluster's times, in periods from 0. */
  public RealTimes(double[][] byCluster) {
    times =
        Arrays.stream(byCluster)
            .map(cluster -> Arrays.stream(cluster).sorted().toArray())
            .toArray(double[][]::new);
    if (times.length == 0 || Arrays.stream(times).anyMatch(cluster -> cluster.length == 0)) {
      throw new InputException("'times' is empty for a cluster. Give at least one time for each.");
    }
    for (double[] cluster : times) {
      for (double time : cluster) {
        if (!(time >= 0 && Double.isFinite(time))) {
          throw new InputException(
              "'times' holds " + Numbers.text(time) + ". Give times in periods, from 0.");
        }
      }
    }
  }

  /** The times of a trial, counted from the start of its first period. */
  public static RealTimes of(Trial trial) {
    if (!trial.hasTime()) {
      throw new InputException("The trial has no times to borrow. Give it a time column.");
    }
    Rows rows = Rows.of(trial);
    double[] time = rows.times().clone();
    for (int s = 0; s < rows.spells(); s++) {
      int period = rows.period()[s] - rows.firstPeriod() + 1;
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        // Without its period, a time on the opening edge would fall into the period before.
        time[row] = Math.max(time[row] - rows.firstPeriod() + 1, period - 1 + 1e-12);
      }
    }
    double[][] byCluster = new double[rows.clusters()][];
    Arrays.setAll(byCluster, i -> Arrays.copyOfRange(time, rows.firstRow(i), rows.firstRow(i + 1)));
    return new RealTimes(byCluster);
  }

  int periods() {
    return Arrays.stream(times)
        .mapToInt(cluster -> period(cluster[cluster.length - 1]))
        .max()
        .orElse(1);
  }

  /** Positions from 0 to 1 in a period, in order. */
  double[] positions(int cluster, int period) {
    return Arrays.stream(times[cluster % times.length])
        .filter(time -> period(time) == period)
        .map(time -> time - period + 1)
        .toArray();
  }

  /**
   * The same, cycling through the real periods, and from the whole cluster if that one is empty.
   */
  double[] pool(int cluster, int period) {
    double[] own = positions(cluster, (period - 1) % periods() + 1);
    return own.length > 0
        ? own
        : Arrays.stream(times[cluster % times.length])
            .map(time -> time - period(time) + 1)
            .sorted()
            .toArray();
  }

  private static int period(double time) {
    return (int) Math.max(1, Math.ceil(time));
  }

  public double[][] toArray() {
    return Arrays.stream(times).map(double[]::clone).toArray(double[][]::new);
  }
}
