package org.ctwedge.inference;

import java.util.ArrayList;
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

  /** For each working row, its place in {@link #effects}. */
  private final int[] effectOfRow;

  /** Under each condition, for each working row; NaN in a period that is left out. */
  private final double[][] predictors = new double[2][];

  private final double[] variances = new double[2];

  /**
   * Averages each prediction over the distribution of any random effects.
   *
   * @throws org.ctwedge.NoFiniteEstimate if the effect is not finite
   */
  static Standardisation marginal(Estimated fit) {
    return new Standardisation(fit, false);
  }

  /** Gives each row the predicted random effects of its own cluster. */
  static Standardisation conditional(Estimated fit) {
    return new Standardisation(fit, true);
  }

  private Standardisation(Estimated fit, boolean ownEffects) {
    this.fit = fit;
    Problem problem = fit.problem();
    Rows rows = problem.rows();
    x = problem.matrix();
    levels = problem.allTerms().overall().size();
    firstPeriod = fit.rows().firstPeriod();
    effects = new double[(fit.rows().lastPeriod() - firstPeriod + 1) * levels][];
    findEffects();
    double[] beta = fit.optimum().solution().whole();
    double[] values = new double[effects.length];
    Arrays.setAll(values, k -> effects[k] == null ? Double.NaN : Vectors.dot(effects[k], beta));
    ofTreatment = new boolean[beta.length];
    for (int k = 0; k < beta.length; k++) {
      Layout.Role role = problem.layout().role(problem.fixed()[k]);
      ofTreatment[k] = role == Layout.Role.EFFECT || role == Layout.Role.DIFFERENCE;
      beta[k] = ofTreatment[k] ? 0 : beta[k];
    }
    predictors[0] = x.times(beta, new double[rows.size()]);
    predictors[1] = new double[rows.size()];
    effectOfRow = new int[rows.size()];
    double[] offset = rows.offset();
    double[] random = ownEffects ? new RandomPart(fit).byRow() : null;
    Rows.Covariate subgroup = rows.subgroup();
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        int level = subgroup == null ? 0 : (int) subgroup.values()[row];
        effectOfRow[row] = (rows.period()[s] - firstPeriod) * levels + level;
        double control =
            predictors[0][row]
                + (offset == null ? 0 : offset[row])
                + (random == null ? 0 : random[row]);
        predictors[1][row] = control + values[effectOfRow[row]];
        predictors[0][row] = counts(rows.period()[s]) ? control : Double.NaN;
      }
    }
    for (int side = 0; side < 2 && !ownEffects && fit.model().conditional(); side++) {
      variances[side] = fit.covariance().total(side == 1);
    }
  }

  private void findEffects() {
    List<Term> overall = fit.problem().allTerms().overall();
    for (int level = 0; level < levels; level++) {
      Term average = fit.term(overall.get(level).name());
      for (int j = 0; j < effects.length / levels; j++) {
        String name =
            fit.model().effect() == Effect.CALENDAR
                ? average.name().replaceFirst("^average", "calendar" + (j + firstPeriod))
                : average.name();
        for (Term term : fit.terms()) {
          if (term.name().equals(name)) {
            effects[j * levels + level] = term.contrast();
            periods.set(j);
          }
        }
      }
    }
  }

  boolean counts(int period) {
    return periods.get(period - firstPeriod);
  }

  /** The observed periods that count. */
  List<Integer> periods() {
    List<Integer> counted = new ArrayList<>();
    Arrays.stream(fit.rows().period())
        .distinct()
        .sorted()
        .filter(this::counts)
        .forEach(counted::add);
    return counted;
  }

  /** A row's participants or, for a count, their exposure: what a mean is taken over. */
  static double denominator(Estimated fit, int row) {
    Rows rows = fit.rows();
    double[] offset = rows.offset();
    return rows.weight(row)
        * (offset != null && fit.model().family().counts() ? Math.exp(offset[row]) : 1);
  }

  /**
   * A mean over the rows that count, and its gradient in the working coefficients.
   *
   * @param gradient takes the variances of the random effects as known
   */
  record Mean(double value, double[] gradient) {}

  Mean mean(boolean treated) {
    Rows rows = fit.problem().rows();
    double[] predictor = predictors[treated ? 1 : 0];
    AveragedMean curve =
        new AveragedMean(
            LinkFunction.of(fit.model().link()), variances[treated ? 1 : 0], predictor);
    double sum = 0;
    double[] slopes = new double[predictor.length];
    double[] byEffect = new double[effects.length];
    for (int row = 0; row < predictor.length; row++) {
      if (!Double.isNaN(predictor[row])) {
        sum += rows.weight(row) * curve.at(predictor[row]).mean();
        slopes[row] = rows.weight(row) * curve.slope();
        byEffect[effectOfRow[row]] += slopes[row];
      }
    }
    double total = 0;
    Rows all = fit.rows();
    for (int s = 0; s < all.spells(); s++) {
      for (int row = all.spellRow()[s];
          counts(all.period()[s]) && row < all.spellRow()[s + 1];
          row++) {
        total += denominator(fit, row);
        // These rows' means are at an end of their range under either condition.
        sum += fit.rowOf(row) < 0 ? all.weight(row) * all.outcomes()[row] : 0;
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
