package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.variance.Variances;
import org.jspecify.annotations.Nullable;

/** The covariance of some contrasts of a fit's working coefficients, under any estimator. */
final class ContrastCovariance {
  private final Estimated fit;
  private final Sandwich sandwich;
  private final Vcov vcov;
  private final double[][] contrasts;

  /** Under the jackknife it is CR3, its one-step form, which lends it degrees of freedom. */
  private final Variances formula;

  private final @Nullable Jackknife jackknife;

  ContrastCovariance(Estimated fit, Sandwich sandwich, Vcov vcov, double[][] contrasts) {
    this.fit = fit;
    this.sandwich = sandwich;
    this.vcov = vcov;
    this.contrasts = contrasts;
    boolean refits = vcov == Vcov.JACKKNIFE;
    formula = new Variances(fit.working(), sandwich, refits ? Vcov.CR3 : vcov, contrasts);
    jackknife = refits ? Jackknife.ofContrasts(fit, contrasts) : null;
  }

  /** NaN where the estimator has no value. */
  double stdError(int contrast) {
    return jackknife == null
        ? formula.stdError(contrast)
        : Math.sqrt(jackknife.covariance(contrast, contrast));
  }

  double[][] matrix() {
    Jackknife refits = jackknife;
    if (refits == null) {
      return formula.matrix();
    }
    double[][] matrix = new double[contrasts.length][contrasts.length];
    for (int a = 0; a < matrix.length; a++) {
      int row = a;
      Arrays.setAll(matrix[a], b -> refits.covariance(row, b));
    }
    return matrix;
  }

  /** Satterthwaite's or Hotelling's, for the contrasts {@code from} up to {@code to}. */
  double degreesOfFreedom(int from, int to) {
    return formula.degreesOfFreedom(from, to);
  }

  /** The trial's clusters whose variation the estimator cannot see in this contrast. */
  List<Integer> restsOn(int contrast) {
    if (jackknife != null) {
      return jackknife.restsOn(contrast);
    }
    return vcov.robust()
        ? sandwich.restsOn(contrasts[contrast]).stream().map(k -> fit.clusters()[k]).toList()
        : List.of();
  }
}
