package org.ctwedge.internal.likelihood.reduction;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.mean.Regressor;
import org.ctwedge.internal.mean.Regressors;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;

/**
 * X over the fixed columns and on the working scale, applied run by run without ever being held.
 */
public final class ModelMatrix {
  /** Receives one row of X. */
  @FunctionalInterface
  public interface RowVisitor {
    void visit(int row, double[] x);
  }

  private final int[] runRow;
  private final int[] period;
  private final int size;
  private final ColumnLayout layout;
  private final int[] fixed;

  /** The regressors that are kept, and their places among the fixed columns. */
  private final List<Regressor> regressors = new ArrayList<>();

  private final int[] regressorPlace;

  /** For each run, the places and values of its indicator columns that are not zero. */
  private final int[][] place;

  private final double[][] value;

  public ModelMatrix(
      Rows rows, Regressors varying, ConstantIndicatorRuns runs, ColumnLayout layout, int[] fixed) {
    runRow = runs.row();
    size = fixed.length;
    this.layout = layout;
    this.fixed = fixed;
    regressorPlace = new int[size];
    for (int k = 0; k < size; k++) {
      int index = fixed[k] - layout.outcome() - 1;
      if (index >= 0 && index < varying.columns().size()) {
        regressorPlace[regressors.size()] = k;
        regressors.add(varying.columns().get(index));
      }
    }
    period = new int[runs.count()];
    place = new int[runs.count()][];
    value = new double[runs.count()][];
    double[] all = new double[layout.width()];
    int[] places = new int[size];
    double[] values = new double[size];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int run = runs.clusterRun()[i]; run < runs.clusterRun()[i + 1]; run++) {
        int spell = runs.spell()[run];
        period[run] = rows.period()[spell];
        Arrays.fill(all, 0);
        layout.indicators(
            all, period[run], runs.bin()[run], rows.treated()[spell], rows.start()[i]);
        int count = 0;
        for (int k = 0; k < size; k++) {
          if (all[fixed[k]] != 0) {
            places[count] = k;
            values[count++] = all[fixed[k]];
          }
        }
        place[run] = Arrays.copyOf(places, count);
        value[run] = Arrays.copyOf(values, count);
      }
    }
  }

  public int rows() {
    return runRow[period.length];
  }

  public void forEachRow(RowVisitor visitor) {
    double[] x = new double[size];
    for (int run = 0; run < period.length; run++) {
      for (int row = runRow[run]; row < runRow[run + 1]; row++) {
        fill(run, row, x);
        visitor.visit(row, x);
      }
    }
  }

  /** All of X, column by column, in the units of the user's columns. */
  public double[][] inUserUnits() {
    double[][] columns = new double[size][rows()];
    forEachRow(
        (row, x) -> {
          for (int k = 0; k < size; k++) {
            columns[k][row] = layout.centre(fixed[k]) + layout.scale(fixed[k]) * x[k];
          }
        });
    return columns;
  }

  /** Overwrites x with one row. */
  public void row(int row, double[] x) {
    int found = Arrays.binarySearch(runRow, row);
    fill(found >= 0 ? found : -found - 2, row, x);
  }

  private void fill(int run, int row, double[] x) {
    Arrays.fill(x, 0);
    for (int k = 0; k < place[run].length; k++) {
      x[place[run][k]] = value[run][k];
    }
    for (int k = 0; k < regressors.size(); k++) {
      x[regressorPlace[k]] = regressors.get(k).at(row, period[run]);
    }
  }

  /** Overwrites out with Xβ, and returns it. */
  public double[] times(double[] beta, double[] out) {
    double[] column = new double[RowBlock.SIZE];
    double[] sum = new double[RowBlock.SIZE];
    for (int run = 0; run < period.length; run++) {
      double level = 0;
      for (int k = 0; k < place[run].length; k++) {
        level += value[run][k] * beta[place[run][k]];
      }
      for (int from = runRow[run]; from < runRow[run + 1]; from += sum.length) {
        int count = Math.min(sum.length, runRow[run + 1] - from);
        Arrays.fill(sum, 0, count, level);
        for (int k = 0; k < regressors.size(); k++) {
          if (regressors.get(k).fill(from, count, period[run], column)) {
            Vectors.addMultiple(sum, beta[regressorPlace[k]], column, count);
          }
        }
        System.arraycopy(sum, 0, out, from, count);
      }
    }
    return out;
  }

  /** X'v. */
  public double[] transposeTimes(double[] v) {
    double[] out = new double[size];
    double[] column = new double[RowBlock.SIZE];
    double[] part = new double[RowBlock.SIZE];
    for (int run = 0; run < period.length; run++) {
      double sum = Vectors.interleavedSum(v, runRow[run], runRow[run + 1]);
      for (int k = 0; k < place[run].length; k++) {
        out[place[run][k]] += value[run][k] * sum;
      }
      for (int from = runRow[run]; from < runRow[run + 1]; from += part.length) {
        int count = Math.min(part.length, runRow[run + 1] - from);
        System.arraycopy(v, from, part, 0, count);
        for (int k = 0; k < regressors.size(); k++) {
          if (regressors.get(k).fill(from, count, period[run], column)) {
            out[regressorPlace[k]] += Vectors.dot(part, column, count);
          }
        }
      }
    }
    return out;
  }
}
