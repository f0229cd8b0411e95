package org.ctwedge.internal.numeric;

/**
 * A Cholesky factor that passes over columns which depend on earlier ones, and says which they are.
 * EJML's factorisations either stop at such a column or reorder, and here the order has meaning.
 *
 * <p>Matrices are flat, n by n and row-major; only the lower triangle is read.
 */
public final class Cholesky {
  /** The share of its information below which a column counts as dependent on the others. */
  public static final double DEPENDENT = 1e-9;

  private Cholesky() {}

  /**
   * Factors in place. A column whose pivot is not above its floor becomes zero.
   *
   * @return the number of such columns
   */
  public static int factor(double[] a, int n, double[] floor) {
    int skipped = 0;
    for (int j = 0; j < n; j++) {
      int rowJ = j * n;
      double pivot = a[rowJ + j];
      for (int k = 0; k < j; k++) {
        pivot -= a[rowJ + k] * a[rowJ + k];
      }
      boolean kept = pivot > floor[j];
      skipped += kept ? 0 : 1;
      a[rowJ + j] = kept ? Math.sqrt(pivot) : 0;
      double inverse = kept ? 1 / a[rowJ + j] : 0;
      for (int i = j + 1; i < n; i++) {
        double sum = a[i * n + j];
        for (int k = 0; k < j; k++) {
          sum -= a[i * n + k] * a[rowJ + k];
        }
        a[i * n + j] = sum * inverse;
      }
    }
    return skipped;
  }

  /** Floors at a share of each diagonal element. */
  public static double[] floors(double[] a, int n, double share) {
    double[] floor = new double[n];
    for (int j = 0; j < n; j++) {
      floor[j] = share * a[j * n + j];
    }
    return floor;
  }

  public static boolean skipped(double[] factor, int n, int column) {
    return factor[column * n + column] == 0;
  }

  /** Overwrites x with a solution of LL'x = x, which is zero at skipped columns. */
  public static void solve(double[] factor, int n, double[] x) {
    for (int i = 0; i < n; i++) {
      double sum = x[i];
      for (int k = 0; k < i; k++) {
        sum -= factor[i * n + k] * x[k];
      }
      x[i] = skipped(factor, n, i) ? 0 : sum / factor[i * n + i];
    }
    back(factor, n, x, n);
  }

  /** The coefficients of one column on the kept columns before it, and zero from there on. */
  public static double[] regression(double[] factor, int n, int column) {
    double[] x = new double[n];
    System.arraycopy(factor, column * n, x, 0, column);
    back(factor, n, x, column);
    return x;
  }

  private static void back(double[] factor, int n, double[] x, int size) {
    for (int i = size - 1; i >= 0; i--) {
      x[i] = skipped(factor, n, i) ? 0 : x[i] / factor[i * n + i];
      for (int k = 0; k < i; k++) {
        x[k] -= factor[i * n + k] * x[i];
      }
    }
  }
}
