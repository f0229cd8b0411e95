package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;

/**
 * The columns that are not zero in each step. Each is a multiple of one of the step's bases: the
 * constant, which is base 0, or in continuous time y or a regressor.
 *
 * @param first each step's first entry, and the number of entries at the end
 * @param active in continuous time, the columns of the reduction that are each step's later bases
 */
public record NonzeroEntries(
    int[] first, int[] column, int[] base, double[] multiple, int[][] active) {
  static NonzeroEntries of(FilterSteps steps, SufficientStatistics data, int width, int outcome) {
    int count = steps.n().length;
    int[] first = new int[count + 1];
    int[][] active = new int[data.continuous ? count : 0][];
    int size = 0;
    for (double value : steps.row()) {
      size += value == 0 ? 0 : 1;
    }
    for (int step = 0; step < active.length; step++) {
      active[step] = active(data, step);
      size += active[step].length;
    }
    NonzeroEntries entries =
        new NonzeroEntries(first, new int[size], new int[size], new double[size], active);
    // Where rows are scaled, the scale is the first regressor and X's indicators are multiples of
    // it.
    int indicator = data.continuous && data.regressors.scaled() ? 2 : 0;
    int next = 0;
    for (int step = 0; step < count; step++) {
      for (int c = 0; c < steps.reach()[step]; c++) {
        double value = steps.row()[step * width + c];
        if (value != 0) {
          entries.set(next++, c, c < outcome ? 0 : indicator, value);
        }
      }
      for (int k = 0; data.continuous && k < active[step].length; k++) {
        entries.set(next++, outcome + active[step][k], k + 1, 1);
      }
      first[step + 1] = next;
    }
    return entries;
  }

  private void set(int entry, int at, int of, double value) {
    column[entry] = at;
    base[entry] = of;
    multiple[entry] = value;
  }

  private static int[] active(SufficientStatistics data, int run) {
    int[] active = new int[data.mean.length];
    int count = 0;
    for (int c = 0; c < active.length; c++) {
      boolean needed = c == 0 || (c == 1 && data.regressors.scaled());
      for (int k = data.runCell[run]; !needed && k < data.runCell[run + 1]; k++) {
        needed = data.mean[c][k] != 0;
      }
      if (needed) {
        active[count++] = c;
      }
    }
    return count == active.length ? active : Arrays.copyOf(active, count);
  }
}
