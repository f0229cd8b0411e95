package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;

/**
 * The deviance of a working model in one layout, with the residual sum of squares at its mean:
 *
 * <pre>E Q = Σ tr Vᵢ⁻¹Σᵢ − tr B⁻¹M + (the weighted squares of the misfit of the mean)</pre>
 *
 * <p>So a mean that does not fit is taken up by the variance components, as it is in a real fit.
 */
final class ExpectedDeviance {
  /** The cost in continuous time goes with the square of a cluster's cells. */
  private static final double CELLS_SQUARED = 40_000;

  /** The parts of a period in continuous time, as many as that budget allows. */
  private static final int FEWEST_STRETCHES = 6;

  private static final int MOST_STRETCHES = 20;

  /**
   * The working model at one covariance.
   *
   * @param scale σ²
   * @param factor that of B
   * @param shift how far β is from that of the sampling distribution
   */
  record ExpectedFit(
      Covariance working, double deviance, double scale, double[] factor, double[] shift) {}

  private final Model model;
  private final int width;
  private final List<ClusterCellMoments> clusters = new ArrayList<>();
  private final double[] once;
  private final double[] again;
  private final double people;
  private final double cells;
  private final double meanWeight;

  /** If clusters are endless, the coefficients cost nothing, and the mean is taken to fit. */
  ExpectedDeviance(SamplingDistribution sampling, Model model, boolean endless) {
    this.model = model;
    width = endless ? 0 : sampling.width;
    once = new double[(width + 1) * (width + 1)];
    again = once.clone();
    double total = 0;
    double weights = 0;
    double count = 0;
    for (LinearisedCluster one : sampling.clusters) {
      double[][] columns = Arrays.copyOf(one.x(), width + 1);
      columns[width] = endless ? new double[one.weight().length] : sampling.residual(one);
      int stretches = model.correlation().continuous() ? stretches(sampling, one.cluster()) : 1;
      ClusterCellMoments summary = new ClusterCellMoments(one, columns, stretches);
      summary.addWithin(one, columns, once, again);
      clusters.add(summary);
      int copies = one.cluster().copies();
      total += copies * Arrays.stream(summary.cells.people()).sum();
      weights += copies * Vectors.dot(summary.weight, summary.cells.people());
      count += (double) copies * summary.cells.size();
    }
    people = total;
    cells = count;
    meanWeight = weights / total;
  }

  /** The parts into which continuous time cuts each period. */
  private static int stretches(SamplingDistribution sampling, PlannedCluster cluster) {
    // A right model's limit is known, and its curvature serves only for a small correction.
    if (sampling.right()) {
      return FEWEST_STRETCHES;
    }
    long periods = Arrays.stream(cluster.period()).distinct().count();
    int affordable = (int) (Math.sqrt(CELLS_SQUARED / sampling.clusters.size()) / periods);
    return Math.max(FEWEST_STRETCHES, Math.min(MOST_STRETCHES, affordable));
  }

  /** N under ML, and N − p under REML and pseudo-likelihood. */
  double divisor() {
    return people - (model.method() != Method.ML ? width : 0);
  }

  /** The true variance of the difference between the estimates at two working covariances. */
  double varianceOfChange(ExpectedFit from, ExpectedFit to, double[] contrast) {
    double[] before = FlatMatrices.solve(from.factor, contrast);
    double[] after = FlatMatrices.solve(to.factor, contrast);
    double sum = 0;
    for (ClusterCellMoments one : clusters) {
      double[] change = inverse(one, to.working).solve(one.cells.times(after));
      FlatMatrices.add(change, -1, inverse(one, from.working).solve(one.cells.times(before)));
      for (int a = 0; a < change.length; a++) {
        sum += one.cells.copies() * change[a] * Vectors.dot(one.covariance[a], change);
      }
    }
    return sum;
  }

  private WorkingCovarianceInverse inverse(ClusterCellMoments one, Covariance working) {
    return new WorkingCovarianceInverse(
        one.cells, one.weight, working, model.correlation().continuous());
  }

  ExpectedFit at(Covariance working) {
    int p = width;
    double[] cross = new double[(p + 1) * (p + 1)];
    double[] variance = new double[p * p];
    double logDeterminant = 0;
    double trace = 0;
    double within = 0;
    for (ClusterCellMoments one : clusters) {
      int copies = one.cells.copies();
      WorkingCovarianceInverse inverse = inverse(one, working);
      logDeterminant += copies * (inverse.logDeterminant() + one.logDeterminantWithin(working));
      within += copies * one.traceWithin(working);
      for (int a = 0; a < one.weight.length; a++) {
        trace += copies * inverse.solve(one.covariance[a])[a];
      }
      double[][] solved = new double[p + 1][];
      double[][] spread = new double[p][one.weight.length];
      for (int k = 0; k <= p; k++) {
        solved[k] = inverse.solve(one.cells.x()[k]);
        for (int a = 0; k < p && a < one.weight.length; a++) {
          spread[k][a] = Vectors.dot(one.covariance[a], solved[k]);
        }
      }
      FlatMatrices.add(cross, copies, ClusterScoreMoments.cross(one.cells.x(), solved));
      FlatMatrices.add(variance, copies, ClusterScoreMoments.cross(spread, solved));
    }
    double[] inside = again.clone();
    FlatMatrices.add(inside, 1 / (1 + meanWeight * working.person()), once);
    double ratio = within / Math.max(1, people - cells);
    double[] factor = new double[p * p];
    double[] score = new double[p];
    for (int i = 0; i < p; i++) {
      score[i] = cross[p * (p + 1) + i] + inside[p * (p + 1) + i];
      for (int j = 0; j < p; j++) {
        factor[i * p + j] = cross[i * (p + 1) + j] + Vectors.at(inside, p + 1, i, j);
        variance[i * p + j] += ratio * Vectors.at(inside, p + 1, i, j);
      }
    }
    Cholesky.factor(factor, p, Cholesky.floors(factor, p, FlatMatrices.ROUNDING));
    double[] shift = FlatMatrices.solve(factor, score);
    double misfit = cross[cross.length - 1] + inside[cross.length - 1] - Vectors.dot(score, shift);
    double squares =
        trace + within + misfit - FlatMatrices.trace(FlatMatrices.inverse(factor, p), variance, p);
    for (int k = 0; model.method() != Method.ML && k < p; k++) {
      logDeterminant += 2 * Math.log(factor[k * p + k]);
    }
    // A mixed model of a binary or count outcome has no free scale.
    double scale = model.conditional() ? 1 : squares / divisor();
    double deviance =
        logDeterminant + (model.conditional() ? squares : divisor() * Math.log(scale));
    return new ExpectedFit(
        working,
        Double.isFinite(deviance) ? deviance : Double.POSITIVE_INFINITY,
        scale,
        factor,
        shift);
  }
}
