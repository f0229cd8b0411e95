package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;
import org.ctwedge.internal.mean.Regressor;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.numeric.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * Some rows of one run, held column by column with y first, and their reduction to cells. Columns
 * that are zero in the block cost nothing. An instance is one thread's workspace.
 */
final class RowBlock {
  /** Few enough rows to stay in the nearest cache, and no fewer than the cells of a run. */
  static final int SIZE = 2 * ConstantIndicatorRuns.LONGEST;

  private final Regressors regressors;
  private final Regressor outcome;
  private final double @Nullable [] rowWeight;
  private final double @Nullable [] rowScale;

  private final double[][] values;
  private final boolean[] present;
  private final double[] weight = new double[SIZE];
  private final double[] work = new double[SIZE];
  private int size;

  /** The part of a run that is loaded: the first of its cells, and where each ends in the block. */
  private int firstCell;

  private int cells;
  private final int[] cellEnd = new int[ConstantIndicatorRuns.LONGEST];

  /** By column and cell, the weighted sum of deviations from the cell's first row. */
  private final double[][] sums;

  /** Whether a column has been other than zero in the run so far. */
  private final boolean[] seen;

  RowBlock(
      Regressors regressors,
      Regressor outcome,
      double @Nullable [] rowWeight,
      double @Nullable [] rowScale) {
    this.regressors = regressors;
    this.outcome = outcome;
    this.rowWeight = rowWeight;
    this.rowScale = rowScale;
    int columns = 1 + regressors.columns().size();
    values = new double[columns][SIZE];
    sums = new double[columns][ConstantIndicatorRuns.LONGEST];
    present = new boolean[columns];
    seen = new boolean[columns];
    Arrays.fill(weight, 1);
  }

  void load(int from, int count, int period) {
    size = count;
    if (rowWeight != null) {
      System.arraycopy(rowWeight, from, weight, 0, size);
    }
    if (rowScale != null) {
      System.arraycopy(rowScale, from, work, 0, size);
    }
    present[0] = outcome.fill(from, size, period, values[0]);
    for (int c = 1; c < values.length; c++) {
      present[c] = regressors.columns().get(c - 1).fill(from, size, period, values[c]);
      if (present[c] && rowScale != null) {
        Vectors.multiply(values[c], work, values[c], size);
      }
    }
  }

  /** Makes each row that was loaded a cell, as when all times differ. */
  void copy(int first, double[] n, double[][] mean) {
    System.arraycopy(weight, 0, n, first, size);
    for (int c = 0; c < values.length; c++) {
      if (present[c]) {
        System.arraycopy(values[c], 0, mean[c], first, size);
      }
    }
  }

  /**
   * Fills in the weights and means of a run's cells, and adds to the lower triangle W. Sums are
   * taken about each cell's first row, so that one pass loses no digits.
   */
  void reduce(
      int[] cellRow, int first, int end, int period, double[] n, double[][] mean, double[] w) {
    Arrays.fill(seen, false);
    firstCell = first;
    for (int from = cellRow[first]; from < cellRow[end]; from += SIZE) {
      load(from, Math.min(SIZE, cellRow[end] - from), period);
      locate(cellRow, from, n);
      int begun = cellRow[firstCell] == from ? firstCell : firstCell + 1;
      for (int c = 0; c < values.length; c++) {
        if (present[c] && !seen[c]) {
          Arrays.fill(sums[c], 0, end - first, 0);
          seen[c] = true;
        } else if (!present[c] && seen[c]) {
          Arrays.fill(values[c], 0);
        }
        if (seen[c]) {
          for (int next = begun; cellRow[next] < from + size; next++) {
            mean[c][next] = values[c][cellRow[next] - from];
          }
          deviate(values[c], mean[c], sums[c], firstCell - first);
          addProducts(c, values, size, w);
        }
      }
    }
    for (int c = 0; c < values.length; c++) {
      if (seen[c]) {
        for (int k = 0; k < end - first; k++) {
          work[k] = -sums[c][k] / n[first + k];
          mean[c][first + k] -= work[k];
        }
        addProducts(c, sums, end - first, w);
      }
    }
  }

  /** Finds the cells of the rows that are loaded, and adds to their weights. */
  private void locate(int[] cellRow, int from, double[] n) {
    while (cellRow[firstCell + 1] <= from) {
      firstCell++;
    }
    cells = 0;
    for (int k = 0; k < size; cells++) {
      int end = Math.min(size, cellRow[firstCell + cells + 1] - from);
      n[firstCell + cells] += rowWeight == null ? end - k : Vectors.sum(weight, k, end);
      cellEnd[cells] = end;
      k = end;
    }
  }

  /**
   * Takes each cell's origin off a column, and leaves the weighted deviations in the work array.
   */
  private void deviate(double[] column, double[] origin, double[] sum, int earlier) {
    int k = 0;
    for (int cell = 0; cell < cells; cell++) {
      double centre = origin[firstCell + cell];
      double total = 0;
      for (int end = cellEnd[cell]; k < end; k++) {
        double deviation = column[k] - centre;
        double weighted = weight[k] * deviation;
        column[k] = deviation;
        work[k] = weighted;
        total += weighted;
      }
      sum[earlier + cell] += total;
    }
  }

  /** Adds the products of the work array with the columns up to one, to that row of W. */
  private void addProducts(int row, double[][] columns, int length, double[] w) {
    for (int c = 0; c <= row; c++) {
      if (seen[c]) {
        w[row * values.length + c] += Vectors.dot(work, columns[c], length);
      }
    }
  }
}
