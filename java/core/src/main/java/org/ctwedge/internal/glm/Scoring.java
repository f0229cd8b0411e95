package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.Support;
import org.ctwedge.internal.likelihood.ModelMatrix;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Response;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;

/**
 * One family's mean as a function of β, and its linear approximation, for rows without random
 * effects.
 */
final class Scoring {
  private final Problem problem;
  private final Rows rows;
  private final OutcomeFamily family;
  private final LinkFunction link;
  private final boolean scaled;
  private final ModelMatrix x;
  private final double[] mean;

  Scoring(Problem problem, Model model, Link link) {
    this.problem = problem;
    this.link = LinkFunction.of(link);
    rows = problem.rows();
    family = OutcomeFamily.of(model.family());
    scaled = model.approach() == Approach.GEE;
    x = problem.matrix();
    mean = new double[rows.size()];
  }

  /** The overall mean for everyone, which is within range. */
  double[] flat() {
    double[] offset = rows.offset();
    double events = 0;
    double exposure = 0;
    double highest = offset == null ? 0 : Arrays.stream(offset).max().orElse(0);
    for (int row = 0; row < mean.length; row++) {
      events += rows.weight(row) * rows.outcomes()[row];
      exposure +=
          rows.weight(row)
              * (offset != null && family.support() == Support.COUNT
                  ? Math.exp(offset[row] - highest)
                  : 1);
    }
    double[] beta = new double[problem.fixed().length];
    beta[0] = link.predictor(events / exposure) - highest;
    return beta;
  }

  /** Moves to β, and returns whether every mean is within the family's range. */
  boolean move(double[] beta) {
    x.times(beta, mean);
    double[] offset = rows.offset();
    boolean valid = true;
    double predictor = Double.NaN;
    double value = 0;
    for (int row = 0; row < mean.length; row++) {
      double own = mean[row] + (offset == null ? 0 : offset[row]);
      if (own != predictor) {
        predictor = own;
        value = link.interiorMean(own);
        valid &= family.variance(value) > 0 && Double.isFinite(value);
      }
      mean[row] = value;
    }
    return valid;
  }

  /** The means after the last move. */
  double[] means() {
    return mean;
  }

  /** X times a step. */
  double[] change(double[] step) {
    return x.times(step, new double[mean.length]);
  }

  /** −2 log-likelihood under independence, but for a constant. */
  double deviance() {
    double sum = 0;
    for (int row = 0; row < mean.length; row++) {
      sum += rows.weight(row) * family.logKernel(rows.outcomes()[row], mean[row]);
    }
    return -2 * sum;
  }

  /** The working linear model for the step from β, to which the last move must have been. */
  Problem linearise(double[] beta, boolean knownVariance) {
    double[] y = new double[mean.length];
    double[] factor = new double[mean.length];
    double[] own = rows.squares();
    double[] squares = own == null || !scaled ? null : new double[mean.length];
    for (int row = 0; row < mean.length; row++) {
      double v = family.variance(mean[row]);
      double slope = link.slope(mean[row]);
      double residual = rows.outcomes()[row] - mean[row];
      double inverse = scaled ? 1 / Math.sqrt(v) : 1 / slope;
      y[row] = residual * inverse;
      factor[row] = scaled ? slope * inverse : rows.weight(row) * slope * slope / v;
      if (own != null && squares != null) {
        squares[row] = own[row] / v;
      }
    }
    return problem.with(
        scaled
            ? new Response(y, rows.count(), squares, factor, beta, knownVariance)
            : new Response(y, factor, null, null, beta, knownVariance));
  }

  static double[] plus(double[] beta, double share, double[] step) {
    double[] next = new double[beta.length];
    Arrays.setAll(next, k -> beta[k] + share * step[k]);
    return next;
  }

  /** δ'Bδ, the fall in deviance that a solved step promises. */
  static double gain(Solution solution) {
    int p = solution.columns();
    double sum = 0;
    for (int j = 0; j < p; j++) {
      double whitened = 0;
      for (int i = j; i < p; i++) {
        whitened += solution.factor()[i * p + j] * solution.beta()[i];
      }
      sum += whitened * whitened;
    }
    return sum / solution.variance();
  }
}
