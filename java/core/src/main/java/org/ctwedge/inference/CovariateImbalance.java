package org.ctwedge.inference;

import java.util.Arrays;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.rows.Rows;

/**
 * The shift in the outcome that one covariate's imbalance between the conditions would cause: the
 * shift in the covariate, given cluster and period, times its slope within cluster-periods.
 */
final class CovariateImbalance {
  private CovariateImbalance() {}

  /** NaN for a covariate that does not vary within cluster-periods. */
  static double inOutcome(FittedModel fit, Rows.Covariate covariate, TwoWayRegression design) {
    Rows rows = fit.rows();
    int p = Math.max(1, covariate.levels().size());
    double[][] means = new double[rows.spells()][p];
    double[] products = new double[p * p];
    double[] slopes = new double[p];
    double[] floors = new double[p];
    double[] x = new double[p];
    for (int s = 0; s < rows.spells(); s++) {
      int from = rows.spellRow()[s];
      int to = rows.spellRow()[s + 1];
      double total = 0;
      for (int row = from; row < to; row++) {
        double weight = Standardisation.denominator(fit, row);
        columns(covariate, row, x);
        total += weight;
        for (int a = 0; a < p; a++) {
          means[s][a] += weight / total * (x[a] - means[s][a]);
        }
      }
      for (int row = from; row < to; row++) {
        double weight = Standardisation.denominator(fit, row);
        columns(covariate, row, x);
        for (int a = 0; a < p; a++) {
          double deviation = x[a] - means[s][a];
          slopes[a] += deviation * rows.weight(row) * rows.outcomes()[row];
          floors[a] += Cholesky.DEPENDENT * weight * deviation * deviation;
          for (int b = 0; b < p; b++) {
            products[a * p + b] += weight * deviation * (x[b] - means[s][b]);
          }
        }
      }
    }
    if (Arrays.stream(floors).sum() == 0) {
      return Double.NaN;
    }
    Cholesky.factor(products, p, floors);
    Cholesky.solve(products, p, slopes);
    double[] predicted = new double[rows.spells()];
    for (int s = 0; s < predicted.length; s++) {
      for (int a = 0; a < p; a++) {
        predicted[s] += means[s][a] * slopes[a];
      }
    }
    return design.shiftIn(predicted);
  }

  private static void columns(Rows.Covariate covariate, int row, double[] x) {
    if (covariate.levels().isEmpty()) {
      x[0] = covariate.values()[row];
    } else {
      Arrays.fill(x, 0);
      x[(int) covariate.values()[row]] = 1;
    }
  }
}
