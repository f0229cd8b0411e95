package org.ctwedge.search.internal.surrogate;

import java.util.Arrays;

/**
 * Rank-one changes vv'/d to a symmetric matrix, held apart from it until they are accepted, so that
 * a move that is refused costs no write. Vectors count only between two indices.
 */
final class RankOneUpdates {
  private final int size;
  private double[][] vectors = new double[0][];
  private double[] divisors = new double[0];
  private int count;

  RankOneUpdates(int size) {
    this.size = size;
  }

  int count() {
    return count;
  }

  double[] vector(int k) {
    return vectors[k];
  }

  double divisor(int k) {
    return divisors[k];
  }

  void clear() {
    count = 0;
  }

  /** Space for the next vector, zero between the indices. */
  double[] next(int from, int to) {
    if (count == vectors.length) {
      vectors = Arrays.copyOf(vectors, 2 * count + 4);
      divisors = Arrays.copyOf(divisors, vectors.length);
      for (int k = count; k < vectors.length; k++) {
        vectors[k] = new double[size];
      }
    }
    Arrays.fill(vectors[count], from, to, 0);
    return vectors[count];
  }

  /** Keeps the vector that {@link #next} gave. */
  void push(double divisor) {
    divisors[count++] = divisor;
  }

  /** Adds to {@code out} the product of x and the matrix, as changed by updates from the first. */
  void times(double[][] matrix, int first, double[] x, double[] out, int from, int to) {
    for (int a = from; a < to; a++) {
      if (x[a] != 0) {
        add(out, x[a], matrix[a], from, to);
      }
    }
    for (int k = first; k < count; k++) {
      add(out, dot(vectors[k], x, from, to) / divisors[k], vectors[k], from, to);
    }
  }

  /** Adds to {@code out} one row of the matrix, as changed by updates from the first. */
  void row(double[][] matrix, int first, int row, double[] out, int from, int to) {
    add(out, 1, matrix[row], from, to);
    for (int k = first; k < count; k++) {
      add(out, vectors[k][row] / divisors[k], vectors[k], from, to);
    }
  }

  /** Writes updates {@code first} up to {@code end} into the matrix. */
  void apply(double[][] matrix, int first, int end, int from, int to) {
    for (int k = first; k < end; k++) {
      double[] v = vectors[k];
      double inverse = 1 / divisors[k];
      for (int a = from; a < to; a++) {
        if (v[a] != 0) {
          add(matrix[a], v[a] * inverse, v, from, to);
        }
      }
    }
  }

  static void add(double[] out, double multiple, double[] x, int from, int to) {
    for (int a = from; a < to; a++) {
      out[a] += multiple * x[a];
    }
  }

  static double dot(double[] x, double[] y, int from, int to) {
    double sum = 0;
    for (int a = from; a < to; a++) {
      sum += x[a] * y[a];
    }
    return sum;
  }
}
