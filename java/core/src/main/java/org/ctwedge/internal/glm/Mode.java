package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.ModelMatrix;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Smoother;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;

/**
 * A point (β, b) of a mixed model, where b is the random part of each row's predictor, and Newton's
 * step from it. With w = n·v(μ) and g = n(y − μ), the step leads to the smoother's mean for Wz = wb
 * + g.
 *
 * <p>G⁻¹b is carried along as a, so G is never inverted. Every step is linear in both.
 */
final class Mode {
  /** Keeps 1/w finite. */
  private static final double LEAST_VARIANCE = 1e-14;

  private static final double LARGE = 1e100;

  final Smoother smoother;
  final ModelMatrix x;
  final double[] b;
  final double[] a;
  final double[] w;
  final double[] g;

  /** Wz, and the b to which it leads. */
  final double[] target;

  final double[] next;

  /** The derivative of log w by the predictor. */
  final double[] skew;

  double[] beta;

  private final Rows rows;
  private final boolean binary;
  private final double[] predictor;

  Mode(Problem problem, Family family, double[] beta) {
    rows = problem.rows();
    binary = family == Family.BINOMIAL;
    smoother = problem.smoother();
    x = problem.matrix();
    this.beta = beta;
    int size = rows.size();
    b = new double[size];
    a = new double[size];
    w = new double[size];
    g = new double[size];
    target = new double[size];
    next = new double[size];
    skew = new double[size];
    predictor = new double[size];
  }

  void reset(double[] start) {
    beta = start;
    Arrays.fill(b, 0);
    Arrays.fill(a, 0);
  }

  /** Sets w, g and Wz, and returns −2 log p(y | b) + b'G⁻¹b but for a constant. */
  double linearise() {
    x.times(beta, predictor);
    double[] offset = rows.offset();
    double[] y = rows.outcomes();
    double kernel = 0;
    double penalty = 0;
    double product = 1;
    for (int row = 0; row < y.length; row++) {
      double eta = predictor[row] + b[row] + (offset == null ? 0 : offset[row]);
      double n = rows.weight(row);
      double mean;
      double v;
      if (binary) {
        double odds = Math.exp(-Math.abs(eta));
        double larger = 1 / (1 + odds);
        mean = eta > 0 ? larger : odds * larger;
        v = odds * larger * larger;
        skew[row] = 1 - 2 * mean;
        kernel += n * (y[row] * eta - (eta > 0 ? eta : 0));
        // Single people share their logarithms.
        if (n == 1) {
          product *= 1 + odds;
        } else {
          kernel -= n * Math.log1p(odds);
        }
        if (product > LARGE) {
          kernel -= Math.log(product);
          product = 1;
        }
      } else {
        mean = Math.exp(eta);
        v = mean;
        skew[row] = 1;
        kernel += n * (y[row] * eta - mean);
      }
      w[row] = n * (v > LEAST_VARIANCE ? v : LEAST_VARIANCE);
      g[row] = n * (y[row] - mean);
      target[row] = w[row] * b[row] + g[row];
      penalty += a[row] * b[row];
    }
    return penalty - 2 * (kernel - Math.log(product));
  }

  /** Finds where Wz leads, and returns the farthest that this is from b. */
  double aim() {
    smoother.mean(target, next);
    double far = 0;
    for (int row = 0; row < b.length; row++) {
      double distance = Math.abs(next[row] - b[row]);
      far = distance <= far ? far : distance;
    }
    return far;
  }

  /** The fall in the penalised deviance that the step promises. */
  double gain() {
    double gain = 0;
    for (int row = 0; row < b.length; row++) {
      gain += (g[row] - a[row]) * (next[row] - b[row]);
    }
    return gain;
  }

  /** Goes a share of the way. */
  void step(double share) {
    for (int row = 0; row < b.length; row++) {
      a[row] += share * (target[row] - w[row] * next[row] - a[row]);
      b[row] += share * (next[row] - b[row]);
    }
  }
}
