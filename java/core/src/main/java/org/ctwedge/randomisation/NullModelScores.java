package org.ctwedge.randomisation;

import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.family.RowExpansion;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.mean.SamplingWeights;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;

/**
 * What a model without an effect says of any column x that might be added to it: the score x′V⁻¹r,
 * row by row, and V⁻¹x, from which the information follows. For one thread.
 */
final class NullModelScores {
  /** The weight of a row whose mean is 0 or 1 in the limit, which keeps the smoother finite. */
  private static final double NEGLIGIBLE = 1e-12;

  private final RandomEffectSmoother smoother;
  private final double[] weight;

  /** What multiplies a row's columns: μ′/√v in a marginal model, and 1 in a conditional one. */
  private final double[] scale;

  private final double[] scores;

  NullModelScores(FittedModel fit) {
    Model model = fit.model();
    Rows rows = SamplingWeights.intoCounts(fit.rows());
    RowExpansion derivatives = new Residuals(fit, model.conditional()).derivatives();
    Rows given = fit.rows();
    double[] residual = new double[rows.size()];
    weight = new double[rows.size()];
    scale = new double[rows.size()];
    for (int row = 0; row < weight.length; row++) {
      double information = Math.max(NEGLIGIBLE, derivatives.weight[row]);
      if (model.conditional()) {
        scale[row] = 1;
        weight[row] = information;
        residual[row] = derivatives.score[row];
      } else {
        scale[row] = Math.sqrt(information / given.weight(row));
        weight[row] = rows.weight(row);
        residual[row] = derivatives.score[row] / given.weight(row) / scale[row];
      }
    }
    smoother = RandomEffectSmoother.of(rows, model.correlation().continuous());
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
