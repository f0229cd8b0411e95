package org.ctwedge.internal.planning;

import org.ctwedge.internal.numeric.Cholesky;

/** Arithmetic on vectors, and on square matrices held row by row. */
final class FlatMatrices {
  /** The relative rounding error of a pivot: some tens of units in the last place. */
  static final double ROUNDING = 1e-14;

  private FlatMatrices() {}

  static double[] times(double factor, double[] x) {
    double[] out = new double[x.length];
    add(out, factor, x);
    return out;
  }

  /** Ax. */
  static double[] times(double[] matrix, double[] x) {
    int p = x.length;
    double[] out = new double[p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        out[i] += matrix[i * p + j] * x[j];
      }
    }
    return out;
  }

  /** Adds a multiple of x in place. */
  static void add(double[] sum, double factor, double[] x) {
    for (int k = 0; k < x.length; k++) {
      sum[k] += factor * x[k];
    }
  }

  /** Adds a multiple of xy' in place. */
  static void addOuter(double[] sum, double factor, double[] x, double[] y) {
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < y.length; j++) {
        sum[i * y.length + j] += factor * x[i] * y[j];
      }
    }
  }

  /** The trace of AB. */
  static double trace(double[] a, double[] b, int p) {
    double sum = 0;
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        sum += a[i * p + j] * b[j * p + i];
      }
    }
    return sum;
  }

  /** A⁻¹x, from the Cholesky factor of A. */
  static double[] solve(double[] factor, double[] x) {
    double[] out = x.clone();
    Cholesky.solve(factor, x.length, out);
    return out;
  }

  /** A⁻¹, from the Cholesky factor of A. */
  static double[] inverse(double[] factor, int p) {
    double[] inverse = new double[p * p];
    for (int k = 0; k < p; k++) {
      double[] unit = new double[p];
      unit[k] = 1;
      System.arraycopy(solve(factor, unit), 0, inverse, k * p, p);
    }
    return inverse;
  }
}
