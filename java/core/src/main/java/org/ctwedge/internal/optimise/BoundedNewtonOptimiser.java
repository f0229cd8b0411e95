package org.ctwedge.internal.optimise;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.ctwedge.internal.numeric.Vectors;

/**
 * Finds a local minimum of a smooth function of a few variables within a box, by Newton steps in a
 * trust region, with derivatives from differences. It lands exactly on the box's faces. A variable
 * whose bounds are equal is held fixed.
 */
public final class BoundedNewtonOptimiser {
  /** Suits coordinates in which the function bends on a scale of about 1. */
  private static final double H = 1e-3;

  private static final int MOST_ITERATIONS = 200;
  private static final double GAIN = 1e-8;

  /** Newton steps square the error, so a short one that gains this little needs no check. */
  private static final double LAST_GAIN = 1e-5;

  private static final double RELATIVE_NOISE = 1e-14;
  private static final double WIDEST = 4;

  /** A gain so small that it may be half wrong, for a scan. */
  private static final double TRIFLE = 0.1;

  /** Where a search ended. */
  public record Point(double[] x, double value, boolean converged) {}

  private final ToDoubleFunction<double[]> function;
  private final double[] lower;
  private final double[] upper;
  private final int[] free;
  private double[] curvature = new double[0];

  public BoundedNewtonOptimiser(
      ToDoubleFunction<double[]> function, double[] lower, double[] upper) {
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

  /** The Hessian over the free variables where it was last found; empty if it never was. */
  double[] curvature() {
    return curvature;
  }

  /**
   * Like {@link #approach}, with the curvature of a neighbouring problem in place of second
   * differences. If the step that this suggests matters, its outcome checks and corrects that
   * curvature.
   */
  Point estimate(double[] start, double[] borrowed, double enough, double ceiling) {
    int d = free.length;
    if (borrowed.length != d * d) {
      return approach(start, enough, ceiling);
    }
    double[] x = moved(start, new double[d], 0);
    double value = function.applyAsDouble(x);
    double[] gradient = new double[d];
    for (int k = 0; k < d; k++) {
      double[] probe = x.clone();
      double h = x[free[k]] + H > upper[free[k]] ? -H : H;
      probe[free[k]] += h;
      gradient[k] = (function.applyAsDouble(probe) - value) / h - borrowed[k * d + k] * h / 2;
    }
    QuadraticModel model = new QuadraticModel(gradient, borrowed);
    double[] step = model.finite() ? bestStep(model, x, 1) : new double[0];
    double slope = Vectors.dot(step, gradient);
    double bend = step.length == 0 ? 0 : 2 * (model.at(step) - slope);
    // Only a step that no bound has cut short is the minimum of its line.
    if (!(bend > 0 && Math.abs(slope + bend) < 1e-6 * bend)) {
      return approach(x, enough, ceiling);
    }
    double gain = bend / 2;
    curvature = borrowed;
    if (Arrays.stream(step).allMatch(part -> Math.abs(part) <= enough)
        && (gain < TRIFLE || value - 4 * gain > ceiling)) {
      return new Point(moved(x, step, 1), value - gain, true);
    }
    double found = function.applyAsDouble(moved(x, step, 1));
    double share = -slope / (2 * (found - value - slope));
    double least = value + slope * share / 2;
    double[] there = moved(x, step, share);
    boolean close =
        Arrays.stream(step).allMatch(part -> Math.abs(part * (share - 1)) <= enough / 2);
    if (share > 0.5
        && share < 2
        && ((close && (d == 1 || gain < 10 * TRIFLE)) || least - gain > ceiling)) {
      curvature = Arrays.stream(borrowed).map(entry -> entry / share).toArray();
      return new Point(there, least, true);
    }
    return approach(found < value ? moved(x, step, 1) : x, enough, ceiling);
  }

  /** A share of a step in the free variables, within the box. */
  private double[] moved(double[] from, double[] step, double share) {
    double[] x = from.clone();
    for (int k = 0; k < step.length; k++) {
      x[free[k]] += share * step[k];
    }
    for (int i = 0; i < x.length; i++) {
      x[i] = Math.max(lower[i], Math.min(upper[i], x[i]));
    }
    return x;
  }

  /**
   * Stops early, and trusts the quadratic model, once a step is no longer than {@code enough}, or
   * the minimum is clearly above {@code ceiling}. A step onto a lower bound is still checked.
   */
  public Point approach(double[] start, double enough, double ceiling) {
    double[] x = moved(start, new double[0], 0);
    double value = function.applyAsDouble(x);
    double radius = 1;
    for (int iteration = 0; iteration < MOST_ITERATIONS && Double.isFinite(value); iteration++) {
      QuadraticModel model = differentiate(x, value);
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

  private double[] bestStep(QuadraticModel model, double[] x, double radius) {
    double[] least = new double[free.length];
    double[] most = new double[free.length];
    for (int k = 0; k < free.length; k++) {
      least[k] = Math.max(-radius, lower[free[k]] - x[free[k]]);
      most[k] = Math.min(radius, upper[free[k]] - x[free[k]]);
    }
    return model.minimiser(least, most);
  }

  /** Differences of second order, one-sided at the faces. */
  private QuadraticModel differentiate(double[] x, double value) {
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
      double second =
          (central ? ahead[k] - 2 * value + other : other - 2 * ahead[k] + value) / (H * H);
      hessian[k * d + k] = second;
      gradient[k] = (ahead[k] - value) / h[k] - second * h[k] / 2;
      for (int m = 0; m < k; m++) {
        probe[free[m]] += h[m];
        hessian[k * d + m] =
            (function.applyAsDouble(probe) - ahead[k] - ahead[m] + value) / (h[k] * h[m]);
        hessian[m * d + k] = hessian[k * d + m];
        probe[free[m]] = x[free[m]];
      }
      probe[i] = x[i];
    }
    curvature = hessian;
    return new QuadraticModel(gradient, hessian);
  }
}
