package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;

/**
 * Carries contrasts of a fit's coefficients to a refit on fewer rows, which may have lost some
 * columns. A contrast is still estimable if it is at right angles to every combination of the fit's
 * columns that is zero on those rows.
 */
final class RefitColumns {
  private static final double SINGULAR = 1e-10;
  private static final double INVOLVED = 1e-6;

  private final FittedModel refit;

  /** For each of the refit's coefficients, its place among the fit's, or −1. */
  private final int[] place;

  private final List<double[]> nullVectors = new ArrayList<>();

  RefitColumns(FittedModel fit, FittedModel refit) {
    this.refit = refit;
    int[] all = fit.problem().fixed();
    int[] kept = refit.problem().fixed();
    int[] byColumn = new int[fit.problem().layout().width()];
    Arrays.fill(byColumn, -1);
    for (int k = 0; k < all.length; k++) {
      byColumn[all[k]] = k;
    }
    place = Arrays.stream(kept).map(column -> byColumn[column]).toArray();
    if (!Arrays.equals(all, kept)) {
      findNullVectors(fit, all.length);
    }
  }

  private void findNullVectors(FittedModel fit, int size) {
    double[] products = new double[size * size];
    fit.problem()
        .matrix(refit.problem().rows())
        .forEachRow((row, x) -> Vectors.addOuter(products, size, 1, x, size));
    Cholesky.factor(products, size, Cholesky.floors(products, size, SINGULAR));
    for (int k = 0; k < size; k++) {
      if (Cholesky.skipped(products, size, k)) {
        double[] vector = Cholesky.regression(products, size, k);
        vector[k] = -1;
        nullVectors.add(vector);
      }
    }
  }

  /** NaN where the refit has no estimate. */
  double[] estimates(double[][] contrasts) {
    return Arrays.stream(contrasts).mapToDouble(this::estimate).toArray();
  }

  double estimate(double[] contrast) {
    double limit = INVOLVED * Math.sqrt(Vectors.dot(contrast, contrast));
    if (nullVectors.stream().anyMatch(vector -> Math.abs(Vectors.dot(vector, contrast)) > limit)) {
      return Double.NaN;
    }
    return refit.optimum().solution().estimate(carried(contrast));
  }

  /** The reciprocal of an estimable contrast's model-based variance, over σ². */
  double information(double[] contrast) {
    return 1 / refit.working().unscaledVariance(carried(contrast));
  }

  private double[] carried(double[] contrast) {
    return Arrays.stream(place).mapToDouble(k -> k < 0 ? 0 : contrast[k]).toArray();
  }
}
