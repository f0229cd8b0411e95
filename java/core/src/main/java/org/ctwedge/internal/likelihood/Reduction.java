package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import org.ctwedge.internal.mean.Regressor;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.jspecify.annotations.Nullable;

/**
 * The one pass over the people. It reduces y and the regressors to each cell's weight n and
 * weighted mean m, and to each cluster's cross-products W of deviations from those means.
 *
 * <p>A cell here is a whole run or, in continuous time, the people in a run who share a time.
 * Without subgroups nothing depends on who is treated, so one reduction serves many models and
 * allocations.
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

  /** By column, y first, then by cell. */
  final double[][] mean;

  /** By cluster, a lower triangle over the same columns. */
  final double[][] within;

  /**
   * Where rows are scaled, each run's part of the scale's row of W. Indicator columns are multiples
   * of the scale.
   */
  final double[][] withinScale;

  private final int[] cellRow;
  private final double @Nullable [] weight;
  private final double @Nullable [] squares;
  private final double @Nullable [] scale;

  Reduction(Rows rows, Regressors regressors, boolean continuous) {
    this(
        rows,
        regressors,
        CellBoundaries.of(rows, Runs.of(rows, regressors, continuous), continuous),
        null);
  }

  private Reduction(
      Rows rows, Regressors regressors, CellBoundaries cut, @Nullable Response response) {
    this.regressors = regressors;
    continuous = cut.continuous();
    runs = cut.runs();
    runCell = cut.runCell();
    cellRow = cut.cellRow();
    gap = cut.gap();
    outcome =
        response == null
            ? standardise(rows)
            : new Regressor.Standardised("y", Rows::outcomes, response.y(), 0, 1);
    weight = response == null ? rows.count() : response.weight();
    squares = response == null ? rows.squares() : response.squares();
    scale = response == null ? null : response.scale();
    int cells = runCell[runs.count()];
    int varying = 1 + regressors.columns().size();
    n = new double[cells];
    mean = new double[varying][cells];
    within = new double[rows.clusters()][varying * varying];
    withinScale = new double[regressors.scaled() ? runs.count() : 0][varying];
    double[][] scratch = new double[2][varying];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = runs.clusterRun()[i]; run < runs.clusterRun()[i + 1]; run++) {
        addScaleRow(run, within[i], -1);
        reduceRun(run, rows.period()[runs.spell()[run]], within[i], scratch);
        addScaleRow(run, within[i], 1);
      }
    }
  }

  private Reduction(Reduction other, double[][] mean) {
    regressors = other.regressors;
    outcome = other.outcome;
    continuous = other.continuous;
    runs = other.runs;
    runCell = other.runCell;
    cellRow = other.cellRow;
    n = other.n;
    gap = other.gap;
    within = other.within;
    withinScale = other.withinScale;
    weight = other.weight;
    squares = other.squares;
    scale = other.scale;
    this.mean = mean;
  }

  /** The same cells under a working response. */
  Reduction with(Rows rows, Response response) {
    return new Reduction(
        rows, regressors, new CellBoundaries(continuous, runs, runCell, cellRow, gap), response);
  }

  /**
   * The reduction of y less an amount in each treated spell. Not for cohorts, which read the rows.
   */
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

  double weight(int row) {
    return weight == null ? 1 : weight[row];
  }

  double scale(int row) {
    return scale == null ? 1 : scale[row];
  }

  /** The spread of y among a row's people, on the working scale. */
  double squares(int row) {
    return squares == null ? 0 : squares[row] / outcome.scale() / outcome.scale();
  }

  /** One row's working value of y, which is column 0, or of a regressor. */
  double value(int column, int row, int period) {
    return column == 0
        ? outcome.at(row, period)
        : scale(row) * regressors.columns().get(column - 1).at(row, period);
  }

  /** Equal means do not make an outcome constant if there is spread about them. */
  private static Regressor.Standardised standardise(Rows rows) {
    Regressor.Standardised y = Regressor.Standardised.of("y", Rows::outcomes, rows.outcomes());
    double[] squares = rows.squares();
    double spread =
        squares == null ? 0 : Math.sqrt(Arrays.stream(squares).sum() / rows.people(0, rows.size()));
    return spread > (y.constant() ? 0 : y.scale())
        ? new Regressor.Standardised("y", y.source(), y.values(), y.centre(), spread)
        : y;
  }

  private void addScaleRow(int run, double[] w, int sign) {
    for (int c = 0; regressors.scaled() && c < mean.length; c++) {
      withinScale[run][c] += sign * Vectors.at(w, mean.length, 1, c);
    }
  }

  private void reduceRun(int run, int period, double[] w, double[][] scratch) {
    int first = runCell[run];
    int end = runCell[run + 1];
    if (cellRow[end] - cellRow[first] == end - first) {
      copyRows(first, end, period, w);
      return;
    }
    boolean outcomeAlone = mean.length == 1 && weight == null && squares == null;
    for (int k = first; k < end; k++) {
      if (outcomeAlone) {
        reduceOutcome(k, cellRow[k], cellRow[k + 1], w);
      } else {
        reduceAll(k, period, w, scratch[0], scratch[1]);
      }
    }
  }

  /** Cells of one row each, as when all times differ. */
  private void copyRows(int first, int end, int period, double[] w) {
    int shift = cellRow[first] - first;
    double spread = 0;
    for (int k = first; k < end; k++) {
      n[k] = weight(k + shift);
      mean[0][k] = outcome.at(k + shift, period);
      spread += squares(k + shift);
    }
    w[0] += spread;
    for (int c = 1; c < mean.length; c++) {
      Regressor column = regressors.columns().get(c - 1);
      for (int k = first; k < end; k++) {
        mean[c][k] = scale(k + shift) * column.at(k + shift, period);
      }
    }
  }

  /** Sums are taken about the cell's first row, so that one pass loses no digits. */
  private void reduceAll(int cell, int period, double[] w, double[] sum, double[] deviation) {
    int varying = mean.length;
    Arrays.fill(sum, 0);
    for (int row = cellRow[cell]; row < cellRow[cell + 1]; row++) {
      double own = weight(row);
      for (int c = 0; c < varying; c++) {
        double value = value(c, row, period);
        if (row == cellRow[cell]) {
          mean[c][cell] = value;
        }
        deviation[c] = value - mean[c][cell];
        sum[c] += own * deviation[c];
      }
      n[cell] += own;
      Vectors.addOuter(w, varying, own, deviation, varying);
      w[0] += squares(row);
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
    double spread = 0;
    for (int row = from + 1; row < to; row++) {
      double deviation = (y[row] - y[from]) * inverse;
      sum += deviation;
      spread += deviation * deviation;
    }
    n[cell] = to - from;
    double shift = sum / n[cell];
    mean[0][cell] = (y[from] - outcome.centre()) * inverse + shift;
    w[0] += spread - sum * shift;
  }
}
