package org.ctwedge.internal.likelihood.reduction;

import java.util.Arrays;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;

/**
 * Pools neighbouring clusters that differ in nothing but y, as those of a simulated sequence do.
 *
 * <p>Their cross-products add up to g copies of one cluster with their mean y, plus those of the
 * deviations from it, in which X is zero. The deviations enter only through their k by k sum of
 * squares, so the columns of its Cholesky factor stand in for them all.
 *
 * @param steps a block for each group, with its mean y
 * @param deviations by block; empty if nothing is pooled
 */
public record PooledClusters(FilterSteps steps, double[][][] deviations) {
  private static final double ROUNDING = 1e-14;

  /** Each cluster by itself. */
  static PooledClusters none(FilterSteps clusters) {
    return new PooledClusters(clusters, new double[0][][]);
  }

  static PooledClusters of(FilterSteps clusters, int width, int outcome) {
    int[] leader = new int[clusters.blocks() + 1];
    int[] first = new int[leader.length];
    int blocks = 0;
    for (int from = 0; from < clusters.blocks(); from = leader[++blocks]) {
      int to = from + 1;
      while (to < clusters.blocks() && alike(clusters, from, to, width, outcome)) {
        to++;
      }
      leader[blocks + 1] = to;
      first[blocks + 1] = first[blocks] + clusters.length(from);
    }
    if (blocks == clusters.blocks()) {
      return none(clusters);
    }
    PooledClusters pool =
        new PooledClusters(
            FilterSteps.allocate(Arrays.copyOf(first, blocks + 1), width), new double[blocks][][]);
    for (int block = 0; block < blocks; block++) {
      double[][] outcomes = outcomes(clusters, leader[block], leader[block + 1], width, outcome);
      copy(clusters, leader[block], pool.steps, block, width);
      pool.steps.copies()[block] = leader[block + 1] - leader[block];
      for (int k = 0; k < outcomes[0].length; k++) {
        pool.steps.row()[(first[block] + k) * width + outcome] = outcomes[0][k];
      }
      pool.deviations[block] = Arrays.copyOfRange(outcomes, 1, outcomes.length);
    }
    return pool;
  }

  /** The longest block, if any has deviations. */
  public int longest() {
    int longest = 0;
    for (int block = 0; block < deviations.length; block++) {
      longest = Math.max(longest, steps.length(block));
    }
    return longest;
  }

  /**
   * Σ d'V⁻¹d over a block's deviations: {@code KalmanFilter}'s recursion for y alone, where all
   * share their P.
   *
   * @param work five arrays as long as the block
   */
  public double squares(
      int block, Covariance at, double periodLoss, int width, int outcome, double[][] work) {
    double[] phi = work[0];
    double[] kept = work[1];
    double[] weight = work[2];
    double[] first = work[3];
    double[] second = work[4];
    int length = steps.length(block);
    KalmanStep filter = new KalmanStep(at.theta());
    double a1 = 0;
    double a2 = 0;
    double k11 = 1;
    double k21 = 0;
    double k22 = 1;
    for (int k = 0; k < length; k++) {
      int step = steps.first()[block] + k;
      filter.advance(steps.loss(step, at, periodLoss), steps.n()[step]);
      phi[k] = filter.phi();
      kept[k] = filter.kept();
      weight[k] = filter.weight();
      // The innovations of the two columns of UΛ.
      double treated = outcome > 1 ? steps.row()[step * width + 1] : 0;
      double u1 = at.l11() + at.l21() * treated;
      double u2 = at.l22() * treated;
      double e1 = KalmanStep.innovation(u1, phi[k], a1);
      double e2 = KalmanStep.innovation(u2, phi[k], a2);
      a1 = KalmanStep.estimate(u1, kept[k], e1);
      a2 = KalmanStep.estimate(u2, kept[k], e2);
      first[k] = weight[k] * e1;
      second[k] = weight[k] * e2;
      k11 += first[k] * e1;
      k21 += first[k] * e2;
      k22 += second[k] * e2;
    }
    double plain = 0;
    double onFirst = 0;
    double onSecond = 0;
    double slope = k21 / k11;
    for (double[] y : deviations[block]) {
      double a = 0;
      double t1 = 0;
      double t2 = 0;
      for (int k = 0; k < length; k++) {
        double e = KalmanStep.innovation(y[k], phi[k], a);
        a = KalmanStep.estimate(y[k], kept[k], e);
        plain += weight[k] * e * e;
        t1 += first[k] * e;
        t2 += second[k] * e;
      }
      onFirst += t1 * t1;
      onSecond += (t2 - slope * t1) * (t2 - slope * t1);
    }
    return plain - onFirst / k11 - onSecond / (k22 - slope * k21);
  }

  private static boolean alike(FilterSteps steps, int a, int b, int width, int outcome) {
    boolean alike = steps.length(a) == steps.length(b);
    for (int k = 0; alike && k < steps.length(a); k++) {
      int s = steps.first()[a] + k;
      int t = steps.first()[b] + k;
      alike = steps.n()[s] == steps.n()[t] && steps.gap()[s] == steps.gap()[t];
      for (int c = 0; alike && c < width; c++) {
        alike = c == outcome || steps.row()[s * width + c] == steps.row()[t * width + c];
      }
    }
    return alike;
  }

  /** The group's mean y, followed by as few deviations as will do. */
  private static double[][] outcomes(FilterSteps steps, int from, int to, int width, int outcome) {
    int length = steps.length(from);
    double[][] all = new double[to - from][length];
    double[] squares = new double[length * length];
    for (int g = 0; g < all.length; g++) {
      // Helmert's contrasts: each cluster against the mean of those before it.
      double scale = Math.sqrt(g / (g + 1.0));
      for (int k = 0; k < length; k++) {
        double deviation = steps.row()[(steps.first()[from + g] + k) * width + outcome] - all[0][k];
        all[g][k] = scale * deviation;
        all[0][k] += deviation / (g + 1);
      }
      Vectors.addOuter(squares, length, g == 0 ? 0 : 1, all[g], length);
    }
    if (all.length <= length + 1) {
      return all;
    }
    Cholesky.factor(squares, length, Cholesky.floors(squares, length, ROUNDING));
    for (int column = 0; column < length; column++) {
      for (int k = 0; k < length; k++) {
        all[1 + column][k] = k < column ? 0 : squares[k * length + column];
      }
    }
    return Arrays.copyOf(all, length + 1);
  }

  private static void copy(
      FilterSteps source, int cluster, FilterSteps target, int block, int width) {
    int from = source.first()[cluster];
    int to = target.first()[block];
    int length = source.length(cluster);
    System.arraycopy(source.row(), from * width, target.row(), to * width, length * width);
    System.arraycopy(source.reach(), from, target.reach(), to, length);
    System.arraycopy(source.n(), from, target.n(), to, length);
    System.arraycopy(source.gap(), from, target.gap(), to, length);
  }
}
