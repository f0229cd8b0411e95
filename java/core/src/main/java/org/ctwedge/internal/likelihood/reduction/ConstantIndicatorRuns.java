package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.rows.Rows;

/**
 * Spells cut into <em>runs</em>, within which every indicator column is constant.
 *
 * @param clusterRun each cluster's first run, and the number of runs at the end
 * @param row each run's first row, and the number of rows at the end
 * @param occupied for each bin of each period from the first, whether anyone is in it
 */
public record ConstantIndicatorRuns(
    int[] clusterRun, int[] row, int[] spell, int[] bin, boolean[] occupied) {
  /**
   * In continuous time longer stretches are cut, so that there are many runs to filter side by
   * side.
   */
  static final int LONGEST = 128;

  public static ConstantIndicatorRuns of(Rows rows, Regressors regressors, boolean continuous) {
    int bins = regressors.bins();
    int firstPeriod = rows.firstPeriod();
    boolean[] occupied = new boolean[(rows.lastPeriod() - firstPeriod + 1) * bins];
    int most = (int) Math.min(rows.size(), (long) rows.spells() * bins + rows.size() / LONGEST);
    int[] clusterRun = new int[rows.clusters() + 1];
    int[] row = new int[most + 1];
    int[] spell = new int[most];
    int[] bin = new int[most];
    int runs = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int period = rows.period()[s];
        int end = rows.spellRow()[s + 1];
        for (int from = rows.spellRow()[s]; from < end; runs++) {
          row[runs] = from;
          spell[runs] = s;
          int limit = continuous ? reach(rows.times(), from, end) : end;
          if (bins > 1) {
            double[] time = rows.times();
            bin[runs] = Regressors.bin(time[from], period, bins);
            while (from < limit && Regressors.bin(time[from], period, bins) == bin[runs]) {
              from++;
            }
          } else {
            from = limit;
          }
          occupied[(period - firstPeriod) * bins + bin[runs]] = true;
        }
      }
      clusterRun[i + 1] = runs;
    }
    row[runs] = rows.size();
    return new ConstantIndicatorRuns(
        clusterRun,
        Arrays.copyOf(row, runs + 1),
        Arrays.copyOf(spell, runs),
        Arrays.copyOf(bin, runs),
        occupied);
  }

  /** The end of the first {@link #LONGEST} distinct times from a row. */
  private static int reach(double[] time, int from, int end) {
    int row = end - from <= LONGEST ? end : from + 1;
    for (int cells = 1; row < end; row++) {
      if (time[row] != time[row - 1] && ++cells > LONGEST) {
        break;
      }
    }
    return row;
  }

  public int count() {
    return spell.length;
  }
}
