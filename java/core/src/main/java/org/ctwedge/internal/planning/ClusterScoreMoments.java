package org.ctwedge.internal.planning;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Vectors;

/**
 * What one cluster adds to the estimating equations. Its sᵢ = Xᵢ'Vᵢ⁻¹yᵢ has the mean mᵢ and the
 * variance Mᵢ, and every estimate and sandwich is a function of these. Matrices are flat and whole.
 *
 * @param information Bᵢ = Xᵢ'Vᵢ⁻¹Xᵢ
 * @param variance Mᵢ = Xᵢ'Vᵢ⁻¹ΣᵢVᵢ⁻¹Xᵢ
 */
record ClusterScoreMoments(int copies, double[] information, double[] mean, double[] variance) {
  /** If Σ is known to be a multiple of V, give that multiple, and otherwise NaN. */
  static ClusterScoreMoments of(
      LinearisedCluster one, WorkingCovarianceInverse inverse, double known) {
    double[][] x = one.x();
    int p = x.length;
    double[][] solved = new double[p][];
    double[] mean = new double[p];
    for (int k = 0; k < p; k++) {
      solved[k] = inverse.solve(x[k]);
      mean[k] = Vectors.dot(solved[k], one.response());
    }
    double[] information = cross(x, solved);
    double[] variance =
        Double.isNaN(known)
            ? cross(Arrays.stream(solved).map(one.truth()::times).toArray(double[][]::new), solved)
            : FlatMatrices.times(known, information);
    return new ClusterScoreMoments(one.cluster().copies(), information, mean, variance);
  }

  /** The mean of the cluster's score, mᵢ − Bᵢβ. */
  double[] misfit(double[] beta) {
    double[] misfit = mean.clone();
    FlatMatrices.add(misfit, -1, FlatMatrices.times(information, beta));
    return misfit;
  }

  /** A'B, for a product that is symmetric. Indicators are 0 outside a short stretch of rows. */
  static double[] cross(double[][] a, double[][] b) {
    int p = a.length;
    double[] product = new double[p * p];
    for (int i = 0; i < p; i++) {
      double[] left = a[i];
      int from = 0;
      int to = left.length;
      while (from < to && left[from] == 0) {
        from++;
      }
      while (from < to && left[to - 1] == 0) {
        to--;
      }
      for (int j = 0; j <= i; j++) {
        double[] right = b[j];
        double sum = 0;
        for (int row = from; row < to; row++) {
          sum += left[row] * right[row];
        }
        product[i * p + j] = sum;
        product[j * p + i] = sum;
      }
    }
    return product;
  }
}
