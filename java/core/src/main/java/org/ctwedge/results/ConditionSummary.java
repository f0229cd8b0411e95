package org.ctwedge.results;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.internal.rows.FollowUp;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.ctwedge.table.RowKind;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * The observed outcomes under one condition. What does not apply to the kind of outcome is NaN.
 *
 * @param mean a risk, a rate for a unit of exposure, or a mean. A logarithm is first undone.
 * @param text the figures as a paper prints them
 * @param heading what that text holds, such as "n/N (%)"
 */
record ConditionSummary(
    double n,
    double events,
    double mean,
    double sd,
    @Nullable String text,
    @Nullable String heading) {
  static final ConditionSummary NONE =
      new ConditionSummary(Double.NaN, Double.NaN, Double.NaN, Double.NaN, null, null);

  /**
   * The significant digits of a rate, and of a standard deviation, whose mean gets as many
   * decimals.
   */
  private static final int DIGITS = 3;

  /** The subgroup is a place among the trial's, or −1 for all participants. */
  static ConditionSummary of(Fit fit, EffectScale scale, boolean treated, int subgroup) {
    Rows rows = Rows.of(fit.trial());
    Rows.Covariate levels = rows.subgroup();
    int[] own =
        IntStream.range(0, rows.spells())
            .filter(s -> rows.treated()[s] == treated)
            .flatMap(s -> IntStream.range(rows.spellRow()[s], rows.spellRow()[s + 1]))
            .filter(row -> levels == null || subgroup < 0 || levels.values()[row] == subgroup)
            .toArray();
    if (own.length == 0) {
      return NONE;
    }
    FollowUp followUp = rows.followUp();
    if (followUp != null) {
      return events(fit.trial(), followUp, own);
    }
    Family family = fit.model().family();
    double[] y = rows.outcomes();
    double n = sum(rows, own, row -> 1);
    double events = sum(rows, own, row -> y[row]);
    boolean logged = family.continuous() && scale.ratio();
    boolean zeroOrOne = fit.trial().binary() && !fit.trial().hasOffset() && !logged;
    if (family.binary() || zeroOrOne) {
      return share(n, events);
    }
    double[] offset = rows.offset();
    if (family.counts() && (offset != null || fit.trial().rowMeaning().kind() == RowKind.TOTAL)) {
      double exposure = sum(rows, own, row -> offset == null ? 1 : Math.exp(offset[row]));
      return rate(
          n, events, exposure, offset == null ? "events/rows (mean)" : "events/exposure (rate)");
    }
    if (family.ordered()) {
      return quartiles(
          fit.trial(), Arrays.stream(own).mapToDouble(row -> y[row]).sorted().toArray());
    }
    double[] squares = rows.squares();
    double centre = events / n;
    double within = squares == null ? 0 : Arrays.stream(own).mapToDouble(row -> squares[row]).sum();
    double sd =
        Math.sqrt(
            (within + sum(rows, own, row -> (y[row] - centre) * (y[row] - centre))) / (n - 1));
    if (logged) {
      String text =
          Prose.significant(scale.shown(centre), DIGITS)
              + " ("
              + Prose.decimals(scale.shown(sd), 2)
              + ")";
      return new ConditionSummary(
          n,
          Double.NaN,
          scale.shown(centre),
          scale.shown(sd),
          text,
          "geometric mean (geometric SD)");
    }
    int decimals = sd > 0 ? Math.max(0, DIGITS - 1 - (int) Math.floor(Math.log10(sd))) : 0;
    String text = Prose.decimals(centre, decimals) + " (" + Prose.decimals(sd, decimals) + ")";
    return new ConditionSummary(
        n, family.counts() ? events : Double.NaN, centre, sd, text, "mean (SD)");
  }

  /**
   * Where follow-up is split at a switch, a participant can be under both conditions, so time is
   * counted.
   */
  private static ConditionSummary events(Trial trial, FollowUp followUp, int[] own) {
    double[] y = Rows.of(trial).outcomes();
    double events = Arrays.stream(own).mapToDouble(row -> y[row]).sum();
    double n =
        (double) Arrays.stream(own).map(row -> followUp.participant()[row]).distinct().count();
    return trial.crossover() == Crossover.SWITCH
        ? rate(
            n,
            events,
            Arrays.stream(own)
                .mapToDouble(row -> followUp.exit()[row] - followUp.entry()[row])
                .sum(),
            "events/time at risk (rate)")
        : share(n, events);
  }

  private static ConditionSummary share(double n, double events) {
    String text =
        Math.round(events) + "/" + Math.round(n) + " (" + Prose.percent(events / n, 1) + ")";
    return new ConditionSummary(n, Math.rint(events), events / n, Double.NaN, text, "n/N (%)");
  }

  private static ConditionSummary rate(double n, double events, double exposure, String heading) {
    String text =
        Math.round(events)
            + "/"
            + Prose.significant(exposure, Math.max(DIGITS, 1 + (int) Math.log10(exposure)))
            + " ("
            + Prose.significant(events / exposure, DIGITS)
            + ")";
    return new ConditionSummary(n, events, events / exposure, Double.NaN, text, heading);
  }

  private static double sum(Rows rows, int[] own, IntToDoubleFunction value) {
    return Arrays.stream(own).mapToDouble(row -> rows.weight(row) * value.applyAsDouble(row)).sum();
  }

  private static ConditionSummary quartiles(Trial trial, double[] sorted) {
    List<String> names = trial.categories();
    DoubleFunction<String> at =
        share -> {
          double value = sorted[(int) Math.ceil(share * sorted.length) - 1];
          return names.isEmpty() ? Numbers.text(value) : names.get((int) value - 1);
        };
    String text = at.apply(0.5) + " (" + at.apply(0.25) + " to " + at.apply(0.75) + ")";
    return new ConditionSummary(
        sorted.length, Double.NaN, Double.NaN, Double.NaN, text, "median (quartiles)");
  }
}
