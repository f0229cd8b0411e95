package org.ctwedge.io.write;

import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ctwedge.Note;
import org.ctwedge.inference.Estimates;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/**
 * Effect tables as R and the command line give them. Those of a binary or count outcome end with
 * the column "measure", so that a row copied elsewhere still says what it holds.
 */
public final class Effects {
  private Effects() {}

  /** Effects, contrasts or coefficients, as ratios if they are exponentiated. */
  public static Table table(Estimates estimates, Model model, boolean exponentiate) {
    String measure = model.measure(exponentiate);
    return labelled(
        exponentiate ? estimates.exponentiated() : estimates.table(),
        estimates,
        model,
        term -> {
          if (term.equals("(Intercept)")) {
            return measure.replace(" ratio", "").replace(" difference", "");
          }
          return term.startsWith("difference:") || term.contains(":difference:")
              ? (exponentiate ? "ratio of " : "difference of ") + measure + "s"
              : measure;
        });
  }

  /** Standardised means, with their difference and ratio. */
  public static Table margins(Estimates estimates, Model model) {
    String mean = model.family() == Family.BINOMIAL ? "marginal risk" : "marginal rate";
    return labelled(
        estimates.table(),
        estimates,
        model,
        term ->
            term.startsWith("difference")
                ? mean + " difference"
                : term.startsWith("ratio") ? mean + " ratio" : mean);
  }

  /** Any other table of estimated effects. */
  public static Table onLinkScale(Table table, Model model) {
    return model.family() == Family.GAUSSIAN
        ? table
        : Table.from(Collections.nCopies(table.rows(), model.measure(false)))
            .columns(table)
            .text("measure", measure -> measure)
            .build();
  }

  private static Table labelled(
      Table table, Estimates estimates, Model model, UnaryOperator<String> measure) {
    return model.family() == Family.GAUSSIAN
        ? table
        : Table.from(estimates.rows())
            .columns(table)
            .text("measure", row -> measure.apply(row.term()))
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
