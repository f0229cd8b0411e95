package org.ctwedge.internal.variance;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;

/**
 * The two sandwiches that need no eigenvalues. Each is Σ dᵢdᵢ' over clusters:
 *
 * <pre>
 *   CR0   dᵢ = B⁻¹uᵢ
 *   CR3   dᵢ = (B − Bᵢ)⁻¹uᵢ
 * </pre>
 *
 * <p>Where B − Bᵢ is singular, some contrasts rest on cluster i alone. The others get the same dᵢ
 * from any generalised inverse.
 */
public final class Sandwich {
  /** A pivot of B − Bᵢ below this share of B's is zero but for rounding. */
  static final double SINGULAR = 1e-9;

  private static final double INVOLVED = 1e-5;

  /** A direction, of unit length under B, that only one cluster informs. */
  private record Lone(int cluster, double[] direction) {}

  private final Solution solution;
  private final double[][] scores;
  private final double[][] leftOut;
  private final List<Lone> lone = new ArrayList<>();

  public Sandwich(Solution solution) {
    this.solution = solution;
    int clusters = solution.problem().cells().clusters();
    int p = solution.beta().length;
    double[] root = solution.factor();
    double[] total = new double[p * p];
    double[] floor = new double[p];
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        for (int k = 0; k <= j; k++) {
          total[i * p + j] += root[i * p + k] * root[j * p + k];
        }
      }
      floor[i] = SINGULAR * root[i * p + i] * root[i * p + i] + 1e-14 * total[i * p + i];
    }
    scores = new double[clusters][];
    leftOut = new double[clusters][];
    Scores own = new Scores(solution);
    double[] rest = new double[p * p];
    for (int i = 0; i < clusters; i++) {
      own.load(i);
      for (int k = 0; k < rest.length; k++) {
        rest[k] = total[k] - own.information[k];
      }
      if (Cholesky.factor(rest, p, floor) > 0) {
        recordLone(i, rest, total);
      }
      scores[i] = own.score.clone();
      leftOut[i] = own.score.clone();
      Cholesky.solve(rest, p, leftOut[i]);
    }
  }

  private void recordLone(int cluster, double[] rest, double[] total) {
    int p = solution.beta().length;
    for (int column = 0; column < p; column++) {
      if (Cholesky.skipped(rest, p, column)) {
        double[] direction = Cholesky.regression(rest, p, column);
        direction[column] = -1;
        double length = Math.sqrt(Vectors.quadratic(total, direction));
        for (int k = 0; k < p; k++) {
          direction[k] /= length;
        }
        lone.add(new Lone(cluster, direction));
      }
    }
  }

  /** c'dᵢ for each cluster, under CR0. */
  public double[] plain(double[] contrast) {
    return project(scores, solution.solve(contrast));
  }

  /** c'dᵢ for each cluster, under CR3. It has no meaning if the contrast rests on a cluster. */
  public double[] leaveOneOut(double[] contrast) {
    return project(leftOut, contrast);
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

  /** Each cluster's share of a contrast's model-based variance. The shares add up to 1. */
  public double[] shares(double[] contrast) {
    double[] direction = solution.solve(contrast);
    Scores own = new Scores(solution);
    double[] shares = new double[scores.length];
    for (int i = 0; i < shares.length; i++) {
      own.load(i);
      shares[i] = Vectors.quadratic(own.information, direction) / Vectors.dot(contrast, direction);
    }
    return shares;
  }
}
