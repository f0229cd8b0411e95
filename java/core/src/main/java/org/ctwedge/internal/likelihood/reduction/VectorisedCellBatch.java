package org.ctwedge.internal.likelihood.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Some runs of cells laid side by side, longest first, so that the k-th cells of all are neighbours
 * in memory. {@code VectorisedRunFilter} then steps through all the runs at once, in loops that the
 * compiler vectorises.
 *
 * @param run the run in each lane
 * @param gap like {@code n}, by place in the run and then by lane. Lanes that have ended are left
 *     off.
 * @param mean likewise, for y and then for each regressor that is not zero throughout the lane's
 *     run
 */
public record VectorisedCellBatch(
    int[] run,
    double[][] gap,
    double[][] n,
    double[][][] mean,
    double longestGap,
    double heaviest) {
  /** So many keep the filter's arrays in the nearest cache. */
  private static final int MOST = 256;

  /**
   * Deals the runs {@code from} up to {@code to} into batches.
   *
   * @param active for each run, the columns of the reduction that it needs
   */
  static List<VectorisedCellBatch> of(SufficientStatistics data, int from, int to, int[][] active) {
    long[] order = new long[to - from];
    Arrays.setAll(
        order,
        k -> ((long) (ConstantIndicatorRuns.LONGEST - length(data, from + k)) << 32) + from + k);
    Arrays.sort(order);
    List<VectorisedCellBatch> batches = new ArrayList<>();
    int count = (order.length + MOST - 1) / MOST;
    for (int batch = 0; batch < count; batch++) {
      int first = (int) ((long) order.length * batch / count);
      int[] run = new int[(int) ((long) order.length * (batch + 1) / count) - first];
      Arrays.setAll(run, lane -> (int) order[first + lane]);
      batches.add(lay(data, run, active));
    }
    return batches;
  }

  private static int length(SufficientStatistics data, int run) {
    return data.runCell[run + 1] - data.runCell[run];
  }

  private static VectorisedCellBatch lay(SufficientStatistics data, int[] run, int[][] active) {
    int places = length(data, run[0]);
    int columns = 0;
    int[] first = new int[run.length];
    for (int lane = 0; lane < run.length; lane++) {
      columns = Math.max(columns, active[run[lane]].length);
      first[lane] = data.runCell[run[lane]];
    }
    double[][] gap = new double[places][];
    double[][] n = new double[places][];
    double[][][] mean = new double[columns][places][];
    double longest = 0;
    double heaviest = 0;
    int lanes = run.length;
    for (int k = 0; k < places; k++) {
      while (length(data, run[lanes - 1]) <= k) {
        lanes--;
      }
      gap[k] = gather(data.gap, first, k, lanes);
      n[k] = gather(data.n, first, k, lanes);
      mean[0][k] = gather(data.mean[0], first, k, lanes);
      for (int lane = 0; lane < lanes; lane++) {
        longest = gap[k][lane] > longest ? gap[k][lane] : longest;
        heaviest = n[k][lane] > heaviest ? n[k][lane] : heaviest;
      }
      for (int c = 1; c < columns; c++) {
        mean[c][k] = new double[lanes];
        for (int lane = 0; lane < lanes; lane++) {
          int[] own = active[run[lane]];
          mean[c][k][lane] = c < own.length ? data.mean[own[c]][first[lane] + k] : 0;
        }
      }
    }
    return new VectorisedCellBatch(run, gap, n, mean, longest, heaviest);
  }

  private static double[] gather(double[] byCell, int[] first, int place, int lanes) {
    double[] values = new double[lanes];
    for (int lane = 0; lane < lanes; lane++) {
      values[lane] = byCell[first[lane] + place];
    }
    return values;
  }
}
