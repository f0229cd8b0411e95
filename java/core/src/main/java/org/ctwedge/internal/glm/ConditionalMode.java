package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.numeric.Vectors;

/**
 * The random part b of the predictors, and Newton's step from it towards its mode. With the total
 * scores g and weights w of each unit's rows, the step leads to the smoother's mean for Wz = wb +
 * g. Every array has a value for each of the {@link RandomEffectUnits}.
 *
 * <p>G⁻¹b is carried along as a, so G is never inverted. Every step is linear in both.
 */
final class ConditionalMode {
  final RowLikelihood rows;
  final RandomEffectUnits units;
  final RandomEffectSmoother smoother;
  final double[] b;
  final double[] w;

  /** The b to which Wz leads. */
  final double[] next;

  private final double[] target;
  private final double[] a;
  private final double[] g;

  /** A point to which a step can be taken back. */
  record Position(double[] parameters, double[] b, double[] a) {}

  ConditionalMode(RowLikelihood rows) {
    this.rows = rows;
    units = new RandomEffectUnits(rows.problem);
    smoother = units.smoother;
    w = new double[units.count];
    g = new double[units.count];
    b = new double[units.count];
    a = new double[units.count];
    target = new double[units.count];
    next = new double[units.count];
  }

  void reset(double[] parameters) {
    rows.parameters = parameters;
    Arrays.fill(b, 0);
    Arrays.fill(a, 0);
  }

  /** Sets w, g and Wz, and returns −2 log p(y | b) + b'G⁻¹b but for a constant. */
  double linearise() {
    units.add(b, rows.predict().expansion.predictor);
    double deviance = rows.expand();
    return deviance + retarget();
  }

  /** The same with the expected weights. Returns whether every mean is within range. */
  boolean lineariseExpected() {
    units.add(b, rows.predict().expansion.predictor);
    boolean valid = rows.expect();
    retarget();
    return valid;
  }

  /** Returns b'G⁻¹b. */
  private double retarget() {
    units.sum(rows.expansion.weight, w);
    units.sum(rows.expansion.score, g);
    double penalty = 0;
    for (int unit = 0; unit < b.length; unit++) {
      target[unit] = w[unit] * b[unit] + g[unit];
      penalty += a[unit] * b[unit];
    }
    return penalty;
  }

  /** Each row's part of Wz, under a weight for each row. */
  double[] targets(double[] weight) {
    double[] byRow = new double[weight.length];
    units.add(b, byRow);
    double[] score = rows.expansion.score;
    for (int row = 0; row < byRow.length; row++) {
      byRow[row] = weight[row] * byRow[row] + score[row];
    }
    return byRow;
  }

  /** Finds where Wz leads, and returns the farthest that this is from b. */
  double aim() {
    smoother.mean(target, next);
    double far = 0;
    for (int unit = 0; unit < b.length; unit++) {
      double distance = Math.abs(next[unit] - b[unit]);
      far = distance <= far ? far : distance;
    }
    return far;
  }

  /** The fall in the penalised deviance that the step promises. */
  double gain() {
    double gain = 0;
    for (int unit = 0; unit < b.length; unit++) {
      gain += (g[unit] - a[unit]) * (next[unit] - b[unit]);
    }
    return gain;
  }

  /** Goes a share of the way. */
  void step(double share) {
    for (int unit = 0; unit < b.length; unit++) {
      a[unit] += share * (target[unit] - w[unit] * next[unit] - a[unit]);
      b[unit] += share * (next[unit] - b[unit]);
    }
  }

  /** Moves β and α, and b to where the linearisation puts its new mode. Work is by row. */
  void move(double[] step, double[] work) {
    rows.parameters = rows.after(step, 1);
    rows.scoreFall(step, work);
    Vectors.addMultiple(target, -1, units.sum(work, next), target.length);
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
    for (int unit = 0; unit < b.length; unit++) {
      b[unit] = (b[unit] + to.b[unit]) / 2;
      a[unit] = (a[unit] + to.a[unit]) / 2;
    }
  }
}
