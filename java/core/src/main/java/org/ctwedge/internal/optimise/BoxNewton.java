package org.ctwedge.internal.optimise;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;

/**
 * Finds a local minimum of a smooth function of a few variables within a box, by Newton steps in a
 * trust region, with derivatives from differences. It lands exactly on the box's faces. A variable
 * whose bounds are equal is held fixed.
 */
public final class BoxNewton {
  /** Suits coordinates in which the function bends on a scale of about 1. */
  private static final double H = 1e-3;

  private static final int MOST_ITERATIONS = 200;
  private static final double GAIN = 1e-8;

  /** Newton steps square the error, so a short one that gains this little needs no check. */
  private static final double LAST_GAIN = 1e-5;

  private static final double RELATIVE_NOISE = 1e-14;
  private static final double WIDEST = 4;

  /** Where a search ended. */
  public record Point(double[] x, double value, boolean converged) {}

  private final ToDoubleFunction<double[]> function;
  private final double[] lower;
  private final double[] upper;
  private final int[] free;

  public BoxNewton(ToDoubleFunction<double[]> function, double[] lower, double[] upper) {
    this.function = function;
    this.lower = lower;
    this.upper = upper;
    int[] indices = new int[lower.length];
    int count = 0;
    for (int i = 0; i < lower.length; i++) {
      if (upper[i] - lower[i] > 4 * H) {
        indices[count++] = i;
      }
    }
    free = Arrays.copyOf(indices, count);
  }

  public Point minimise(double[] start) {
    return approach(start, 0, Double.POSITIVE_INFINITY);
  }

  /**
   * Stops early, and trusts the quadratic model, once a step is no longer than {@code enough}, or
   * the minimum is clearly above {@code ceiling}. A step onto a lower bound is still checked.
   */
  public Point approach(double[] start, double enough, double ceiling) {
    double[] x = start.clone();
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(lower[i], Math.min(upper[i], x[i]));
    }
    double value = function.applyAsDouble(x);
    double radius = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && Double.isFinite(value); iteration++) {
      Quadratic model = differentiate(x, value);
      if (!model.finite()) {
        break;
      }
      double tolerance = GAIN + RELATIVE_NOISE * Math.abs(value);
      while (true) {
        double[] step = bestStep(model, x, radius);
        double gain = -model.at(step);
        double length = 0;
        double[] next = x.clone();
        boolean lands = false;
        for (int k = 0; k < free.length; k++) {
          int i = free[k];
          length = Math.max(length, Math.abs(step[k]));
          next[i] =
              step[k] <= lower[i] - x[i]
                  ? lower[i]
                  : step[k] >= upper[i] - x[i] ? upper[i] : x[i] + step[k];
        }
        for (int i : free) {
          lands |= next[i] != x[i] && next[i] == lower[i];
        }
        boolean rough = !lands && (length <= enough || value - 2 * gain > ceiling);
        if (length < radius && (rough || (gain < LAST_GAIN + tolerance && length < H))) {
          return new Point(next, value - gain, true);
        }
        double found = function.applyAsDouble(next);
        if (gain < tolerance) {
          return found <= value ? new Point(next, found, true) : new Point(x, value, true);
        }
        double realised = (value - found) / gain;
        radius =
            realised < 0.25
                ? length / 4
                : realised > 0.75 ? Math.min(WIDEST, Math.max(radius, 2 * length)) : radius;
        if (found < value) {
          x = next;
          value = found;
          break;
        }
      }
    }
    return new Point(x, value, false);
  }

  private double[] bestStep(Quadratic model, double[] x, double radius) {
    double[] least = new double[free.length];
    double[] most = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      least[k] = Math.max(-radius, lower[free[k]] - x[free[k]]);
      most[k] = Math.min(radius, upper[free[k]] - x[free[k]]);
    }
    return model.minimiser(least, most);
  }

  /** Differences of second order, one-sided at the faces. */
  private Quadratic differentiate(double[] x, double value) {
    int d = free.length;
    double[] gradient = new double[d];
    double[] hessian = new double[d * d];
    double[] h = new double[d];
    double[] ahead = new double[d];
    double[] probe = x.clone();
    for (int k = 0; k < d; k++) {
      int i = free[k];
      h[k] = x[i] + 2 * H > upper[i] ? -H : H;
      boolean central = x[i] - h[k] >= lower[i] && x[i] - h[k] <= upper[i];
      probe[i] = x[i] + (central ? -h[k] : 2 * h[k]);
      double other = function.applyAsDouble(probe);
      probe[i] = x[i] + h[k];
      ahead[k] = function.applyAsDouble(probe);
      double curvature =
          (central ? ahead[k] - 2 * value + other : other - 2 * ahead[k] + value) / (H * H);
      hessian[k * d + k] = curvature;
      gradient[k] = (ahead[k] - value) / h[k] - curvature * h[k] / 2;
      for (int m = 0; m < k; m++) {
        probe[free[m]] += h[m];
        hessian[k * d + m] =
            (function.applyAsDouble(probe) - ahead[k] - ahead[m] + value) / (h[k] * h[m]);
        hessian[m * d + k] = hessian[k * d + m];
        probe[free[m]] = x[free[m]];
      }
      probe[i] = x[i];
    }
    return new Quadratic(gradient, hessian);
  }
}
