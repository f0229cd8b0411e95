package org.ctwedge.io.write;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Estimates;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * Effect tables as R and the command line give them. Those of a binary or count outcome end with
 * the column "measure", so that a row copied elsewhere still says what it holds.
 */
public final class Effects {
  private static final List<String> ON_LINK_SCALE = List.of("estimate", "conf.low", "conf.high");

  private Effects() {}

  /** Effects, contrasts or coefficients, as ratios if they are exponentiated. */
  public static Table table(Estimates estimates, Model model, boolean exponentiate) {
    String measure = model.measure(exponentiate);
    return labelled(
        exponentiate ? estimates.exponentiated() : estimates.table(),
        model,
        row -> measure(estimates.rows().get(row).term(), measure, exponentiate));
  }

  private static String measure(String term, String measure, boolean exponentiate) {
    if (term.equals("(Intercept)")) {
      return measure.replace(" ratio", "").replace(" difference", "");
    }
    return term.startsWith("difference:") || term.contains(":difference:")
        ? (exponentiate ? "ratio of " : "difference of ") + measure + "s"
        : measure;
  }

  /** Standardised means, with their difference and ratio. */
  public static Table margins(Estimates estimates, Model model) {
    String mean = model.family() == Family.BINOMIAL ? "marginal risk" : "marginal rate";
    return labelled(
        estimates.table(),
        model,
        row -> {
          String term = estimates.rows().get(row).term();
          return term.equals("difference") || term.equals("ratio") ? mean + " " + term : mean;
        });
  }

  /**
   * Any other table of one term's estimates on the link scale.
   *
   * @param term null for the fit's main one
   */
  public static Table ofTerm(Table table, Fit fit, @Nullable String term, boolean exponentiate) {
    String measure =
        measure(
            term == null ? fit.mainTerm() : term, fit.model().measure(exponentiate), exponentiate);
    List<Column> columns = new ArrayList<>();
    for (Column column : table.columns()) {
      columns.add(
          exponentiate && column instanceof Numbers values && ON_LINK_SCALE.contains(column.name())
              ? Numbers.of(column.name(), Arrays.stream(values.toArray()).map(Math::exp).toArray())
              : column);
    }
    return labelled(new Table(columns), fit.model(), row -> measure);
  }

  private static Table labelled(Table table, Model model, IntFunction<String> measure) {
    return model.family() == Family.GAUSSIAN
        ? table
        : Table.from(IntStream.range(0, table.rows()).boxed().toList())
            .columns(table)
            .text("measure", measure::apply)
            .build();
  }

  /** Warns of a confidence level that looks like a significance level. */
  public static List<Note> ofLevel(double level) {
    return level > 0 && level <= 0.2
        ? List.of(
            Note.warn(
                "The level is "
                    + Numbers.text(level)
                    + ", which is the share of intervals that cover the truth, and not the size of"
                    + " a test. For the usual interval, give 0.95."))
        : List.of();
  }
}
