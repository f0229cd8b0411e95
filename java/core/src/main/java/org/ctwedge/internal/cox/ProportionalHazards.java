package org.ctwedge.internal.cox;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.numeric.Vectors;

/**
 * The evidence on whether a contrast c'β changes over follow-up. The alternative moves β along
 * c/(c'c), which changes c'β by 1, in proportion to a function g of time. For one thread.
 */
public final class ProportionalHazards {
  /**
   * The score for that alternative, adjusted for the estimation of β.
   *
   * @param byCluster each cluster's part; their sum is the score
   * @param information its model-based variance; the score over this estimates the slope on g
   */
  public record Score(double[] byCluster, double information) {}

  private final PartialLikelihood likelihood;
  private final LeastSquaresSolution solution;
  private final int[] firstRow;
  private final double[][] scores;

  ProportionalHazards(
      CoxData data, LeastSquaresSolution solution, int[] firstRow, double[][] scores) {
    this.solution = solution;
    this.firstRow = firstRow;
    this.scores = scores;
    likelihood = new PartialLikelihood(data);
    likelihood.move(solution.beta());
  }

  /**
   * For each row with an event, c'β plus its scaled Schoenfeld residual, whose mean at a time
   * estimates the contrast at that time. NaN for the other rows.
   */
  public double[] schoenfeld(double[] contrast) {
    CoxData data = likelihood.data;
    double[] direction = solution.solve(contrast);
    double[] values = new double[data.weight().length];
    Arrays.fill(values, Double.NaN);
    double scale = data.events();
    for (int row = 0; row < values.length; row++) {
      if (data.sets().event()[row]) {
        values[row] = solution.estimate(contrast);
        for (int c = 0; c < direction.length; c++) {
          values[row] += scale * direction[c] * likelihood.schoenfeld(row, c);
        }
      }
    }
    return values;
  }

  public Score score(double[] contrast, DoubleUnaryOperator g) {
    double length = Vectors.dot(contrast, contrast);
    double[] direction = Arrays.stream(contrast).map(part -> part / length).toArray();
    int p = direction.length;
    double[] once = information(g);
    double[] cross = new double[p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j < p; j++) {
        cross[i] += Vectors.at(once, p, i, j) * direction[j];
      }
    }
    double[] explained = solution.solve(cross);
    double[][] timed = likelihood.clusterScores(firstRow, g);
    double[] byCluster = new double[timed.length];
    Arrays.setAll(
        byCluster, i -> Vectors.dot(direction, timed[i]) - Vectors.dot(explained, scores[i]));
    double[] twice = information(time -> Math.pow(g.applyAsDouble(time), 2));
    return new Score(
        byCluster, Vectors.quadratic(twice, direction) - Vectors.dot(explained, cross));
  }

  private double[] information(DoubleUnaryOperator g) {
    double[] information = likelihood.squares(likelihood.expected(g));
    likelihood.centre(information, g);
    return information;
  }
}
