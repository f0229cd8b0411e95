package org.ctwedge.inference;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.rows.Rows;

/**
 * Regresses one value for each cluster-period on the cluster, the period and the condition. The
 * clusters' levels are swept out, so that a jackknife over hundreds of clusters stays cheap.
 *
 * <p>Values are given by spell. A cluster-period that holds both conditions is left out, since the
 * time that it spent under each is not known.
 */
final class TwoWayRegression {
  private static final double CONVERGED = 1e-10;
  private static final int MOST_STEPS = 50;

  private final Rows rows;
  private final int firstPeriod;

  /** The periods' indicators, and last the condition. */
  private final int columns;

  private final double[] sizes;

  TwoWayRegression(Rows rows) {
    this.rows = rows;
    firstPeriod = rows.firstPeriod();
    columns = rows.lastPeriod() - firstPeriod + 2;
    sizes = new double[rows.spells()];
    Arrays.setAll(sizes, s -> rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]));
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        if (rows.period()[s] == rows.period()[s - 1]) {
          sizes[s] = 0;
          sizes[s - 1] = 0;
        }
      }
    }
  }

  boolean leavesOutSwitches() {
    return Arrays.stream(sizes).anyMatch(size -> size == 0);
  }

  /** Whether each cluster has the same number of participants in all of its periods. */
  boolean sizesAreFixed() {
    for (int i = 0; i < rows.clusters(); i++) {
      int[] spells = rows.clusterSpell();
      if (Arrays.stream(sizes, spells[i], spells[i + 1]).filter(n -> n > 0).distinct().count()
          > 1) {
        return false;
      }
    }
    return true;
  }

  /** The condition's coefficient in a Poisson regression of the sizes; NaN if it has none. */
  double logRatioOfSizes() {
    double[] predictor = Arrays.stream(sizes).map(n -> n > 0 ? Math.log(n) : 0).toArray();
    double[] weights = new double[sizes.length];
    double[] working = new double[sizes.length];
    double last = Double.NaN;
    for (int step = 0; step < MOST_STEPS; step++) {
      Arrays.setAll(weights, s -> sizes[s] > 0 ? Math.exp(predictor[s]) : 0);
      Arrays.setAll(working, s -> sizes[s] > 0 ? predictor[s] + sizes[s] / weights[s] - 1 : 0);
      double effect = leastSquares(working, weights, predictor);
      if (Double.isNaN(effect) || Math.abs(effect - last) < CONVERGED) {
        return Math.abs(effect) < CONVERGED ? 0 : effect;
      }
      last = effect;
    }
    return Double.NaN;
  }

  /** The condition's coefficient in a linear regression of means, weighted by their sizes. */
  double shiftIn(double[] means) {
    return leastSquares(means, sizes, new double[sizes.length]);
  }

  private double leastSquares(double[] y, double[] weights, double[] fitted) {
    int last = columns - 1;
    double[] products = new double[columns * columns];
    double[] beta = new double[columns];
    double[] floors = new double[columns];
    for (int i = 0; i < rows.clusters(); i++) {
      double[] sums = new double[columns];
      double total = 0;
      double sumOfY = 0;
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int j = rows.period()[s] - firstPeriod;
        double treated = rows.treated()[s] ? weights[s] : 0;
        sums[j] += weights[s];
        sums[last] += treated;
        products[j * columns + last] += treated;
        products[last * columns + j] += treated;
        beta[j] += weights[s] * y[s];
        beta[last] += treated * y[s];
        total += weights[s];
        sumOfY += weights[s] * y[s];
      }
      for (int a = 0; a < columns && total > 0; a++) {
        floors[a] += Cholesky.DEPENDENT * sums[a];
        products[a * columns + a] += sums[a];
        beta[a] -= sums[a] * sumOfY / total;
        for (int b = 0; b < columns; b++) {
          products[a * columns + b] -= sums[a] * sums[b] / total;
        }
      }
    }
    Cholesky.factor(products, columns, floors);
    if (Cholesky.skipped(products, columns, last)) {
      return Double.NaN;
    }
    Cholesky.solve(products, columns, beta);
    predict(beta, y, weights, fitted);
    return beta[last];
  }

  private void predict(double[] beta, double[] y, double[] weights, double[] fitted) {
    for (int i = 0; i < rows.clusters(); i++) {
      double total = 0;
      double residual = 0;
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        fitted[s] =
            beta[rows.period()[s] - firstPeriod] + (rows.treated()[s] ? beta[columns - 1] : 0);
        total += weights[s];
        residual += weights[s] * (y[s] - fitted[s]);
      }
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1] && total > 0; s++) {
        fitted[s] += residual / total;
      }
    }
  }
}
