package org.ctwedge.randomisation;

import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.likelihood.Smoother;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;

/**
 * What a model without an effect says of any column x that might be added to it: the score x′V⁻¹r,
 * row by row, and V⁻¹x, from which the information follows. For one thread.
 */
final class NullModelScores {
  /** The weight of a row whose mean is 0 or 1 in the limit, which keeps the smoother finite. */
  private static final double NEGLIGIBLE = 1e-12;

  private final Smoother smoother;
  private final double[] weight;

  /** What multiplies a row's columns: μ′/√v in a marginal model, and 1 in a conditional one. */
  private final double[] scale;

  private final double[] scores;

  NullModelScores(Estimated fit) {
    Model model = fit.model();
    Rows rows = fit.rows();
    OutcomeFamily family = fit.family();
    Residuals residuals = new Residuals(fit, model.conditional());
    double[] means = residuals.means();
    double[] residual = residuals.response().clone();
    weight = new double[rows.size()];
    scale = new double[rows.size()];
    for (int row = 0; row < weight.length; row++) {
      double variance = family.variance(means[row]);
      double slope = model.link().slope(means[row]);
      boolean informs = fit.rowOf(row) >= 0 && variance > 0;
      double root = informs ? 1 / Math.sqrt(variance) : 0;
      if (model.conditional()) {
        scale[row] = 1;
        weight[row] = Math.max(NEGLIGIBLE, rows.weight(row) * slope * slope * root * root);
        residual[row] *= rows.weight(row) * slope * root * root;
      } else {
        scale[row] = slope * root;
        weight[row] = informs ? rows.weight(row) : NEGLIGIBLE;
        residual[row] *= root;
      }
    }
    smoother = Smoother.of(rows, model.correlation().continuous());
    smoother.use(fit.covariance());
    smoother.factor(weight);
    // At the mode of the random effects, the conditional residuals are V⁻¹r already.
    scores = model.conditional() ? residual : solved(residual);
  }

  double[] byRow() {
    return scores;
  }

  /** V⁻¹x. */
  double[] weigh(double[] column) {
    double[] scaled = new double[column.length];
    for (int row = 0; row < scaled.length; row++) {
      scaled[row] = scale[row] * column[row];
    }
    return solved(scaled);
  }

  private double[] solved(double[] z) {
    double[] weighted = new double[z.length];
    for (int row = 0; row < z.length; row++) {
      weighted[row] = weight[row] * z[row];
    }
    double[] random = new double[z.length];
    smoother.mean(weighted, random);
    for (int row = 0; row < z.length; row++) {
      weighted[row] = scale[row] * (weighted[row] - weight[row] * random[row]);
    }
    return weighted;
  }
}
