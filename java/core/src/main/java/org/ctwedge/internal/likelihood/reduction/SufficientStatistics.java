package org.ctwedge.internal.likelihood.reduction;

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
public final class SufficientStatistics {
  public final Regressors regressors;
  public final Regressor.Standardised outcome;
  public final boolean continuous;
  public final ConstantIndicatorRuns runs;
  public final int[] runCell;
  public final double[] n;

  /** In continuous time, the time since the cluster's previous cell. */
  public final double[] gap;

  /** By column, y first, then by cell. */
  public final double[][] mean;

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

  public SufficientStatistics(Rows rows, Regressors regressors, boolean continuous) {
    this(
        rows,
        regressors,
        CellBoundaries.of(rows, ConstantIndicatorRuns.of(rows, regressors, continuous), continuous),
        null);
  }

  private SufficientStatistics(
      Rows rows, Regressors regressors, CellBoundaries cut, @Nullable WorkingResponse response) {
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
    RowBlock block = new RowBlock(regressors, outcome, weight, scale);
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = runs.clusterRun()[i]; run < runs.clusterRun()[i + 1]; run++) {
        addScaleRow(run, within[i], -1);
        reduceRun(run, rows.period()[runs.spell()[run]], within[i], block);
        addScaleRow(run, within[i], 1);
      }
    }
  }

  private SufficientStatistics(SufficientStatistics other, double[][] mean) {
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
  public SufficientStatistics with(Rows rows, WorkingResponse response) {
    return new SufficientStatistics(
        rows, regressors, new CellBoundaries(continuous, runs, runCell, cellRow, gap), response);
  }

  /**
   * The reduction of y less an amount in each treated spell. Not for cohorts, which read the rows.
   */
  public SufficientStatistics less(double amount, boolean[] treated) {
    double[][] shifted = mean.clone();
    shifted[0] = mean[0].clone();
    for (int run = 0; run < runs.count(); run++) {
      for (int k = runCell[run]; treated[runs.spell()[run]] && k < runCell[run + 1]; k++) {
        shifted[0][k] -= amount / outcome.scale();
      }
    }
    return new SufficientStatistics(this, shifted);
  }

  public double weight(int row) {
    return weight == null ? 1 : weight[row];
  }

  public double scale(int row) {
    return scale == null ? 1 : scale[row];
  }

  /** The spread of y among a row's people, on the working scale. */
  public double squares(int row) {
    return squares == null ? 0 : squares[row] / outcome.scale() / outcome.scale();
  }

  /** One row's working value of y, which is column 0, or of a regressor. */
  public double value(int column, int row, int period) {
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

  private void reduceRun(int run, int period, double[] w, RowBlock block) {
    int first = runCell[run];
    int end = runCell[run + 1];
    for (int row = cellRow[first]; squares != null && row < cellRow[end]; row++) {
      w[0] += squares(row);
    }
    if (cellRow[end] - cellRow[first] == end - first) {
      block.load(cellRow[first], end - first, period);
      block.copy(first, n, mean);
    } else if (mean.length == 1 && weight == null) {
      for (int k = first; k < end; k++) {
        reduceOutcome(k, cellRow[k], cellRow[k + 1], w);
      }
    } else {
      block.reduce(cellRow, first, end, period, n, mean, w);
    }
  }

  /** A cell of y alone, which is the case that simulation studies spend their time in. */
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
