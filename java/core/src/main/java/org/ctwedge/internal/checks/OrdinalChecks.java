package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.selection.RowErrors;

/** Whether an outcome can be fitted as ordered categories, which are its distinct values. */
public final class OrdinalChecks {
  /** Each category costs a cut point. */
  private static final int MOST_CATEGORIES = 50;

  private OrdinalChecks() {}

  /** For a model of ordered categories. */
  public static void check(SortedTrial trial, List<Note> notes) {
    OutcomeCoding.Meaning outcome = trial.origin().outcome();
    double[] seen = Arrays.stream(trial.rows().outcomes()).sorted().distinct().toArray();
    List<String> names = Arrays.stream(seen).mapToObj(outcome::categoryName).toList();
    if (seen.length < 3) {
      throw new InputException(
          "An ordinal outcome needs at least three categories, and the rows used have only %s in '%s'. %s"
              .formatted(
                  RowErrors.quoted(names),
                  outcome.name(),
                  seen.length == 2
                      ? "Use the family binomial for two categories."
                      : "Check the column and any filter."));
    }
    if (seen.length > MOST_CATEGORIES) {
      throw new InputException(
          ("Column '%s' has %s different values, and an ordinal outcome may have %s. Use the family"
                  + " gaussian for a measurement, or merge neighbouring values.")
              .formatted(outcome.name(), seen.length, MOST_CATEGORIES));
    }
    List<String> empty = new ArrayList<>(outcome.categories());
    empty.removeAll(names);
    if (!empty.isEmpty()) {
      notes.add(
          Note.info(
                  "category_empty",
                  Subject.DATA,
                  "No participant analysed is in category %s of '%s', so the model leaves it out."
                      .formatted(RowErrors.quoted(empty), outcome.name()))
              .forReader());
    }
  }

  /** For any other model: named categories have an order, but no distances. */
  public static void refuseCategories(SortedTrial trial) {
    OutcomeCoding.Meaning outcome = trial.origin().outcome();
    if (!outcome.categories().isEmpty()) {
      throw new InputException(
          ("Column '%s' is an ordinal outcome, with the categories %s. Use the family ordinal. To"
                  + " compare the categories above a threshold with the rest, make a column of 0"
                  + " and 1 and use the family binomial.")
              .formatted(outcome.name(), RowErrors.quoted(outcome.categories())));
    }
  }
}
