package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;

/**
 * How much more the rows vary than their family allows, beyond what clusters, periods and
 * participants explain.
 *
 * @param ratio Pearson's χ² over its degrees of freedom
 * @param excess how many of its standard errors that is above 1
 */
public record Overdispersion(double ratio, double excess) {
  /** Overdispersion is marked beyond this ratio, if it is also beyond chance. */
  private static final double MARKED = 1.5;

  private static final double BEYOND_CHANCE = 4;
  private static final Overdispersion NONE = new Overdispersion(1, 0);

  /** Passes that bring each group's fitted total to its observed one. */
  private static final int SWEEPS = 8;

  public boolean marked() {
    return ratio > MARKED && excess > BEYOND_CHANCE;
  }

  public static Overdispersion of(FittedModel fit) {
    Model model = fit.model();
    boolean assumed =
        (model.family().binary() || model.family().counts()) && !fit.family().estimatesDispersion();
    if (!assumed || fit.weighted() || !fit.optimum().converged() || singleEvents(fit.rows())) {
      return NONE;
    }
    Residuals residuals = new Residuals(fit, true);
    if (!model.conditional()) {
      return withinGroups(fit, residuals.predictors());
    }
    Overdispersion left = pearson(fit, residuals.means(), fit.problem().fixed().length);
    // Between the cluster-periods of a binary outcome, extra variation is correlation.
    return left.marked() && model.family().binary()
        ? withinGroups(fit, residuals.predictors())
        : left;
  }

  /**
   * Zeros and ones have no dispersion, and with a time at risk χ² only measures how that varies.
   */
  private static boolean singleEvents(Rows rows) {
    double[] y = rows.outcomes();
    for (int row = 0; row < y.length; row++) {
      if (y[row] > 1 || rows.weight(row) > 1) {
        return false;
      }
    }
    return true;
  }

  /** Gives each cluster-period, and in a cohort each participant, a level of their own. */
  private static Overdispersion withinGroups(FittedModel fit, double[] predictor) {
    Rows rows = fit.rows();
    if (rows.size() == rows.spells()) {
      return NONE;
    }
    int[] spell = new int[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      Arrays.fill(spell, rows.spellRow()[s], rows.spellRow()[s + 1], s);
    }
    int[] person = participants(rows);
    LinkFunction own = LinkFunction.of(fit.model().link());
    LinkFunction link = LinkFunction.of(fit.model().family().defaultLink());
    double[] mean = Arrays.stream(predictor).map(own::mean).toArray();
    OutcomeFamily family = fit.family();
    int levels = 0;
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      levels = matchTotals(rows, spell, mean, family, link);
      levels +=
          person.length == 0 ? 0 : matchTotals(rows, person, mean, family, link) - rows.clusters();
    }
    return pearson(fit, mean, levels + fit.problem().layout().varying() - 1);
  }

  /** Each row's participant, numbered through the trial; empty unless it is a cohort. */
  private static int[] participants(Rows rows) {
    int[] codes = rows.person();
    int[] numbers = new int[codes == null ? 0 : codes.length];
    for (int i = 0; codes != null && i < rows.clusters(); i++) {
      int first = rows.firstRow(i);
      int before =
          i == 0 ? 0 : Arrays.stream(numbers, rows.firstRow(i - 1), first).max().orElse(0) + 1;
      IntStream.range(first, rows.firstRow(i + 1))
          .forEach(row -> numbers[row] = before + codes[row]);
    }
    return numbers;
  }

  /** Shifts each group's means towards its total, and returns the groups that have any variance. */
  private static int matchTotals(
      Rows rows, int[] group, double[] mean, OutcomeFamily family, LinkFunction link) {
    int groups = Arrays.stream(group).max().orElse(0) + 1;
    double[] size = new double[groups];
    double[] observed = new double[groups];
    double[] expected = new double[groups];
    for (int row = 0; row < mean.length; row++) {
      size[group[row]] += rows.weight(row);
      observed[group[row]] += rows.weight(row) * rows.outcomes()[row];
      expected[group[row]] += rows.weight(row) * mean[row];
    }
    double[] shift = new double[groups];
    Arrays.setAll(
        shift, k -> link.predictor(observed[k] / size[k]) - link.predictor(expected[k] / size[k]));
    for (int row = 0; row < mean.length; row++) {
      if (family.variance(mean[row]) > 0) {
        mean[row] = link.mean(link.predictor(mean[row]) + shift[group[row]]);
      }
    }
    return (int) Arrays.stream(shift).filter(Double::isFinite).count();
  }

  private static Overdispersion pearson(FittedModel fit, double[] mean, int parameters) {
    Rows rows = fit.rows();
    OutcomeFamily family = fit.family();
    double squares = 0;
    double noise = 0;
    int used = 0;
    for (int row = 0; row < mean.length; row++) {
      double information = rows.weight(row) * family.variance(mean[row]);
      if (information > 0) {
        squares += Math.pow(rows.weight(row) * (rows.outcomes()[row] - mean[row]), 2) / information;
        // The variance of a squared residual, which small means make large.
        noise += 2 + 1 / information;
        used++;
      }
    }
    int df = used - parameters;
    return df <= 0 ? NONE : new Overdispersion(squares / df, (squares - df) / Math.sqrt(noise));
  }
}
