package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.likelihood.reduction.WorkingResponse;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Link;

/** The marginal mean of GEE as a function of β, and its linear approximation. */
final class FisherScoring {
  private final LeastSquaresProblem problem;
  private final Rows rows;
  private final OutcomeFamily family;
  private final LinkFunction link;
  private final ModelMatrix x;
  private final double[] predictors;
  private final double[] mean;

  FisherScoring(LeastSquaresProblem problem, OutcomeFamily family, Link link) {
    this.problem = problem;
    this.family = family;
    this.link = LinkFunction.of(link);
    rows = problem.rows();
    x = problem.matrix();
    predictors = new double[rows.size()];
    mean = new double[rows.size()];
  }

  /** The overall mean for everyone, which is within range. */
  double[] flat() {
    return RowLikelihood.flat(problem, family, link);
  }

  /** Moves to β, and returns whether every mean is within the family's range. */
  boolean move(double[] beta) {
    x.times(beta, predictors);
    double[] offset = rows.offset();
    boolean valid = true;
    double predictor = Double.NaN;
    double value = 0;
    for (int row = 0; row < mean.length; row++) {
      double own = predictors[row] + (offset == null ? 0 : offset[row]);
      predictors[row] = own;
      if (own != predictor) {
        predictor = own;
        value = link.interiorMean(own);
        valid &= family.variance(value) > 0 && Double.isFinite(value);
      }
      mean[row] = value;
    }
    return valid;
  }

  /** The linear predictors after the last move. */
  double[] predictors() {
    return predictors;
  }

  /** X times a step. */
  double[] change(double[] step) {
    return x.times(step, new double[mean.length]);
  }

  /** The working linear model for the step from β, to which the last move must have been. */
  LeastSquaresProblem linearise(double[] beta, boolean knownVariance) {
    double[] y = new double[mean.length];
    double[] factor = new double[mean.length];
    double[] own = rows.squares();
    double[] squares = own == null ? null : new double[mean.length];
    for (int row = 0; row < mean.length; row++) {
      double v = family.variance(mean[row]);
      double inverse = 1 / Math.sqrt(v);
      y[row] = (rows.outcomes()[row] - mean[row]) * inverse;
      factor[row] = link.slope(mean[row]) * inverse;
      if (own != null && squares != null) {
        squares[row] = own[row] / v;
      }
    }
    return problem.with(new WorkingResponse(y, rows.count(), squares, factor, beta, knownVariance));
  }

  static double[] plus(double[] beta, double share, double[] step) {
    double[] next = new double[beta.length];
    Arrays.setAll(next, k -> beta[k] + share * step[k]);
    return next;
  }

  /** δ'Bδ, the fall in deviance that a solved step promises. */
  static double gain(LeastSquaresSolution solution) {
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
