package org.ctwedge.inference;

import java.util.Arrays;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.rows.NewRows;
import org.ctwedge.model.Family;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.trial.NewData;

/**
 * A fit's means for new rows at any coefficients, so that another program can differentiate them.
 * They are averaged over the random effects, whose variances stay at their estimates, as in the
 * standardised means.
 */
public final class PopulationMeans {
  private PopulationMeans() {}

  /**
   * One value for each row, and NaN where it is incomplete.
   *
   * @param coefficients in the order of {@link Fit#coefficientNames}
   * @param response whether to give the mean, and not the linear predictor
   */
  public static double[] of(Fit fit, NewData rows, double[] coefficients, boolean response) {
    double[] own = fit.coefficients();
    if (coefficients.length != own.length) {
      throw new InputException(
          "The fit has " + own.length + " coefficients. Give a value for each.");
    }
    Prediction prediction = Prediction.of(fit, rows);
    double[] values = ((Numbers) prediction.table(null, false, false).column("fit")).toArray();
    int k = 0;
    for (Column column : prediction.modelMatrix().columns()) {
      double change = Double.isFinite(own[k]) ? coefficients[k] - own[k] : 0;
      for (int row = 0; change != 0 && row < values.length; row++) {
        values[row] += change * ((Numbers) column).get(row);
      }
      k++;
    }
    return response ? averaged(fit, NewRows.of(rows).treated(), values) : values;
  }

  private static double[] averaged(Fit fit, boolean[] treated, double[] predictors) {
    Family family = fit.model().family();
    if (!family.continuous() && !family.binary() && !family.counts()) {
      throw new InputException(
          "The family "
              + family
              + " has no single mean. Use the linear predictor, or the standardised means.");
    }
    AveragedMean[] curves = new AveragedMean[2];
    for (int side = 0; side < 2; side++) {
      double variance =
          fit.model().conditional() ? FittedModel.of(fit).covariance().total(side == 1) : 0;
      curves[side] = new AveragedMean(LinkFunction.of(fit.model().link()), variance, predictors);
    }
    double[] means = new double[predictors.length];
    Arrays.setAll(means, row -> curves[treated[row] ? 1 : 0].at(predictors[row]).mean());
    return means;
  }
}
