package org.ctwedge.internal.rows.codes;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.RowOrder;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.input.TrialColumns;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;

/** Numbers enter as they are, and text as categories, unless the text is spoilt numbers. */
public final class CovariateReader {
  private static final int LEVEL_LIMIT = 200;

  /** With this many different numbers, a column is more likely measured than coded. */
  private static final int MANY_NUMBERS = 10;

  private CovariateReader() {}

  public static List<Rows.Covariate> gather(
      TrialColumns given, int[] order, RowErrors problems, List<Note> notes) {
    List<Rows.Covariate> covariates = new ArrayList<>();
    for (Column column : given.covariates) {
      // Subgroups bring their own main effect.
      if (given.by == null || !given.by.name().equals(column.name())) {
        covariates.add(gather(column, order, problems, notes));
      }
    }
    return List.copyOf(covariates);
  }

  private static Rows.Covariate gather(
      Column column, int[] order, RowErrors problems, List<Note> notes) {
    if (column instanceof Numbers) {
      return new Rows.Covariate(
          column.name(), RowOrder.gather(problems.numbers(column), order), List.of());
    }
    if (column instanceof Dates) {
      throw problems.at(
          column, order[0], "a date, which cannot be a covariate. Convert it to a number.");
    }
    Labels labels = Labels.from(column);
    if (labels.order() == Labels.Order.NONE) {
      notes.addAll(screen(labels, problems));
    }
    return UsedLevels.of(
            labels,
            order,
            LEVEL_LIMIT,
            "Merge its categories. If it is a measurement, convert it to numbers.",
            notes)
        .gather(labels, order);
  }

  /**
   * Refuses plain text that is a measurement with a few words in it, and warns of such a factor.
   */
  public static List<Note> screen(Labels labels, RowErrors problems) {
    List<DistinctValues.Value> found = new DistinctValues(labels, problems).found;
    DistinctValues.Value word = null;
    int numbers = 0;
    int fractions = 0;
    for (DistinctValues.Value value : found) {
      if (RowErrors.looksNumeric(value.text().replace(',', '.'))) {
        numbers++;
        fractions += value.key().matches(".*[.,].*") ? 1 : 0;
      } else if (word == null || value.row() < word.row()) {
        word = value;
      }
    }
    if (2 * numbers <= found.size()
        || (numbers < MANY_NUMBERS && (fractions < 3 || word == null))) {
      return List.of();
    }
    if (word != null && labels.order() == Labels.Order.NONE) {
      throw problems.at(
          labels,
          word.row(),
          "which is not a number, though most of the column's values are. Mark it as missing and"
              + " convert the column to numbers, or declare the column a factor.");
    }
    return word == null && labels.order() != Labels.Order.NONE
        ? List.of()
        : List.of(
            Note.warn(
                "numbers_as_text",
                Subject.DATA,
                ("Column '%s' holds numbers as text%s, so it enters as %s categories. If "
                        + "it is a measurement, convert it to numbers.")
                    .formatted(
                        labels.name(),
                        word == null ? "" : ", beside '" + word.text() + "'",
                        found.size())));
  }
}
