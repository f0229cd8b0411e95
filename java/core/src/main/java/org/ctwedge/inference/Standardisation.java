package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.PredictedRandomEffects;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.reduction.ModelMatrix;
import org.ctwedge.internal.mean.ColumnLayout;
import org.ctwedge.internal.rows.Rows;

/**
 * What a fit predicts for its own rows with everybody under control, and with everybody under
 * intervention. {@link InterventionEffects} says which effect each row gets, and which periods
 * count.
 */
final class Standardisation {
  private final FittedModel fit;
  private final ModelMatrix x;
  private final boolean[] ofTreatment;

  private final InterventionEffects effects;

  /** For each row, its place in {@link #effects}. */
  private final int[] effectOfRow;

  /**
   * Under each condition, for each row. It is infinite where the mean is at an end of its range,
   * and NaN in a period that is left out.
   */
  private final double[][] predictors;

  private final double[] variances = new double[2];

  /**
   * Averages each prediction over the distribution of any random effects.
   *
   * @throws org.ctwedge.NoFiniteEstimate if the effect is not finite
   */
  static Standardisation marginal(FittedModel fit) {
    return new Standardisation(fit, false, false);
  }

  /** Gives each row the predicted random effects of its own cluster. */
  static Standardisation conditional(FittedModel fit) {
    return new Standardisation(fit, true, false);
  }

  /**
   * As {@link #marginal}, for predictions that residuals will correct. Every period counts, and an
   * effect that has no estimate is taken as 0.
   */
  static Standardisation provisional(FittedModel fit) {
    return new Standardisation(fit, false, true);
  }

  private Standardisation(FittedModel fit, boolean ownEffects, boolean provisional) {
    this.fit = fit;
    LeastSquaresProblem problem = fit.problem();
    Rows rows = fit.rows();
    x = problem.matrix();
    effects = new InterventionEffects(fit, provisional);
    double[] beta = fit.optimum().solution().whole();
    ofTreatment = new boolean[beta.length];
    for (int k = 0; k < beta.length; k++) {
      ColumnLayout.Role role = problem.layout().role(problem.fixed()[k]);
      ofTreatment[k] = role == ColumnLayout.Role.EFFECT || role == ColumnLayout.Role.DIFFERENCE;
      beta[k] = ofTreatment[k] ? 0 : beta[k];
    }
    double[] working = x.times(beta, new double[x.rows()]);
    if (ownEffects) {
      double[] random = new PredictedRandomEffects(fit).byRow();
      Arrays.setAll(working, row -> working[row] + random[row]);
    }
    predictors = new double[2][rows.size()];
    effectOfRow = new int[rows.size()];
    double[] offset = rows.offset();
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        effectOfRow[row] = effects.index(rows, rows.period()[s], row);
        double control =
            fit.rowOf(row) < 0
                ? fit.model().link().of(fit.family().linkedOutcome(rows.outcomes()[row]))
                : working[fit.rowOf(row)] + (offset == null ? 0 : offset[row]);
        predictors[0][row] = effects.counts(rows.period()[s]) ? control : Double.NaN;
        predictors[1][row] = predictors[0][row] + effects.value(effectOfRow[row]);
      }
    }
    for (int side = 0; side < 2 && !ownEffects && fit.model().conditional(); side++) {
      variances[side] = fit.covariance().total(side == 1);
    }
  }

  /** The observed periods that count. */
  List<Integer> periods() {
    return effects.periods();
  }

  /** The participants that a row stands for, with any sampling weight. */
  static double weight(Rows rows, int row) {
    double[] sampling = rows.samplingWeights();
    return rows.weight(row) * (sampling == null ? 1 : sampling[row]);
  }

  /** A row's participants or, for a count, their exposure: what a mean is taken over. */
  static double denominator(FittedModel fit, int row) {
    double[] offset = fit.rows().offset();
    return weight(fit.rows(), row)
        * (offset != null && fit.model().family().counts() ? Math.exp(offset[row]) : 1);
  }

  private AveragedMean curve(int side, double[] predictor) {
    return new AveragedMean(LinkFunction.of(fit.model().link()), variances[side], predictor);
  }

  /** For each spell of the rows, the total of its predicted outcomes under one condition. */
  double[] totals(boolean treated) {
    Rows rows = fit.rows();
    int side = treated ? 1 : 0;
    AveragedMean curve = curve(side, predictors[side]);
    double[] totals = new double[rows.spells()];
    for (int s = 0; s < totals.length; s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        totals[s] += weight(rows, row) * curve.at(predictors[side][row]).mean();
      }
    }
    return totals;
  }

  /**
   * The mean over the rows that count. Its gradient takes the random effects' variances as known.
   */
  MeanPair.Mean mean(boolean treated) {
    return mean(treated, 0, 0, -1);
  }

  /**
   * The share of an ordinal outcome that lies above a cut point. The gradient is over the
   * coefficients, and then the cut points from the second on.
   */
  MeanPair.Mean above(boolean treated, int cut) {
    double[] cuts = fit.family().cutPoints();
    return mean(treated, cuts[cut], cuts.length - 1, cut - 1);
  }

  private MeanPair.Mean mean(boolean treated, double shift, int parameters, int parameter) {
    Rows rows = fit.rows();
    int side = treated ? 1 : 0;
    double[] predictor = Arrays.stream(predictors[side]).map(value -> value - shift).toArray();
    AveragedMean curve = curve(side, predictor);
    double sum = 0;
    double total = 0;
    double[] slopes = new double[x.rows()];
    double[] byEffect = new double[effects.size()];
    for (int row = 0; row < predictor.length; row++) {
      if (Double.isNaN(predictor[row])) {
        continue;
      }
      total += denominator(fit, row);
      sum += weight(rows, row) * curve.at(predictor[row]).mean();
      if (fit.rowOf(row) >= 0) {
        double slope = weight(rows, row) * curve.slope();
        slopes[fit.rowOf(row)] += slope;
        byEffect[effectOfRow[row]] += slope;
      }
    }
    double[] gradient = x.transposeTimes(slopes);
    for (int k = 0; k < gradient.length; k++) {
      gradient[k] = ofTreatment[k] ? 0 : gradient[k];
      for (int e = 0; treated && e < effects.size(); e++) {
        gradient[k] += byEffect[e] * effects.contrast(e)[k];
      }
      gradient[k] /= total;
    }
    double[] whole = Arrays.copyOf(gradient, gradient.length + parameters);
    if (parameter >= 0) {
      whole[gradient.length + parameter] = -Arrays.stream(slopes).sum() / total;
    }
    return new MeanPair.Mean(sum / total, whole);
  }
}
