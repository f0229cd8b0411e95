package org.ctwedge.internal.variance;

import java.util.List;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.numeric.Vectors;
import org.jspecify.annotations.Nullable;

/** The covariance of some contrasts under one estimator, in the units of the outcome. */
public final class Variances {
  /** A sandwich this far below the model-based variance is rounding, not information. */
  private static final double VANISHING = 1e-12;

  private final Solution solution;
  private final Vcov vcov;
  private final double[][] contrasts;
  private final double[][] byCluster;
  private final boolean[] undefined;
  private @Nullable Adjusted adjusted;

  /** The sandwich may be null only for the model-based variance. */
  public Variances(
      Solution solution, @Nullable Sandwich sandwich, Vcov vcov, double[][] contrasts) {
    this.solution = solution;
    this.vcov = vcov;
    this.contrasts = contrasts;
    byCluster = new double[contrasts.length][0];
    undefined = new boolean[contrasts.length];
    for (int k = 0; vcov != Vcov.MODEL && sandwich != null && k < contrasts.length; k++) {
      byCluster[k] =
          switch (vcov) {
            case CR2, KC -> adjusted().values(k);
            case CR3 -> sandwich.leaveOneOut(contrasts[k]);
            case MODEL, CR0, CR1 -> sandwich.plain(contrasts[k]);
          };
      List<Integer> lone = sandwich.restsOn(contrasts[k]);
      undefined[k] =
          (!lone.isEmpty() && (vcov == Vcov.CR3 || vcov == Vcov.KC))
              || Vectors.dot(byCluster[k], byCluster[k]) < VANISHING * modelBased(k, k);
    }
  }

  private Adjusted adjusted() {
    if (adjusted == null) {
      adjusted =
          switch (vcov) {
            case CR2 -> Adjusted.biasReduced(solution, contrasts);
            case KC -> Adjusted.byLeverage(solution, contrasts, 0.5);
            case CR3 -> Adjusted.byLeverage(solution, contrasts, 1);
            case MODEL, CR0, CR1 -> Adjusted.byLeverage(solution, contrasts, 0);
          };
    }
    return adjusted;
  }

  private double modelBased(int a, int b) {
    return solution.variance() * Vectors.dot(contrasts[a], solution.solve(contrasts[b]));
  }

  /** On the working scale, where nothing overflows. */
  private double working(int a, int b) {
    if (undefined[a] || undefined[b]) {
      return Double.NaN;
    }
    int clusters = byCluster[a].length;
    double sum = vcov == Vcov.MODEL ? modelBased(a, b) : Vectors.dot(byCluster[a], byCluster[b]);
    return vcov == Vcov.CR1 ? sum * clusters / (clusters - 1) : sum;
  }

  /** NaN where the estimator has no value. */
  public double stdError(int contrast) {
    return solution.problem().outcomeScale() * Math.sqrt(working(contrast, contrast));
  }

  public double[][] matrix() {
    double scale = solution.problem().outcomeScale();
    double[][] matrix = new double[contrasts.length][contrasts.length];
    for (int a = 0; a < matrix.length; a++) {
      for (int b = 0; b <= a; b++) {
        matrix[a][b] = scale * scale * working(a, b);
        matrix[b][a] = matrix[a][b];
      }
    }
    return matrix;
  }

  /** A sandwich's own degrees of freedom, for the contrasts {@code from} up to {@code to}. */
  public double degreesOfFreedom(int from, int to) {
    return adjusted().degreesOfFreedom(from, to);
  }
}
