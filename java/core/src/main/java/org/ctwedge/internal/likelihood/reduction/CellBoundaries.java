package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;
import org.ctwedge.internal.rows.Rows;

/**
 * Runs cut into cells.
 *
 * @param runCell each run's first cell, and the number of cells at the end
 * @param cellRow each cell's first row, and the number of rows after the last cell
 * @param gap in continuous time, the time since the cluster's previous cell
 */
record CellBoundaries(
    boolean continuous, ConstantIndicatorRuns runs, int[] runCell, int[] cellRow, double[] gap) {
  static CellBoundaries of(Rows rows, ConstantIndicatorRuns runs, boolean continuous) {
    int[] runCell = new int[runs.count() + 1];
    if (!continuous) {
      Arrays.setAll(runCell, run -> run);
      return new CellBoundaries(false, runs, runCell, runs.row(), new double[0]);
    }
    double[] time = rows.times();
    int[] cellRow = new int[rows.size() + 1];
    int cells = 0;
    for (int run = 0; run < runs.count(); run++) {
      cellRow[cells++] = runs.row()[run];
      for (int row = runs.row()[run] + 1; row < runs.row()[run + 1]; row++) {
        if (time[row] != time[row - 1]) {
          cellRow[cells++] = row;
        }
      }
      runCell[run + 1] = cells;
    }
    cellRow[cells] = rows.size();
    double[] gap = new double[cells];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int k = runCell[runs.clusterRun()[i]] + 1; k < runCell[runs.clusterRun()[i + 1]]; k++) {
        gap[k] = time[cellRow[k]] - time[cellRow[k - 1]];
      }
    }
    return new CellBoundaries(true, runs, runCell, cellRow, gap);
  }
}
