package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.PredictedRandomEffects;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.table.Prose;

/**
 * Checks that the average cluster's means also describe the participants. It compares each
 * cluster's observed outcomes with the model's marginal means for them, as they were treated. The
 * thresholds together warn in under 1% of rightly modelled trials (bench/margins.R).
 */
final class MarginChecks {
  /** Type I error rates: size against the outcome, against the effect, and each calibration. */
  private static final double SIZE_ALPHA = 0.006;

  private static final double EFFECT_ALPHA = 0.002;
  private static final double CALIBRATION_ALPHA = 0.0005;

  /** A gap below this many standard errors hardly changes a confidence interval's coverage. */
  private static final double NEGLIGIBLE = 0.3;

  /** In log odds or log rates: more than normal random effects leave by chance. */
  private static final double WRONG_SHAPE = 0.25;

  private static final String REMEDY =
      " Use population 'participants' for figures that describe the trial's participants.";

  private final FittedModel fit;
  private final Family family;

  /** By condition, then by cluster: the participants or their exposure, and their totals. */
  private final double[][] size;

  private final double[][] observed;
  private final double[][] expected;

  /** For each row, the derivative of its expected total by its linear predictor. */
  private final double[] slopes;

  private MarginChecks(FittedModel fit) {
    this.fit = fit;
    family = fit.model().family();
    Rows rows = fit.rows();
    size = new double[2][rows.clusters()];
    observed = new double[2][rows.clusters()];
    expected = new double[2][rows.clusters()];
    slopes = new double[rows.size()];
    double[] predictors = new Residuals(fit, false).predictors();
    double[] outcomes = family.ordered() ? aboveMiddleCut(predictors) : rows.outcomes();
    AveragedMean[] curves = new AveragedMean[2];
    Arrays.setAll(
        curves,
        side ->
            new AveragedMean(
                LinkFunction.of(fit.model().link()),
                fit.model().conditional() ? fit.covariance().total(side == 1) : 0,
                predictors));
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int side = rows.treated()[s] ? 1 : 0;
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          size[side][i] += Standardisation.denominator(fit, row);
          observed[side][i] += rows.weight(row) * outcomes[row];
          expected[side][i] += rows.weight(row) * curves[side].at(predictors[row]).mean();
          slopes[row] = rows.weight(row) * curves[side].slope();
        }
      }
    }
  }

  /**
   * Makes an ordinal outcome binary at the cut point nearest its median, and moves the predictors.
   */
  private double[] aboveMiddleCut(double[] predictors) {
    double[] y = fit.rows().outcomes();
    double[] categories = fit.family().categories();
    double[] sorted = Arrays.stream(y).sorted().toArray();
    int cut =
        Math.min(
            categories.length - 2, Arrays.binarySearch(categories, sorted[y.length / 2] + 0.0));
    double shift = fit.family().cutPoints()[cut];
    Arrays.setAll(predictors, row -> predictors[row] - shift);
    return Arrays.stream(y).map(value -> value > categories[cut] ? 1 : 0).toArray();
  }

  /** At most one warning. */
  static List<Note> of(FittedModel fit) {
    MarginChecks checks = new MarginChecks(fit);
    String word = checks.family.ordered() ? "proportion" : checks.family.meanWord();
    boolean level = checks.sizeGoesWithOutcome();
    if (level || checks.sizeGoesWithEffect()) {
      return List.of(
          Note.warn(
              "informative_size",
              Subject.INFERENCE,
              "Cluster size is associated with the "
                  + (level ? "outcome" : "effect")
                  + ", so these "
                  + word
                  + "s are the average cluster's and not the participants'. "
                  + checks.comparison()
                  + REMEDY
                  + " The model-robust estimands (sw_estimands) give the effect for both."));
    }
    if (checks.miscalibrated(0) || checks.miscalibrated(1)) {
      return List.of(
          Note.warn(
              "calibration",
              Subject.INFERENCE,
              "The model does not reproduce the observed "
                  + word
                  + "s, so the standardised ones should not be trusted. "
                  + checks.comparison()
                  + REMEDY));
    }
    return List.of();
  }

  private String comparison() {
    return "For the participants as they were treated, the model gives "
        + (family.ordered() ? "a proportion in the upper categories of " : "")
        + Prose.significant(mean(expected, 0), 3)
        + " under control and "
        + Prose.significant(mean(expected, 1), 3)
        + " under intervention, where "
        + Prose.significant(mean(observed, 0), 3)
        + " and "
        + Prose.significant(mean(observed, 1), 3)
        + " were observed.";
  }

  private double mean(double[][] totals, int side) {
    return Arrays.stream(totals[side]).sum() / Arrays.stream(size[side]).sum();
  }

  private double residual(int side, int cluster) {
    return observed[side][cluster] - expected[side][cluster];
  }

  private double size(int cluster) {
    return size[0][cluster] + size[1][cluster];
  }

  /** The variance within a cluster-period of one participant, or one unit of exposure. */
  private double noise() {
    double mean = (mean(observed, 0) + mean(observed, 1)) / 2;
    return family.continuous()
        ? fit.residualVariance()
        : family.ordered() ? mean * (1 - mean) : fit.family().variance(mean);
  }

  private boolean sizeGoesWithOutcome() {
    int[] all = IntStream.range(0, size[0].length).toArray();
    return goesWithSize(
        all, i -> (residual(0, i) + residual(1, i)) / size(i), i -> 1 / size(i), SIZE_ALPHA);
  }

  private boolean sizeGoesWithEffect() {
    int[] both =
        IntStream.range(0, size[0].length).filter(i -> size[0][i] > 0 && size[1][i] > 0).toArray();
    return goesWithSize(
        both,
        i -> residual(1, i) / size[1][i] - residual(0, i) / size[0][i],
        i -> 1 / size[0][i] + 1 / size[1][i],
        EFFECT_ALPHA);
  }

  /** Whether a mean residual has a slope on log size, and the participants' mean is off. */
  private boolean goesWithSize(
      int[] clusters, IntToDoubleFunction value, IntToDoubleFunction share, double alpha) {
    double noise = noise();
    double[] sizes = Arrays.stream(clusters).mapToDouble(this::size).toArray();
    double[] values = Arrays.stream(clusters).mapToDouble(value).toArray();
    MetaRegression line =
        MetaRegression.of(
            Arrays.stream(sizes).map(Math::log).toArray(),
            values,
            Arrays.stream(clusters).mapToDouble(i -> noise * share.applyAsDouble(i)).toArray());
    double gap =
        IntStream.range(0, sizes.length).mapToDouble(k -> sizes[k] * values[k]).sum()
            / Arrays.stream(sizes).sum();
    return line.pValue() < alpha && Math.abs(gap) > NEGLIGIBLE * line.meanError();
  }

  /**
   * Whether the model's mean under one condition is beyond the chance variation between clusters,
   * or is off by more than the predicted random effects explain to first order. The second happens
   * when those are large and far from normal.
   */
  private boolean miscalibrated(int side) {
    double total = Arrays.stream(size[side]).sum();
    double seen = mean(observed, side);
    double modelled = mean(expected, side);
    double squares = 0;
    int clusters = 0;
    for (int i = 0; i < size[side].length; i++) {
      double own = (residual(side, i) - (seen - modelled) * size[side][i]) / total;
      squares += own * own / Math.pow(1 - size[side][i] / total, 2);
      clusters += size[side][i] > 0 ? 1 : 0;
    }
    double sampling = Math.sqrt(noise() / total);
    double gap = Math.abs(seen - modelled);
    double error = Math.max(sampling, Math.sqrt(squares));
    if (clusters > 2 && Distributions.twoSided(gap / error, clusters - 1) < CALIBRATION_ALPHA) {
      return true;
    }
    Link scale = Estimate.Kind.ofMean(family).scale();
    if (!fit.model().conditional()
        || !(Math.abs(scale.of(seen) - scale.of(modelled)) > WRONG_SHAPE)
        || gap < 2 * sampling) {
      return false;
    }
    double unexplained = seen - modelled - firstOrder(side == 1) / total;
    return Math.signum(seen - modelled) * unexplained > WRONG_SHAPE * scale.slope(modelled);
  }

  private double firstOrder(boolean treated) {
    Rows rows = fit.rows();
    double[] random = new PredictedRandomEffects(fit).byRow();
    double sum = 0;
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s];
          rows.treated()[s] == treated && row < rows.spellRow()[s + 1];
          row++) {
        sum += fit.rowOf(row) < 0 ? 0 : slopes[row] * random[fit.rowOf(row)];
      }
    }
    return sum;
  }
}
