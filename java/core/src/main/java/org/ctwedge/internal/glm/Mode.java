package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.RowExpansion;
import org.ctwedge.internal.likelihood.ModelMatrix;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Smoother;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;

/**
 * A point (β, b) of a mixed model, where b is the random part of each row's predictor, and Newton's
 * step from it. With w = n·v(μ) and g = n(y − μ), the step leads to the smoother's mean for Wz = wb
 * + g.
 *
 * <p>G⁻¹b is carried along as a, so G is never inverted. Every step is linear in both.
 */
final class Mode {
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
  private final OutcomeFamily family;
  private final LinkFunction link;
  private final RowExpansion expansion;

  Mode(Problem problem, Model model, double[] beta) {
    rows = problem.rows();
    family = OutcomeFamily.of(model.family());
    link = LinkFunction.of(model.link());
    expansion = new RowExpansion(rows.outcomes(), rows.count());
    smoother = problem.smoother();
    x = problem.matrix();
    this.beta = beta;
    int size = rows.size();
    b = new double[size];
    a = new double[size];
    w = expansion.weight;
    g = expansion.score;
    target = new double[size];
    next = new double[size];
    skew = expansion.skew;
  }

  void reset(double[] start) {
    beta = start;
    Arrays.fill(b, 0);
    Arrays.fill(a, 0);
  }

  /** Sets w, g and Wz, and returns −2 log p(y | b) + b'G⁻¹b but for a constant. */
  double linearise() {
    double[] predictor = x.times(beta, expansion.predictor);
    double[] offset = rows.offset();
    for (int row = 0; row < b.length; row++) {
      predictor[row] = predictor[row] + b[row] + (offset == null ? 0 : offset[row]);
    }
    double kernel = family.expand(link, expansion);
    double penalty = 0;
    for (int row = 0; row < b.length; row++) {
      target[row] = w[row] * b[row] + g[row];
      penalty += a[row] * b[row];
    }
    return penalty - 2 * kernel;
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
