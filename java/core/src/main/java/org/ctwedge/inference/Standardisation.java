package org.ctwedge.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.estimation.RandomPart;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.likelihood.ModelMatrix;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.mean.Layout;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;

/**
 * What a fit predicts for its own rows with everybody under control, and with everybody under
 * intervention. An exposure-time effect enters as its average. A calendar-time effect is each
 * period's own, and a period without one is left out.
 */
final class Standardisation {
  private final Estimated fit;
  private final ModelMatrix x;
  private final boolean[] ofTreatment;

  /** The periods that count. */
  private final BitSet periods = new BitSet();

  private final int firstPeriod;
  private final int levels;

  /** By period and subgroup; null in a period that is left out. */
  private final double[][] effects;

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
  static Standardisation marginal(Estimated fit) {
    return new Standardisation(fit, false, false);
  }

  /** Gives each row the predicted random effects of its own cluster. */
  static Standardisation conditional(Estimated fit) {
    return new Standardisation(fit, true, false);
  }

  /**
   * As {@link #marginal}, for predictions that residuals will correct. Every period counts, and an
   * effect that has no estimate is taken as 0.
   */
  static Standardisation provisional(Estimated fit) {
    return new Standardisation(fit, false, true);
  }

  private Standardisation(Estimated fit, boolean ownEffects, boolean provisional) {
    this.fit = fit;
    Problem problem = fit.problem();
    Rows rows = fit.rows();
    x = problem.matrix();
    levels = problem.allTerms().overall().size();
    firstPeriod = rows.firstPeriod();
    effects = new double[(rows.lastPeriod() - firstPeriod + 1) * levels][];
    findEffects(provisional);
    double[] beta = fit.optimum().solution().whole();
    double[] values = new double[effects.length];
    Arrays.setAll(values, k -> effects[k] == null ? 0 : Vectors.dot(effects[k], beta));
    ofTreatment = new boolean[beta.length];
    for (int k = 0; k < beta.length; k++) {
      Layout.Role role = problem.layout().role(problem.fixed()[k]);
      ofTreatment[k] = role == Layout.Role.EFFECT || role == Layout.Role.DIFFERENCE;
      beta[k] = ofTreatment[k] ? 0 : beta[k];
    }
    double[] working = x.times(beta, new double[x.rows()]);
    if (ownEffects) {
      double[] random = new RandomPart(fit).byRow();
      Arrays.setAll(working, row -> working[row] + random[row]);
    }
    predictors = new double[2][rows.size()];
    effectOfRow = new int[rows.size()];
    double[] offset = rows.offset();
    Rows.Covariate subgroup = rows.subgroup();
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        int level = subgroup == null ? 0 : (int) subgroup.values()[row];
        effectOfRow[row] = (rows.period()[s] - firstPeriod) * levels + level;
        double control =
            fit.rowOf(row) < 0
                ? fit.model().link().of(rows.outcomes()[row])
                : working[fit.rowOf(row)] + (offset == null ? 0 : offset[row]);
        predictors[0][row] = counts(rows.period()[s]) ? control : Double.NaN;
        predictors[1][row] = predictors[0][row] + values[effectOfRow[row]];
      }
    }
    for (int side = 0; side < 2 && !ownEffects && fit.model().conditional(); side++) {
      variances[side] = fit.covariance().total(side == 1);
    }
  }

  private void findEffects(boolean provisional) {
    List<Term> overall = fit.problem().allTerms().overall();
    for (int level = 0; level < levels; level++) {
      Term average = provisional ? overall.get(level) : fit.term(overall.get(level).name());
      for (int j = 0; j < effects.length / levels; j++) {
        String name =
            fit.model().effect() == Effect.CALENDAR
                ? average.name().replaceFirst("^average", "calendar" + (j + firstPeriod))
                : average.name();
        for (Term term : fit.terms()) {
          if (term.name().equals(name) && term.finite()) {
            effects[j * levels + level] = term.contrast();
          }
        }
        periods.set(j, provisional || effects[j * levels + level] != null);
      }
    }
  }

  private boolean counts(int period) {
    return periods.get(period - firstPeriod);
  }

  /** The observed periods that count. */
  List<Integer> periods() {
    return Arrays.stream(fit.rows().period())
        .distinct()
        .sorted()
        .filter(this::counts)
        .boxed()
        .toList();
  }

  /** The participants that a row stands for, with any sampling weight. */
  static double weight(Rows rows, int row) {
    double[] sampling = rows.samplingWeights();
    return rows.weight(row) * (sampling == null ? 1 : sampling[row]);
  }

  /** A row's participants or, for a count, their exposure: what a mean is taken over. */
  static double denominator(Estimated fit, int row) {
    double[] offset = fit.rows().offset();
    return weight(fit.rows(), row)
        * (offset != null && fit.model().family().counts() ? Math.exp(offset[row]) : 1);
  }

  private AveragedMean curve(int side) {
    return new AveragedMean(LinkFunction.of(fit.model().link()), variances[side], predictors[side]);
  }

  /** For each spell of the rows, the total of its predicted outcomes under one condition. */
  double[] totals(boolean treated) {
    Rows rows = fit.rows();
    int side = treated ? 1 : 0;
    AveragedMean curve = curve(side);
    double[] totals = new double[rows.spells()];
    for (int s = 0; s < totals.length; s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        totals[s] += weight(rows, row) * curve.at(predictors[side][row]).mean();
      }
    }
    return totals;
  }

  /**
   * A mean over the rows that count, and its gradient in the working coefficients.
   *
   * @param gradient takes the variances of the random effects as known
   */
  record Mean(double value, double[] gradient) {}

  Mean mean(boolean treated) {
    Rows rows = fit.rows();
    double[] predictor = predictors[treated ? 1 : 0];
    AveragedMean curve = curve(treated ? 1 : 0);
    double sum = 0;
    double total = 0;
    double[] slopes = new double[x.rows()];
    double[] byEffect = new double[effects.length];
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
      for (int e = 0; treated && e < effects.length; e++) {
        gradient[k] += effects[e] == null ? 0 : byEffect[e] * effects[e][k];
      }
      gradient[k] /= total;
    }
    return new Mean(sum / total, gradient);
  }
}
