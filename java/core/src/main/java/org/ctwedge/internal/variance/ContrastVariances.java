package org.ctwedge.internal.variance;

import java.util.Arrays;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.working.WorkingModel;
import org.jspecify.annotations.Nullable;

/**
 * The covariance of some contrasts under one estimator, in the units of the outcome.
 *
 * <p>MBN is c·CR0 + δφM, where M is the model-based variance, c = (N − 1)/(N − p) · I/(I − 1), δ =
 * min(½, p/(I − p)), and φ is the design effect but at least 1.
 */
public final class ContrastVariances {
  /** A sandwich this far below the model-based variance is rounding, not information. */
  private static final double VANISHING = 1e-12;

  private final WorkingModel model;
  private final VarianceEstimator estimator;
  private final double[][] contrasts;
  private final double[][] byCluster;
  private final boolean[] undefined;
  private final double ofSandwich;
  private final double ofModel;
  private @Nullable AdjustedSandwich adjusted;

  /**
   * The sandwich may be null only for the model-based variance.
   *
   * @param vcov an {@link VarianceEstimator}, or the public option of its name
   */
  public ContrastVariances(
      WorkingModel model, @Nullable Sandwich sandwich, Enum<?> vcov, double[][] contrasts) {
    this.model = model;
    estimator = VarianceEstimator.of(vcov);
    this.contrasts = contrasts;
    byCluster = new double[contrasts.length][0];
    undefined = new boolean[contrasts.length];
    double clusters = model.clusters();
    double p = model.columns();
    boolean blended = estimator == VarianceEstimator.MBN;
    ofSandwich =
        (estimator == VarianceEstimator.CR1 || blended ? clusters / (clusters - 1) : 1)
            * (blended ? (model.observations() - 1) / (model.observations() - p) : 1);
    if (estimator == VarianceEstimator.MODEL || sandwich == null) {
      ofModel = 1;
      return;
    }
    ofModel =
        blended
            ? (clusters > 3 * p ? p / (clusters - p) : 0.5) * Math.max(1, sandwich.designEffect())
            : 0;
    for (int k = 0; k < contrasts.length; k++) {
      byCluster[k] =
          switch (estimator) {
            case CR2, KC, FG -> adjusted().values(k);
            case CR3 -> sandwich.leaveOneOut(contrasts[k]);
            case MODEL, CR0, CR1, MBN -> sandwich.plain(contrasts[k]);
          };
      undefined[k] =
          (estimator.leavesOut() && !sandwich.restsOn(contrasts[k]).isEmpty())
              || (!blended
                  && Vectors.dot(byCluster[k], byCluster[k]) < VANISHING * modelBased(k, k));
    }
  }

  private AdjustedSandwich adjusted() {
    if (adjusted == null) {
      // A cluster's leverage includes its pull on any parameters that were profiled out.
      WorkingModel whole = Objects.requireNonNullElse(model.withNuisance(), model);
      double[][] padded = new double[contrasts.length][];
      Arrays.setAll(padded, k -> Arrays.copyOf(contrasts[k], whole.columns()));
      adjusted =
          switch (estimator) {
            case CR2 -> AdjustedSandwich.biasReduced(whole, padded);
            case KC -> AdjustedSandwich.byLeverage(whole, padded, 0.5);
            case CR3 -> AdjustedSandwich.byLeverage(whole, padded, 1);
            case FG -> AdjustedSandwich.fayGraubard(model, contrasts);
            case MODEL, CR0, CR1 -> AdjustedSandwich.byLeverage(whole, padded, 0);
            case MBN ->
                throw new InputException(
                    "MBN is partly model-based, and has no Satterthwaite degrees of freedom. Use df 'clusters', or another vcov.");
          };
    }
    return adjusted;
  }

  private double modelBased(int a, int b) {
    return model.variance() * Vectors.dot(contrasts[a], model.solve(contrasts[b]));
  }

  /** On the working scale, where nothing overflows. */
  private double working(int a, int b) {
    if (undefined[a] || undefined[b]) {
      return Double.NaN;
    }
    return ofSandwich * Vectors.dot(byCluster[a], byCluster[b])
        + (ofModel == 0 ? 0 : ofModel * modelBased(a, b));
  }

  /** NaN where the estimator has no value. */
  public double stdError(int contrast) {
    return model.scale() * Math.sqrt(working(contrast, contrast));
  }

  public double[][] matrix() {
    double[][] matrix = new double[contrasts.length][contrasts.length];
    for (int a = 0; a < matrix.length; a++) {
      for (int b = 0; b <= a; b++) {
        matrix[a][b] = model.scale() * model.scale() * working(a, b);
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
