package org.ctwedge.internal.optimise;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;

/** g's + s'Hs/2 in a handful of variables. H need not be positive definite. */
record QuadraticModel(double[] gradient, double[] hessian) {
  boolean finite() {
    double[] ones = new double[gradient.length];
    Arrays.fill(ones, 1);
    return Double.isFinite(at(ones));
  }

  double at(double[] step) {
    int d = gradient.length;
    double sum = 0;
    for (int i = 0; i < d; i++) {
      double slope = gradient[i];
      for (int j = 0; j < d; j++) {
        slope += hessian[i * d + j] * step[j] / 2;
      }
      sum += slope * step[i];
    }
    return sum;
  }

  /** The exact minimiser within a box around 0, found by trying each of its 3^d faces. */
  double[] minimiser(double[] least, double[] most) {
    int d = gradient.length;
    double[] best = new double[d];
    double[] step = new double[d];
    double[] block = new double[d * d];
    double[] right = new double[d];
    double[] floors = new double[d];
    int[] inside = new int[d];
    int faces = 1;
    for (int i = 0; i < d; i++) {
      faces *= 3;
    }
    double lowest = 0;
    for (int face = 0; face < faces; face++) {
      int size = 0;
      int digits = face;
      for (int i = 0; i < d; i++, digits /= 3) {
        step[i] = digits % 3 == 0 ? 0 : digits % 3 == 1 ? least[i] : most[i];
        if (digits % 3 == 0) {
          inside[size++] = i;
        }
      }
      restrict(inside, size, step, block, right);
      boolean feasible = Cholesky.factor(block, size, floors) == 0;
      Cholesky.solve(block, size, right);
      for (int k = 0; k < size; k++) {
        step[inside[k]] = right[k];
        feasible &= right[k] >= least[inside[k]] && right[k] <= most[inside[k]];
      }
      if (feasible && face == 0) {
        return step;
      }
      if (feasible && at(step) < lowest) {
        lowest = at(step);
        System.arraycopy(step, 0, best, 0, d);
      }
    }
    return best;
  }

  /** The equations for a stationary point in the inside variables, given the others. */
  private void restrict(int[] inside, int size, double[] step, double[] block, double[] right) {
    int d = gradient.length;
    for (int k = 0; k < size; k++) {
      right[k] = -gradient[inside[k]];
      for (int j = 0; j < d; j++) {
        right[k] -= hessian[inside[k] * d + j] * step[j];
      }
      for (int m = 0; m <= k; m++) {
        block[k * size + m] = hessian[inside[k] * d + inside[m]];
      }
    }
  }
}
