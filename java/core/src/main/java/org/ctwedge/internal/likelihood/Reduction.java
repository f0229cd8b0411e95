package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.mean.Regressor;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Trend;

/**
 * The one pass over the people. It reduces y and the regressors to each cell's count n and mean m,
 * and to each cluster's cross-products W of deviations from those means.
 *
 * <p>A cell here is a whole run or, in continuous time, the people in a run who share a time.
 * Nothing depends on who is treated, so one reduction serves many models and allocations.
 */
public final class Reduction {
  final Regressors regressors;
  final Regressor.Standardised outcome;
  final boolean continuous;
  final Runs runs;
  final int[] runCell;
  final double[] n;

  /** In continuous time, the time since the cluster's previous cell. */
  final double[] gap;

  final double longestGap;

  /** By column, y first, then by cell. */
  final double[][] mean;

  /** By cluster, a lower triangle over the same columns. */
  final double[][] within;

  public Reduction(Rows rows, Trend trend, boolean continuous) {
    this.continuous = continuous;
    regressors = Regressors.of(rows, trend);
    outcome = standardise(rows);
    runs = Runs.of(rows, regressors, continuous);
    runCell = new int[runs.count() + 1];
    int[] cellRow = cut(rows);
    int cells = runCell[runs.count()];
    int varying = 1 + regressors.columns().size();
    n = new double[cells];
    gap = new double[continuous ? cells : 0];
    mean = new double[varying][cells];
    within = new double[rows.clusters()][varying * varying];
    double longest = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = runs.clusterRun()[i]; run < runs.clusterRun()[i + 1]; run++) {
        reduceRun(rows, run, cellRow, within[i]);
      }
      if (continuous) {
        double[] time = rows.times();
        for (int k = runCell[runs.clusterRun()[i]] + 1;
            k < runCell[runs.clusterRun()[i + 1]];
            k++) {
          gap[k] = time[cellRow[k]] - time[cellRow[k - 1]];
          longest = gap[k] > longest ? gap[k] : longest;
        }
      }
    }
    longestGap = longest;
  }

  private Reduction(Reduction other, double[][] mean) {
    regressors = other.regressors;
    outcome = other.outcome;
    continuous = other.continuous;
    runs = other.runs;
    runCell = other.runCell;
    n = other.n;
    gap = other.gap;
    longestGap = other.longestGap;
    within = other.within;
    this.mean = mean;
  }

  /** The reduction of y less an amount in each treated spell. */
  public Reduction less(double amount, boolean[] treated) {
    double[][] shifted = mean.clone();
    shifted[0] = mean[0].clone();
    for (int run = 0; run < runs.count(); run++) {
      for (int k = runCell[run]; treated[runs.spell()[run]] && k < runCell[run + 1]; k++) {
        shifted[0][k] -= amount / outcome.scale();
      }
    }
    return new Reduction(this, shifted);
  }

  /** Equal means do not make an outcome constant if there is spread about them. */
  private static Regressor.Standardised standardise(Rows rows) {
    Regressor.Standardised y = Regressor.Standardised.of("y", rows.outcomes());
    double[] squares = rows.squares();
    double spread =
        squares == null ? 0 : Math.sqrt(Arrays.stream(squares).sum() / rows.people(0, rows.size()));
    return spread > (y.constant() ? 0 : y.scale())
        ? new Regressor.Standardised("y", y.values(), y.centre(), spread)
        : y;
  }

  private int[] cut(Rows rows) {
    if (!continuous) {
      Arrays.setAll(runCell, run -> run);
      return runs.row();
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
    return cellRow;
  }

  private void reduceRun(Rows rows, int run, int[] cellRow, double[] w) {
    boolean outcomeAlone = mean.length == 1 && rows.count() == null;
    for (int k = runCell[run]; k < runCell[run + 1]; k++) {
      if (outcomeAlone) {
        reduceOutcome(k, cellRow[k], cellRow[k + 1], w);
      } else {
        reduceAll(rows, k, cellRow[k], cellRow[k + 1], rows.period()[runs.spell()[run]], w);
      }
    }
  }

  /** Sums are taken about the cell's first row, so that one pass loses no digits. */
  private void reduceAll(Rows rows, int cell, int from, int to, int period, double[] w) {
    List<Regressor> columns = regressors.columns();
    double[] squares = rows.squares();
    int varying = mean.length;
    double[] sum = new double[varying];
    double[] deviation = new double[varying];
    for (int row = from; row < to; row++) {
      double weight = rows.weight(row);
      for (int c = 0; c < varying; c++) {
        double value = c == 0 ? outcome.at(row, period) : columns.get(c - 1).at(row, period);
        if (row == from) {
          mean[c][cell] = value;
        }
        deviation[c] = value - mean[c][cell];
        sum[c] += weight * deviation[c];
      }
      n[cell] += weight;
      Vectors.addOuter(w, varying, weight, deviation, varying);
      w[0] += squares == null ? 0 : squares[row] / outcome.scale() / outcome.scale();
    }
    Vectors.addOuter(w, varying, -1 / n[cell], sum, varying);
    for (int c = 0; c < varying; c++) {
      mean[c][cell] += sum[c] / n[cell];
    }
  }

  /** The same for y alone, which is the case that simulation studies spend their time in. */
  private void reduceOutcome(int cell, int from, int to, double[] w) {
    double[] y = outcome.values();
    double inverse = 1 / outcome.scale();
    double sum = 0;
    double squares = 0;
    for (int row = from + 1; row < to; row++) {
      double deviation = (y[row] - y[from]) * inverse;
      sum += deviation;
      squares += deviation * deviation;
    }
    n[cell] = to - from;
    double shift = sum / n[cell];
    mean[0][cell] = (y[from] - outcome.centre()) * inverse + shift;
    w[0] += squares - sum * shift;
  }
}
