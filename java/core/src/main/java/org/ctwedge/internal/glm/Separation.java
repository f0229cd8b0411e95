package org.ctwedge.internal.glm;

import java.util.stream.IntStream;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.Support;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The fit under independence and the canonical link, which shows the rows whose means go to 0 or 1.
 * Newton's method moves such a row's predictor by about 1 at every step, long after the deviance
 * has settled.
 *
 * @param beta finite only in meaning if no row is separated
 * @param kept the other rows
 */
record Separation(double[] beta, int[] kept) {
  private static final int MOST_STEPS = 100;
  private static final double SETTLED = 1e-8;
  private static final double MOVING = 0.02;

  /** Below this promised gain a full step is safe, and rounding could hide that it is. */
  private static final double SAFE = 1e-3;

  static Separation of(Problem problem, Model model, double @Nullable [] start) {
    Scoring scoring = new Scoring(problem.withoutPeople(), model, model.family().defaultLink());
    double[] beta = start == null ? scoring.flat() : start;
    double[] step = new double[beta.length];
    scoring.move(beta);
    double deviance = scoring.deviance();
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      Solution solution =
          new Likelihood(scoring.linearise(beta, true), Method.ML).solve(Covariance.INDEPENDENT);
      if (!Double.isFinite(solution.deviance())) {
        break;
      }
      step = solution.beta();
      double gain = Scoring.gain(solution);
      if (gain < SETTLED) {
        break;
      }
      double share = 1;
      while (!(scoring.move(Scoring.plus(beta, share, step))
              && (gain < SAFE || scoring.deviance() <= deviance))
          && share > 1e-12) {
        share /= 2;
      }
      beta = Scoring.plus(beta, share, step);
      deviance = gain < SAFE ? deviance : scoring.deviance();
    }
    double[] change = scoring.change(step);
    double[] y = problem.rows().outcomes();
    Support support = OutcomeFamily.of(model.family()).support();
    return new Separation(
        beta,
        IntStream.range(0, y.length)
            .filter(row -> !(support.extreme(y[row]) * change[row] > MOVING))
            .toArray());
  }
}
