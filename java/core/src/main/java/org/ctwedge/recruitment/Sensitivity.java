package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/**
 * The constant or average effect under several correlation structures and trends, side by side. A
 * trend within periods removes the bias from a shift in when people are recruited.
 *
 * @param geometric how effects become ratios, if the outcome is a logarithm
 */
public record Sensitivity(
    List<Row> rows, List<Note> notes, boolean cohort, @Nullable EffectScale geometric) {
  /** The structures that have a cluster effect. */
  public static final List<Correlation> CORRELATIONS =
      Arrays.stream(Correlation.values()).filter(Correlation::clustered).toList();

  /** Period indicators, and the two trends within periods. */
  public static final List<Trend> TRENDS =
      List.of(Trend.PERIOD, Trend.parse("period+linear"), Trend.parse("period+bins4"));

  /** What the table can and cannot show, for every front end to print with it. */
  public static final String CAVEAT =
      "A trend within periods corrects for when participants were recruited. It cannot correct for a change"
          + " in who was recruited. Report every row; the primary model is the one in the protocol.";

  /** One model's result for one term, on the link scale. It is NaN if the model failed. */
  public record Row(Model model, Status status, Estimate effect) {}

  public Sensitivity {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /** Of participants who are seen once, and an outcome that is not a logarithm. */
  public Sensitivity(List<Row> rows, List<Note> notes) {
    this(rows, notes, false, null);
  }

  /** The usual structures and trends, with the model's default standard errors. */
  public static Sensitivity of(Trial trial, Model base) {
    return of(
        trial, base, List.of(), TRENDS, Vcov.defaultFor(base, trial.cohort()), Df.DEFAULT, 0.95);
  }

  /**
   * Refits a base model with other structures and trends. One that cannot be fitted is reported as
   * failed, with the reason in the notes. With subgroups, each model has a row for each level and
   * each difference.
   *
   * @param correlations if empty, those of {@link #CORRELATIONS} that the model and the data allow
   * @throws InputException if no model can be fitted
   */
  public static Sensitivity of(
      Trial trial,
      Model base,
      List<Correlation> correlations,
      List<Trend> trends,
      Vcov vcov,
      Df df,
      double level) {
    Distributions.probability("level", level);
    if (!trial.hasTime() && trends.stream().anyMatch(Trend::needsTime)) {
      throw new InputException(
          "The data have no times of recruitment, so no trend within periods can be fitted. Give a"
              + " time column, or the trend 'period' to compare the structures alone.");
    }
    Set<Note> notes = new LinkedHashSet<>();
    List<Model> models =
        (correlations.isEmpty() ? allowed(trial, base, notes) : correlations)
            .stream()
                .distinct()
                .flatMap(structure -> trends.stream().distinct().map(base.with(structure)::with))
                .toList();
    List<SensitivityFit> attempts = SensitivityFit.all(trial, models, vcov, df, level);
    List<String> terms = SensitivityFit.terms(attempts);
    List<Row> rows = new ArrayList<>();
    for (SensitivityFit attempt : attempts) {
      notes.addAll(attempt.notes());
      attempt
          .effects()
          .forEach(effect -> rows.add(new Row(attempt.model(), attempt.status(), effect)));
      for (String term : attempt.effects().isEmpty() ? terms : List.<String>of()) {
        rows.add(
            new Row(
                attempt.model(),
                Status.FAILED,
                new Estimate(term, vcov, Double.NaN, Double.NaN, Double.NaN, level)));
      }
    }
    EffectScale geometric =
        attempts.stream()
            .map(SensitivityFit::geometric)
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    return new Sensitivity(rows, new ArrayList<>(notes), trial.cohort(), geometric);
  }

  private static List<Correlation> allowed(Trial trial, Model base, Set<Note> notes) {
    if (Rows.of(trial).samplingWeights() != null
        || base.fixedClusters()
        || !base.family().takesCorrelation(base.approach())) {
      return List.of(Correlation.INDEPENDENCE);
    }
    List<Correlation> allowed = new ArrayList<>();
    for (Correlation structure : CORRELATIONS) {
      try {
        if (base.with(structure).correlation().continuous() && !trial.hasTime()) {
          notes.add(
              Note.info(
                  "structure_left_out",
                  Note.Subject.MODEL,
                  "The table leaves out '" + structure + "', which needs times."));
        } else {
          allowed.add(structure);
        }
      } catch (InputException refused) {
        notes.add(
            Note.info(
                "structure_left_out",
                Note.Subject.MODEL,
                "The table leaves out '" + structure + "'. " + refused.getMessage()));
      }
    }
    return allowed.isEmpty() ? List.of(base.correlation()) : allowed;
  }

  /** What the estimates are, such as a conditional odds ratio. */
  public String measure(boolean exponentiated) {
    return measure(rows.get(0), exponentiated);
  }

  private String measure(Row row, boolean exponentiated) {
    return exponentiated && geometric != null
        ? geometric.measure()
        : row.model.measure(exponentiated, cohort);
  }

  /** On the link scale. */
  public Table table() {
    return table(false);
  }

  /**
   * The rows. Those of a binary or count model also name their measure.
   *
   * @param exponentiate whether to give ratios; the standard error stays on the link scale
   */
  public Table table(boolean exponentiate) {
    Estimates effects = new Estimates(rows.stream().map(Row::effect).toList(), List.of());
    Table.Builder<Row> table =
        Table.from(rows)
            .text("correlation", row -> row.model.correlation().toString())
            .text("trend", row -> row.model.trend().toString())
            .columns(
                !exponentiate
                    ? effects.table()
                    : geometric == null ? effects.exponentiated() : geometric.table(effects))
            .text("status", row -> row.status.toString());
    if (exponentiate || rows.stream().anyMatch(row -> !row.model.family().continuous())) {
      table.text("measure", row -> measure(row, exponentiate));
    }
    return table.build();
  }
}
