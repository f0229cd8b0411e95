package org.ctwedge.diagnostic;

import java.util.Arrays;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Model;

/** How far sets of rows lie from a fit, in the standard deviations that its model gives them. */
final class ObservedMinusFitted {
  /** With the predicted random effects, if the model has any. */
  final double[] fitted;

  /** From the fixed effects alone. */
  final double[] marginal;

  private final Model model;
  private final OutcomeFamily family;

  /** Each row's variance, at its fitted and at its marginal mean. */
  private final double[] fittedVariance;

  private final double[] marginalVariance;
  private final double[] predictors;
  private final Rows rows;
  private final Covariance covariance;
  private final double scale;
  private final int[] cluster;

  ObservedMinusFitted(FittedModel fit) {
    model = fit.model();
    rows = fit.rows();
    covariance = fit.covariance();
    scale = fit.residualVariance();
    family = fit.family();
    Residuals conditional = new Residuals(fit, true);
    Residuals fixed = new Residuals(fit, false);
    fitted = conditional.means();
    marginal = fixed.means();
    predictors = fixed.predictors();
    fittedVariance = variances(conditional);
    marginalVariance = variances(fixed);
    cluster = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(cluster, rows.firstRow(i), rows.firstRow(i + 1), i);
    }
  }

  private double[] variances(Residuals residuals) {
    return Arrays.stream(residuals.predictors())
        .map(
            predictor ->
                Double.isFinite(predictor) ? family.variance(model.link().mean(predictor)) : 0)
        .toArray();
  }

  /** The variance that the family gives one of a row's outcomes, from the fixed effects alone. */
  double variance(int row) {
    return marginalVariance[row];
  }

  /** Rows of one condition, in rising order, against {@link #fitted}. */
  double ofPeople(int[] set, boolean treated) {
    boolean gee = model.approach() == Approach.GEE;
    return total(
        set, fitted, fittedVariance, gee ? 1 + covariance.person() : 1, gee ? shared(treated) : 0);
  }

  /** A cluster-period against the fixed effects alone, which its own data have not pulled near. */
  double ofCell(ClusterPeriodRows part) {
    if (!model.conditional()) {
      return total(
          part.rows(), marginal, marginalVariance, 1 + covariance.person(), shared(part.treated()));
    }
    double people = part.sum(rows::weight);
    double shared = shared(part.treated()) + covariance.person() / people;
    if (model.family().ordered()) {
      double slope = part.sum(row -> rows.weight(row) * slopeOfMeanCategory(predictors[row]));
      return part.sum(row -> rows.weight(row) * (rows.outcomes()[row] - marginal[row]))
          / Math.sqrt(
              part.sum(row -> rows.weight(row) * marginalVariance[row]) + shared * slope * slope);
    }
    // Half an event keeps an empty cell on the link scale.
    double observed =
        (part.sum(row -> rows.weight(row) * rows.outcomes()[row]) + 0.5)
            / (people + (model.family().binary() ? 1 : 0));
    double expected =
        (part.sum(row -> rows.weight(row) * marginal[row]) + 0.5)
            / (people + (model.family().binary() ? 1 : 0));
    double information =
        part.sum(
            row ->
                fittedVariance[row] > 0
                    ? rows.weight(row)
                        * Math.pow(model.link().slope(fitted[row]), 2)
                        / fittedVariance[row]
                    : 0);
    return (model.link().of(observed) - model.link().of(expected))
        / Math.sqrt(shared + 1 / information);
  }

  private double slopeOfMeanCategory(double predictor) {
    double[] cuts = family.cutPoints();
    double[] values = family.categories();
    double slope = 0;
    for (int k = 0; k < cuts.length; k++) {
      slope +=
          (values[k + 1] - values[k]) * model.link().slope(model.link().mean(predictor - cuts[k]));
    }
    return slope;
  }

  private double shared(boolean treated) {
    return covariance.intercept()
        + covariance.theta()
        + (treated ? covariance.intervention() + 2 * covariance.cross() : 0);
  }

  /** The sum of residuals over its standard deviation, if rows of one cluster share a variance. */
  private double total(int[] set, double[] mean, double[] variances, double own, double shared) {
    double sum = 0;
    double variance = 0;
    double spread = 0;
    for (int k = 0; k < set.length; k++) {
      int row = set[k];
      double v = variances[row];
      sum += rows.weight(row) * (rows.outcomes()[row] - mean[row]);
      variance += own * rows.weight(row) * v;
      spread += rows.weight(row) * Math.sqrt(v);
      if (k + 1 == set.length || cluster[set[k + 1]] != cluster[row]) {
        variance += shared * spread * spread;
        spread = 0;
      }
    }
    return sum / Math.sqrt(scale * variance);
  }
}
