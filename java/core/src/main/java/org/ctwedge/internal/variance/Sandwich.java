package org.ctwedge.internal.variance;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.working.RefittedModel;
import org.ctwedge.internal.working.WorkingModel;
import org.jspecify.annotations.Nullable;

/**
 * The two sandwiches that need no eigenvalues. Each is Σ dᵢdᵢ' over clusters:
 *
 * <pre>
 *   CR0   dᵢ = B⁻¹uᵢ
 *   CR3   dᵢ = (B − Bᵢ)⁻¹uᵢ
 * </pre>
 *
 * <p>Where B − Bᵢ is singular, some contrasts rest on cluster i alone. The others get the same dᵢ
 * from any generalised inverse. A {@link RefittedModel} takes CR3's dᵢ from its refits.
 */
public final class Sandwich {
  /** A pivot of B − Bᵢ below this share of B's is zero but for rounding. */
  static final double SINGULAR = 1e-9;

  private static final double INVOLVED = 1e-5;

  /** A direction, of unit length under B, that only one cluster informs. */
  private record Lone(int cluster, double[] direction) {}

  private final WorkingModel solution;
  private final double[][] scores;
  private final double[][] leftOut;
  private final List<Lone> lone = new ArrayList<>();
  private boolean refitted;

  /**
   * That of the model before any parameters were profiled out, which hides what a cluster holds
   * alone.
   */
  private @Nullable Sandwich joint;

  public Sandwich(WorkingModel solution) {
    this.solution = solution;
    int clusters = solution.clusters();
    int p = solution.columns();
    scores = new double[clusters][p];
    leftOut = new double[clusters][];
    if (solution instanceof RefittedModel model) {
      Arrays.setAll(scores, model::score);
      return;
    }
    double[] root = solution.factor();
    double[] total = information();
    double[] floor = new double[p];
    for (int i = 0; i < p; i++) {
      floor[i] = SINGULAR * root[i * p + i] * root[i * p + i] + 1e-14 * total[i * p + i];
    }
    WorkingModel.ClusterSums own = solution.sums();
    double[] rest = new double[p * p];
    for (int i = 0; i < clusters; i++) {
      Parallel.stopIfInterrupted();
      own.load(i, rest, scores[i]);
      for (int k = 0; k < rest.length; k++) {
        rest[k] = total[k] - rest[k];
      }
      if (Cholesky.factor(rest, p, floor) > 0) {
        recordLone(i, rest, total);
      }
      leftOut[i] = scores[i].clone();
      Cholesky.solve(rest, p, leftOut[i]);
    }
    // Leaving a cluster out also moves the parameters that were profiled out.
    WorkingModel whole = solution.withNuisance();
    if (whole != null) {
      joint = new Sandwich(whole);
      double[][] changes = joint.leftOut;
      Arrays.setAll(leftOut, i -> Arrays.copyOf(changes[i], p));
    }
  }

  private void recordLone(int cluster, double[] rest, double[] total) {
    int p = solution.columns();
    for (int column = 0; column < p; column++) {
      if (Cholesky.skipped(rest, p, column)) {
        double[] direction = Cholesky.regression(rest, p, column);
        direction[column] = -1;
        addLone(cluster, direction, total);
      }
    }
  }

  private void addLone(int cluster, double[] direction, double[] total) {
    double length = Math.sqrt(Vectors.quadratic(total, direction));
    lone.add(new Lone(cluster, Arrays.stream(direction).map(part -> part / length).toArray()));
  }

  /** The lower triangle of B. */
  private double[] information() {
    int p = solution.columns();
    double[] root = solution.factor();
    double[] total = new double[p * p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k <= j; k++) {
          total[i * p + j] += root[i * p + k] * root[j * p + k];
        }
      }
    }
    return total;
  }

  private synchronized void refit() {
    if (!refitted && solution instanceof RefittedModel model) {
      List<RefittedModel.Refit> refits = model.refits();
      for (int i = 0; i < leftOut.length; i++) {
        leftOut[i] = refits.get(i).change();
        for (double[] direction : refits.get(i).flat()) {
          addLone(i, direction, information());
        }
      }
      refitted = true;
    }
  }

  /** c'dᵢ for each cluster, under CR0. */
  public double[] plain(double[] contrast) {
    return project(scores, solution.solve(contrast));
  }

  /** c'dᵢ for each cluster, under CR3. It has no meaning if the contrast rests on a cluster. */
  public double[] leaveOneOut(double[] contrast) {
    refit();
    return project(leftOut, contrast);
  }

  /** The mean eigenvalue of CR0 over the model-based variance: 1 if the working model is right. */
  double designEffect() {
    double sum = 0;
    for (double[] score : scores) {
      sum += solution.unscaledVariance(score);
    }
    return sum / solution.variance() / solution.columns();
  }

  private static double[] project(double[][] byCluster, double[] direction) {
    double[] values = new double[byCluster.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = Vectors.dot(direction, byCluster[i]);
    }
    return values;
  }

  /** The clusters without any one of which the contrast cannot be estimated. */
  public List<Integer> restsOn(double[] contrast) {
    if (joint != null) {
      return joint.restsOn(Arrays.copyOf(contrast, joint.solution.columns()));
    }
    refit();
    List<Integer> clusters = new ArrayList<>();
    double size = lone.isEmpty() ? 0 : Math.sqrt(solution.unscaledVariance(contrast));
    for (Lone one : lone) {
      if (Math.abs(Vectors.dot(contrast, one.direction)) > INVOLVED * size
          && !clusters.contains(one.cluster)) {
        clusters.add(one.cluster);
      }
    }
    return clusters;
  }

  /**
   * Each cluster's share of a contrast's model-based variance, in a linear working model. They add
   * up to 1.
   */
  public double[] shares(double[] contrast) {
    double[] direction = solution.solve(contrast);
    WorkingModel.ClusterSums own = solution.sums();
    double[] information = new double[direction.length * direction.length];
    double[] shares = new double[scores.length];
    for (int i = 0; i < shares.length; i++) {
      own.load(i, information, new double[direction.length]);
      shares[i] = Vectors.quadratic(information, direction) / Vectors.dot(contrast, direction);
    }
    return shares;
  }
}
