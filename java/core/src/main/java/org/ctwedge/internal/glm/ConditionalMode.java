package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;

/**
 * The random part b of each row's predictor, and Newton's step from it towards its mode. With the
 * rows' scores g and weights w, the step leads to the smoother's mean for Wz = wb + g.
 *
 * <p>G⁻¹b is carried along as a, so G is never inverted. Every step is linear in both.
 */
final class ConditionalMode {
  final RowLikelihood rows;
  final RandomEffectSmoother smoother;
  final double[] b;
  final double[] w;

  /** Wz, and the b to which it leads. */
  final double[] target;

  final double[] next;

  private final double[] a;
  private final double[] g;

  /** A point to which a step can be taken back. */
  record Position(double[] parameters, double[] b, double[] a) {}

  ConditionalMode(RowLikelihood rows) {
    this.rows = rows;
    smoother = rows.problem.smoother();
    w = rows.expansion.weight;
    g = rows.expansion.score;
    b = new double[w.length];
    a = new double[w.length];
    target = new double[w.length];
    next = new double[w.length];
  }

  void reset(double[] parameters) {
    rows.parameters = parameters;
    Arrays.fill(b, 0);
    Arrays.fill(a, 0);
  }

  /** Sets w, g and Wz, and returns −2 log p(y | b) + b'G⁻¹b but for a constant. */
  double linearise() {
    double deviance = rows.expand(b);
    return deviance + retarget();
  }

  /** Sets Wz from the rows' present weights, and returns b'G⁻¹b. */
  double retarget() {
    double penalty = 0;
    for (int row = 0; row < b.length; row++) {
      target[row] = w[row] * b[row] + g[row];
      penalty += a[row] * b[row];
    }
    return penalty;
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

  /** Moves β and α, and b to where the linearisation puts its new mode. */
  void move(double[] step, double[] work) {
    rows.parameters = rows.after(step, 1);
    rows.scoreFall(step, work);
    for (int row = 0; row < work.length; row++) {
      target[row] -= work[row];
    }
    smoother.mean(target, next);
    step(1);
  }

  Position position() {
    return new Position(rows.parameters, b.clone(), a.clone());
  }

  /** Goes half of the way back. */
  void retreat(Position to) {
    double[] from = rows.parameters;
    rows.parameters = new double[from.length];
    Arrays.setAll(rows.parameters, k -> (from[k] + to.parameters[k]) / 2);
    for (int row = 0; row < b.length; row++) {
      b[row] = (b[row] + to.b[row]) / 2;
      a[row] = (a[row] + to.a[row]) / 2;
    }
  }
}
