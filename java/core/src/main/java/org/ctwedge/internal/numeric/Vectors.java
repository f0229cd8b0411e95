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

  /**
   * The inner product of the first elements, in four sums so that no addition waits for the last.
   */
  public static double dot(double[] a, double[] b, int size) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = 0;
    for (; k < size - 3; k += 4) {
      first += a[k] * b[k];
      second += a[k + 1] * b[k + 1];
      third += a[k + 2] * b[k + 2];
      fourth += a[k + 3] * b[k + 3];
    }
    for (; k < size; k++) {
      first += a[k] * b[k];
    }
    return (first + second) + (third + fourth);
  }

  public static double sum(double[] x, int from, int to) {
    double sum = 0;
    for (int k = from; k < to; k++) {
      sum += x[k];
    }
    return sum;
  }

  /** The same in four sums, so that no addition waits for the last. */
  public static double interleavedSum(double[] x, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int k = from;
    for (; k < to - 3; k += 4) {
      first += x[k];
      second += x[k + 1];
      third += x[k + 2];
      fourth += x[k + 3];
    }
    return (first + second) + (third + fourth) + sum(x, k, to);
  }

  /** Adds a multiple of the first elements of x to those of a sum. */
  public static void addMultiple(double[] sum, double factor, double[] x, int size) {
    for (int k = 0; k < size; k++) {
      sum[k] += factor * x[k];
    }
  }

  /** Overwrites the first elements of out, which may be a or b, with their products. */
  public static void multiply(double[] a, double[] b, double[] out, int size) {
    for (int k = 0; k < size; k++) {
      out[k] = a[k] * b[k];
    }
  }

  /** Whether any of the first elements is not zero. */
  public static boolean any(double[] x, int size) {
    for (int k = 0; k < size; k++) {
      if (x[k] != 0) {
        return true;
      }
    }
    return false;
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
