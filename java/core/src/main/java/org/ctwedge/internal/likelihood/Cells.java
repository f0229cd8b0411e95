package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import org.ctwedge.internal.Rows;
import org.ctwedge.internal.Vectors;
import org.ctwedge.internal.mean.Layout;

/**
 * What the filter reads: every cluster's cells in time order, over all columns of C = [U X y].
 *
 * <p>The cells are grouped in <em>steps</em>. In discrete time a step is one cell, a period, and
 * its row is the cell's mean. In continuous time a step is a run of cells: its row holds the
 * indicators that they share, and their other columns stay in the reduction.
 */
public final class Cells {
  final Reduction reduction;
  final int width;
  final int outcome;
  final int[] clusterStep;
  final double[] row;

  /** For each step, the leading columns beyond which the cluster has been zero so far. */
  final int[] reach;

  /** In discrete time, each step's count and the periods since the previous one. */
  final double[] n;

  final int[] gap;

  /** Each cluster's W, as a lower triangle over the leading {@code withinWidth} columns. */
  final double[][] within;

  final int withinWidth;

  Cells(Reduction reduction, Rows rows, Layout layout) {
    this.reduction = reduction;
    width = layout.width();
    outcome = layout.outcome();
    int runs = reduction.runs.count();
    clusterStep = new int[rows.clusters() + 1];
    int steps = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = firstRun(i); run < firstRun(i + 1); run = stepEnd(rows, i, run)) {
        steps++;
      }
      clusterStep[i + 1] = steps;
    }
    row = new double[steps * width];
    reach = new int[steps];
    n = new double[steps];
    gap = new int[steps];
    withinWidth = steps < runs ? width : outcome + layout.varying();
    within = new double[rows.clusters()][withinWidth * withinWidth];
    double[] scratch = new double[width];
    for (int i = 0; i < rows.clusters(); i++) {
      fill(rows, layout, i, scratch);
    }
  }

  private int firstRun(int cluster) {
    return reduction.runs.clusterRun()[cluster];
  }

  private int period(Rows rows, int run) {
    return rows.period()[reduction.runs.spell()[run]];
  }

  private int stepEnd(Rows rows, int cluster, int run) {
    int end = run + 1;
    while (!reduction.continuous && end < firstRun(cluster + 1) && period(rows, end) == period(rows, run)) {
      end++;
    }
    return end;
  }

  private void fill(Rows rows, Layout layout, int cluster, double[] part) {
    int varying = layout.varying();
    for (int c = 0; c < varying; c++) {
      System.arraycopy(
          reduction.within[cluster], c * varying, within[cluster], (outcome + c) * withinWidth + outcome, c + 1);
    }
    int step = clusterStep[cluster] - 1;
    int end = firstRun(cluster);
    int reached = 0;
    for (int run = end; run < firstRun(cluster + 1); run++) {
      if (run == end) {
        end = stepEnd(rows, cluster, run);
        step++;
        gap[step] = run == firstRun(cluster) ? 0 : period(rows, run) - period(rows, run - 1);
      }
      boolean treated = rows.treated()[reduction.runs.spell()[run]];
      Arrays.fill(part, 0);
      int own = layout.indicators(part, 0, period(rows, run), reduction.runs.bin()[run], treated, rows.start()[cluster]);
      reached = Math.max(reached, own);
      reach[step] = reached;
      for (int c = 0; !reduction.continuous && c < varying; c++) {
        part[outcome + c] = reduction.mean[c][run];
      }
      merge(step, part, reduction.continuous ? 1 : reduction.n[run], within[cluster]);
    }
  }

  /** Joins a part of a period to its cell. The difference of their means is variation within it. */
  private void merge(int step, double[] part, double count, double[] w) {
    double before = n[step];
    n[step] += count;
    if (before == 0) {
      System.arraycopy(part, 0, row, step * width, width);
      return;
    }
    for (int c = 0; c < width; c++) {
      part[c] -= row[step * width + c];
      row[step * width + c] += part[c] * count / n[step];
    }
    Vectors.addOuter(w, withinWidth, before * count / n[step], part, width);
  }

  public int clusters() {
    return clusterStep.length - 1;
  }

  /** The number of cells in a cluster. */
  public int count(int cluster) {
    return reduction.continuous
        ? reduction.runCell[clusterStep[cluster + 1]] - reduction.runCell[clusterStep[cluster]]
        : clusterStep[cluster + 1] - clusterStep[cluster];
  }

  /** Adds a cluster's W to a lower triangle over all columns. */
  void addWithin(int cluster, double[] s) {
    for (int i = 0; i < withinWidth; i++) {
      for (int j = 0; j <= i; j++) {
        s[i * width + j] += within[cluster][i * withinWidth + j];
      }
    }
  }
}
