package org.ctwedge.internal.likelihood;

import org.ctwedge.internal.likelihood.reduction.CellSummaryRows;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.working.CompactCluster;
import org.ejml.simple.SimpleMatrix;

/**
 * Writes a cluster in an orthonormal basis of its cell indicators and of its columns' variation
 * within cells.
 */
final class ClusterBasis {
  private static final double ROUNDING = 1e-13;

  private ClusterBasis() {}

  static CompactCluster of(LeastSquaresSolution solution, int cluster) {
    CellSummaryRows cells = solution.problem().cells();
    int count = cells.count(cluster);
    int wide = cells.withinWidth;
    double[] root = cells.within[cluster].clone();
    int size = count + wide - Cholesky.factor(root, wide, Cholesky.floors(root, wide, ROUNDING));
    SimpleMatrix columns = new SimpleMatrix(size, cells.width);
    double[] gap = fillCells(cells, cluster, columns);
    int row = count;
    for (int k = 0; k < wide; k++) {
      if (!Cholesky.skipped(root, wide, k)) {
        for (int c = k; c < wide; c++) {
          columns.set(row, c, root[c * wide + k]);
        }
        row++;
      }
    }
    return split(solution, columns, covariance(columns, gap, solution.covariance()));
  }

  /** From all the columns of C = [U X y]. */
  static CompactCluster split(LeastSquaresSolution solution, SimpleMatrix columns, SimpleMatrix v) {
    int size = columns.getNumRows();
    int[] fixed = solution.problem().fixed();
    SimpleMatrix x = new SimpleMatrix(size, fixed.length);
    for (int k = 0; k < fixed.length; k++) {
      x.setColumn(k, columns.getColumn(fixed[k]));
    }
    SimpleMatrix residual =
        columns
            .getColumn(solution.problem().layout().outcome())
            .minus(x.mult(new SimpleMatrix(solution.beta())));
    return new CompactCluster(x, residual, v);
  }

  /** Each cell's row is √n times its mean. Returns the gaps between cells. */
  private static double[] fillCells(CellSummaryRows cells, int cluster, SimpleMatrix columns) {
    SufficientStatistics data = cells.reduction;
    double[] gap = new double[cells.count(cluster)];
    int row = 0;
    for (int step = cells.clusters.first()[cluster];
        step < cells.clusters.first()[cluster + 1];
        step++) {
      int first = data.continuous ? data.runCell[step] : step;
      int end = data.continuous ? data.runCell[step + 1] : step + 1;
      for (int k = first; k < end; k++, row++) {
        double root = Math.sqrt(data.continuous ? data.n[k] : cells.clusters.n()[k]);
        gap[row] = data.continuous ? data.gap[k] : cells.clusters.gap()[k];
        for (int c = 0; c < cells.width; c++) {
          int varying = c - cells.outcome;
          boolean own = data.continuous && varying >= 0 && varying < data.mean.length;
          double value = own ? data.mean[varying][k] : cells.clusters.row()[step * cells.width + c];
          boolean scaled =
              data.continuous && data.regressors.scaled() && varying >= data.mean.length;
          columns.set(row, c, root * value * (scaled ? data.mean[1][k] : 1));
        }
      }
    }
    return gap;
  }

  private static SimpleMatrix covariance(SimpleMatrix columns, double[] gap, Covariance at) {
    SimpleMatrix u =
        columns
            .cols(0, 2)
            .mult(new SimpleMatrix(new double[][] {{at.l11(), 0}, {at.l21(), at.l22()}}));
    SimpleMatrix v = u.mult(u.transpose()).plus(SimpleMatrix.identity(columns.getNumRows()));
    for (int i = 0; i < gap.length; i++) {
      double shared = at.theta();
      for (int j = i; j < gap.length; j++) {
        shared *= j == i ? 1 : at.phi(gap[j]);
        v.set(i, j, v.get(i, j) + shared * columns.get(i, 0) * columns.get(j, 0));
        v.set(j, i, v.get(i, j));
      }
    }
    return v;
  }
}
