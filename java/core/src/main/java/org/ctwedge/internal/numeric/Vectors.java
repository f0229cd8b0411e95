package org.ctwedge.internal.numeric;

/** Arithmetic on plain arrays. */
public final class Vectors {
  private Vectors() {}

  /** The inner product, over the length of the first. */
  public static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  /** The lower triangle of some rows and columns of a symmetric matrix held as its lower one. */
  public static void select(double[] matrix, int width, int[] index, double[] out) {
    for (int i = 0; i < index.length; i++) {
      for (int j = 0; j <= i; j++) {
        out[i * index.length + j] = at(matrix, width, index[i], index[j]);
      }
    }
  }

  /** An element of a symmetric matrix held as its lower triangle. */
  public static double at(double[] matrix, int width, int i, int j) {
    return i >= j ? matrix[i * width + j] : matrix[j * width + i];
  }

  /** x'Ax for a symmetric matrix held as its lower triangle. */
  public static double quadratic(double[] matrix, double[] x) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      for (int j = 0; j < x.length; j++) {
        sum += x[i] * at(matrix, x.length, i, j) * x[j];
      }
    }
    return sum;
  }

  /** Adds weight · xx' to a lower triangle, over the first {@code reach} elements of x. */
  public static void addOuter(double[] matrix, int width, double weight, double[] x, int reach) {
    for (int i = 0; i < reach; i++) {
      double scaled = weight * x[i];
      if (scaled != 0) {
        int row = i * width;
        for (int j = 0; j <= i; j++) {
          matrix[row + j] += scaled * x[j];
        }
      }
    }
  }
}
