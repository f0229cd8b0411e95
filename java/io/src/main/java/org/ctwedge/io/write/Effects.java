package org.ctwedge.io.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.MarginOptions;
import org.ctwedge.model.Model;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Effect tables as R and the command line give them. Unless they hold plain differences of means,
 * they have the column "measure", so that a row copied elsewhere still says what it holds.
 */
public final class Effects {
  private static final List<String> ON_LINK_SCALE =
      List.of("estimate", "conf.low", "conf.high", "null");

  private Effects() {}

  /** Effects, contrasts or coefficients, as ratios if they are exponentiated. */
  public static Table table(Estimates estimates, Fit fit, boolean exponentiate) {
    return table(estimates, fit.model(), EffectScale.of(fit, exponentiate));
  }

  /** The same from the model alone, which does not tell whether the outcome is a logarithm. */
  public static Table table(Estimates estimates, Model model, boolean exponentiate) {
    return table(estimates, model, EffectScale.of(model, exponentiate));
  }

  private static Table table(Estimates estimates, Model model, EffectScale scale) {
    return labelled(
        scale.table(estimates),
        scale.ratio() || !model.family().continuous(),
        row -> scale.measure(estimates.rows().get(row).term()));
  }

  /**
   * Standardised means with their difference and ratio, and a column that says whose. An ordinal
   * outcome adds the column category, and a time to an event the column at.
   */
  public static Table margins(Estimates estimates, Fit fit, MarginOptions options) {
    Table table =
        labelled(
            estimates.table(),
            EffectScale.hasRatio(fit) || !fit.model().family().continuous(),
            row -> MarginOptions.measure(fit, estimates.rows().get(row).term()));
    table = withText(table, "population", row -> options.label(fit));
    if (fit.model().family().ordered()) {
      return byCategory(table, estimates);
    }
    return Double.isNaN(options.at())
        ? table
        : Table.from(estimates.rows()).columns(table).number("at", row -> options.at()).build();
  }

  /** Parts a term such as control:severe into the columns category and term. */
  private static Table byCategory(Table table, Estimates estimates) {
    return Table.from(estimates.rows())
        .text("category", row -> row.term().split(":", 2)[1])
        .text("term", row -> row.term().split(":", 2)[0])
        .columns(table.select(table.names().stream().skip(1).toArray(String[]::new)))
        .build();
  }

  /** The same from the model alone, without that column. */
  public static Table margins(Estimates estimates, Model model) {
    return labelled(
        estimates.table(),
        !model.family().continuous(),
        row -> MarginOptions.measure(model.family(), estimates.rows().get(row).term()));
  }

  /**
   * Any other table of one term's estimates on the link scale.
   *
   * @param term null for the fit's main one
   */
  public static Table ofTerm(Table table, Fit fit, @Nullable String term, boolean exponentiate) {
    EffectScale scale = EffectScale.of(fit, exponentiate);
    List<Column> columns = new ArrayList<>();
    for (Column column : table.columns()) {
      columns.add(
          exponentiate && column instanceof Numbers values && ON_LINK_SCALE.contains(column.name())
              ? Numbers.of(
                  column.name(), Arrays.stream(values.toArray()).map(scale::shown).toArray())
              : column);
    }
    return labelled(
        new Table(columns),
        exponentiate || !fit.model().family().continuous(),
        row -> scale.measure(term == null ? fit.mainTerm() : term));
  }

  private static Table labelled(Table table, boolean needed, IntFunction<String> measure) {
    return needed ? withText(table, "measure", measure) : table;
  }

  private static Table withText(Table table, String name, IntFunction<String> text) {
    return Table.from(IntStream.range(0, table.rows()).boxed().toList())
        .columns(table)
        .text(name, text::apply)
        .build();
  }

  /** Warns of a confidence level that looks like a significance level. */
  public static List<Note> ofLevel(double level) {
    return level > 0 && level <= 0.2
        ? List.of(
            Note.warn(
                "level_looks_like_alpha",
                Note.Subject.INFERENCE,
                "The level is "
                    + Numbers.text(level)
                    + ", which is the confidence level, and not the type I error rate."
                    + " For the usual confidence interval, give 0.95."))
        : List.of();
  }
}
