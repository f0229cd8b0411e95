package org.ctwedge.internal.glm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.jspecify.annotations.Nullable;

/**
 * The fit under independence, which shows the rows whose means go to 0 or 1. Newton's method keeps
 * moving such a row's predictor, long after the deviance has settled.
 *
 * @param parameters β and the family's own, which mean nothing if a row is separated
 * @param family with its own parameters at their estimates
 * @param kept the rows that are not separated
 * @param unbounded whether one of the family's own parameters keeps moving too
 */
record Separation(double[] parameters, OutcomeFamily family, int[] kept, boolean unbounded) {
  private static final int MOST_STEPS = 100;
  private static final double SETTLED = 1e-8;

  /**
   * The logit moves by 1 at every step, and the cloglog towards a risk of 1 by as little as 0.04.
   */
  private static final double MOVING = 0.02;

  /** Below this promised gain a full step is safe, and rounding could hide that it is. */
  private static final double SAFE = 1e-3;

  /** A step that changes no predictor by more leaves an error of about its square. */
  private static final double LAST_STEP = 1e-4;

  static Separation of(
      LeastSquaresProblem problem,
      OutcomeFamily family,
      LinkFunction link,
      double @Nullable [] start) {
    RowLikelihood rows = new RowLikelihood(problem.withoutPeople(), family, link);
    rows.parameters =
        start == null || start.length != rows.parameters.length ? rows.parameters : start;
    double[] y = problem.rows().outcomes();
    double[] change = new double[y.length];
    double[] step = new double[rows.parameters.length];
    double deviance = rows.predict().expand();
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      JointInformation information = new JointInformation(rows, Covariance.INDEPENDENT, null);
      if (!information.finite()) {
        break;
      }
      double[] own = new double[rows.expansion.byParameter.parameters()];
      rows.expansion.byParameter.addScore(0, 0, 0, y.length, own);
      double[] gradient = rows.gradient(rows.expansion.score, own);
      step = information.bounded(information.solve(gradient), gradient);
      double gain = Vectors.dot(step, gradient);
      if (rows.length(step, change) < LAST_STEP) {
        rows.parameters = rows.after(step, 1);
        break;
      }
      if (gain < SETTLED) {
        break;
      }
      deviance = advance(rows, step, gain < SAFE ? Double.MAX_VALUE : deviance);
    }
    return new Separation(
        rows.parameters,
        rows.family(),
        IntStream.range(0, y.length)
            .filter(row -> !(family.extreme(y[row]) * change[row] > MOVING))
            .toArray(),
        Arrays.stream(rows.ofFamily(step)).anyMatch(part -> part > 10 * MOVING));
  }

  /** Takes a step, halved until the deviance is no more than a limit, and returns that deviance. */
  private static double advance(RowLikelihood rows, double[] step, double limit) {
    double[] from = rows.parameters;
    for (double share = 1; ; share /= 2) {
      rows.parameters = from;
      rows.parameters = rows.after(step, share);
      double deviance = rows.predict().expand();
      if (deviance <= limit || share < 1e-12) {
        return deviance;
      }
    }
  }
}
