package org.ctwedge.internal.glm;

import java.util.Arrays;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.OutcomeSupport;
import org.ctwedge.internal.family.RowExpansion;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.likelihood.reduction.WorkingResponse;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Method;

/**
 * The likelihood of a problem's rows given their random effects, as a function of the coefficients
 * β and the family's own parameters α. An instance is one thread's workspace.
 */
final class RowLikelihood {
  final LeastSquaresProblem problem;
  final LinkFunction link;
  final ModelMatrix x;
  final RowExpansion expansion;

  /** β, and then α. The array is replaced and never changed. */
  double[] parameters;

  private final OutcomeFamily start;
  private final int columns;

  /** It starts from the overall mean for everyone, which is within range. */
  RowLikelihood(LeastSquaresProblem problem, OutcomeFamily family, LinkFunction link) {
    this.problem = problem;
    this.link = link;
    start = family;
    x = problem.matrix();
    columns = problem.fixed().length;
    double[] own = family.parameters();
    expansion = new RowExpansion(problem.rows().outcomes(), problem.rows().count(), own.length);
    parameters = Arrays.copyOf(flat(problem, family, link), columns + own.length);
    System.arraycopy(own, 0, parameters, columns, own.length);
  }

  /** The coefficients that give everyone the overall mean, or less where there is an offset. */
  static double[] flat(LeastSquaresProblem problem, OutcomeFamily family, LinkFunction link) {
    Rows rows = problem.rows();
    double[] y = rows.outcomes();
    double[] offset = rows.offset();
    double highest = offset == null ? 0 : Arrays.stream(offset).max().orElse(0);
    boolean rate =
        offset != null && (family.exposuresAdd() || family.support() == OutcomeSupport.COUNT);
    double events = 0;
    double exposure = 0;
    for (int row = 0; row < y.length; row++) {
      events += rows.weight(row) * family.linkedOutcome(y[row]);
      exposure += rows.weight(row) * (rate && offset != null ? Math.exp(offset[row] - highest) : 1);
    }
    double[] beta = new double[problem.fixed().length];
    beta[0] = link.predictor(events / exposure) - highest;
    return beta;
  }

  double[] beta() {
    return Arrays.copyOf(parameters, columns);
  }

  /** The part of a vector over β and α that belongs to α. */
  double[] ofFamily(double[] vector) {
    return Arrays.copyOfRange(vector, columns, vector.length);
  }

  OutcomeFamily family() {
    return start.with(ofFamily(parameters));
  }

  /** Sets each row's predictor to Xβ and its offset. A caller may then add the random part. */
  RowLikelihood predict() {
    double[] predictor = x.times(beta(), expansion.predictor);
    double[] offset = problem.rows().offset();
    if (offset != null) {
      Vectors.addMultiple(predictor, 1, offset, offset.length);
    }
    return this;
  }

  /** Expands each row about its predictor, and returns −2 log p(y | b) but for a constant. */
  double expand() {
    return -2 * family().expand(link, expansion);
  }

  /** The same with the expected weights. Returns whether every mean is within range. */
  boolean expect() {
    return family().expect(link, expansion);
  }

  /** Where a share of a step leads. */
  double[] after(double[] step, double share) {
    double[] moved = FisherScoring.plus(parameters, share, step);
    for (int k = columns; k < moved.length; k++) {
      moved[k] = Math.max(start.leastParameter(), moved[k]);
    }
    return moved;
  }

  /** The most that a step changes a row's predictor or one of α. It leaves Xδ in work. */
  double length(double[] step, double[] work) {
    return Math.max(longest(x.times(Arrays.copyOf(step, columns), work)), longest(ofFamily(step)));
  }

  /** Overwrites out with WXδβ + Cδα, by which a step lowers the rows' scores. */
  void scoreFall(double[] step, double[] out) {
    x.times(Arrays.copyOf(step, columns), out);
    for (int row = 0; row < out.length; row++) {
      out[row] *= expansion.weight[row];
    }
    expansion.byParameter.addCrossTimes(ofFamily(step), out);
  }

  /** The gradient in β, which is X' times a value a row, followed by that in α. */
  double[] gradient(double[] byRow, double[] byParameter) {
    double[] gradient = Arrays.copyOf(x.transposeTimes(byRow), parameters.length);
    System.arraycopy(byParameter, 0, gradient, columns, byParameter.length);
    return gradient;
  }

  /**
   * The linear model with these weights whose response, times them, is given. It takes both arrays.
   */
  LeastSquaresProblem working(double[] weighted, double[] weight) {
    for (int row = 0; row < weight.length; row++) {
      weighted[row] /= weight[row];
    }
    return problem.with(new WorkingResponse(weighted, weight, null, null, beta(), true));
  }

  /** B = X'V⁻¹X at the last expansion, which is the same for any response. */
  LeastSquaresSolution information(Covariance covariance) {
    WorkingResponse any =
        new WorkingResponse(expansion.score, expansion.weight, null, null, beta(), true);
    return new ProfiledDeviance(problem.with(any), Method.ML).solve(covariance);
  }

  private static double longest(double[] values) {
    double longest = 0;
    for (double value : values) {
      longest = Math.abs(value) <= longest ? longest : Math.abs(value);
    }
    return longest;
  }
}
