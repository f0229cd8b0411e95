package org.ctwedge.internal.glm;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.numeric.Vectors;

/**
 * B is not quite the curvature of the Laplace likelihood in β and α. This corrects it by the scores
 * seen so far, as BFGS does.
 */
final class SecantCorrection {
  private static final int MOST = 12;

  private final List<double[]> steps = new ArrayList<>();
  private final List<double[]> falls = new ArrayList<>();
  private double[] beta = new double[0];
  private double[] score = new double[0];
  private int calls;

  /** Whether it is time to start again from a fresh B. */
  boolean many(boolean exact) {
    return calls >= (exact ? 5 * MOST : MOST);
  }

  /** The step from a point with this score, which is exact if the mode was. */
  double[] direction(JointInformation metric, double[] at, double[] there, boolean exact) {
    if (calls++ > 0) {
      double[] step = FisherScoring.plus(at, -1, beta);
      double[] fall = FisherScoring.plus(score, -1, there);
      // A pair that shows little curvature is mostly the error of an unsettled mode.
      double ratio = Vectors.dot(step, fall) / Vectors.dot(fall, metric.solve(fall));
      if (exact ? ratio > 0 && ratio < 1e6 : ratio > 0.1 && ratio < 10) {
        steps.add(step);
        falls.add(fall);
      }
    }
    beta = at;
    score = there;
    double[] shares = new double[steps.size()];
    double[] rest = there;
    for (int k = shares.length - 1; k >= 0; k--) {
      shares[k] = Vectors.dot(steps.get(k), rest) / Vectors.dot(steps.get(k), falls.get(k));
      rest = FisherScoring.plus(rest, -shares[k], falls.get(k));
    }
    double[] direction = metric.solve(rest);
    for (int k = 0; k < shares.length; k++) {
      double back = Vectors.dot(falls.get(k), direction) / Vectors.dot(steps.get(k), falls.get(k));
      direction = FisherScoring.plus(direction, shares[k] - back, steps.get(k));
    }
    return direction;
  }
}
