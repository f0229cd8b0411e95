package org.ctwedge.internal.checks;

import java.util.List;
import java.util.function.DoublePredicate;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.rows.OutcomeCoding;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.table.Numbers;

/** Refuses an outcome that the family cannot have, at the first row that shows it. */
final class FamilyChecks {
  /** The log of 485 million. */
  private static final double LARGEST_LOG = 20;

  private FamilyChecks() {}

  static void check(SortedTrial trial, Model model, List<Note> notes) {
    Rows rows = trial.rows();
    OutcomeCoding.Meaning outcome = trial.origin().outcome();
    Family family = model.family();
    OutcomeFamily distribution = OutcomeFamily.of(family);
    if (outcome.shape() == OutcomeCoding.Shape.TRIALS && !family.binary()) {
      throw new InputException(
          ("Events out of trials need the family binomial, and the family is %s. Set it, "
                  + "or for a rate give '%s' as the 'exposure' of a poisson model.")
              .formatted(family, outcome.people()));
    }
    if (outcome.shape() == OutcomeCoding.Shape.SUMMARY && !family.continuous()) {
      throw new InputException(
          ("Summaries with 'count' and 'sd' suit only the family gaussian. For the family "
                  + "%s, give each row's %s.")
              .formatted(
                  family,
                  family.binary()
                      ? "events with their 'trials'"
                      : family.ordered()
                          ? "category with its 'frequency'"
                          : "total with its 'exposure'"));
    }
    checkOffset(trial, model, notes);
    if (rows.outcome() == null || rows.count() != null || family.timeToEvent()) {
      return;
    }
    if (family.binary()) {
      checkBinary(trial, distribution);
    } else if (!outcome.other().isEmpty()) {
      int row = first(trial, value -> true);
      throw trial
          .origin()
          .problems()
          .at(
              outcome.name(),
              trial.sourceRow(row),
              rows.outcomes()[row] == 1 ? outcome.event() : outcome.other(),
              "which is not a number. For a two-valued outcome use the family binomial, or name its"
                  + " 'event'.");
    } else if (family.counts()) {
      int row = first(trial, value -> !distribution.admitsOutcome(value));
      if (row >= 0) {
        throw at(
            trial,
            row,
            (family.quasi()
                    ? "but a quasi-Poisson outcome is 0 or more. "
                    : "but a count is a whole number from 0. ")
                + (rows.outcomes()[row] < 0
                    ? "Correct it, or mark it as missing."
                    : "If it is a rate, give the count and its 'exposure'."));
      }
    }
  }

  private static void checkBinary(SortedTrial trial, OutcomeFamily family) {
    int row = first(trial, value -> !family.admitsOutcome(value));
    if (row < 0) {
      return;
    }
    double value = trial.rows().outcomes()[row];
    String remedy;
    if (value > 0 && value < 1) {
      remedy = "A proportion needs its trials: give the number of events, and the column 'trials'.";
    } else if (value < 0 || !OutcomeCoding.whole(value)) {
      remedy = "Correct it, or use another family.";
    } else if (first(trial, other -> other != 1 && other != value) < 0) {
      remedy = "If the column's two codes are no and yes, name the one that is the 'event'.";
    } else {
      remedy =
          "If it counts events, give their 'trials'. If it is a code for unknown, mark it"
              + " as missing.";
    }
    throw at(
        trial,
        row,
        (family.quasi()
                ? "but a quasi-binomial outcome lies from 0 to 1. "
                : "but a binomial outcome is 0 or 1. ")
            + remedy);
  }

  private static void checkOffset(SortedTrial trial, Model model, List<Note> notes) {
    double[] offset = trial.rows().offset();
    OutcomeCoding.Meaning outcome = trial.origin().outcome();
    if (offset == null) {
      return;
    }
    if (outcome.exposure() && !model.link().takesExposure()) {
      throw new InputException(
          ("An 'exposure' makes the outcome a rate, which needs a log link or cloglog, and the link "
                  + "is %s. Use the family poisson for a count or the link cloglog for a binary outcome, or leave it out. For an effect by time since "
                  + "the switch, set 'effect' to exposure.")
              .formatted(model.link()));
    }
    if (model.family().continuous()) {
      throw new InputException(
          "An offset suits the families poisson and binomial, and the family is gaussian. Set the"
              + " family, or subtract the offset from the outcome.");
    }
    double largest = 0;
    boolean whole = true;
    for (double value : offset) {
      largest = Math.max(largest, value);
      whole &= value > 0 && value == Math.rint(value);
    }
    if (!outcome.exposure()
        && trial.origin().source() != null
        && (largest > LARGEST_LOG || (whole && largest > 2))) {
      notes.add(
          Note.warn(
              "offset_not_log",
              Note.Subject.DATA,
              ("The offset '%s' reaches %s, and does not look like a log. If it is the "
                      + "time at risk, take its log or give it as the 'exposure'.")
                  .formatted(outcome.offset(), Numbers.text(largest))));
    }
  }

  /** The sorted row that comes first in the user's data among those at fault, or −1. */
  private static int first(SortedTrial trial, DoublePredicate fault) {
    double[] y = trial.rows().outcomes();
    int first = -1;
    for (int row = 0; row < y.length; row++) {
      if (fault.test(y[row]) && (first < 0 || trial.sourceRow(row) < trial.sourceRow(first))) {
        first = row;
      }
    }
    return first;
  }

  private static InputException at(SortedTrial trial, int row, String causeAndRemedy) {
    return trial
        .origin()
        .problems()
        .at(
            trial.origin().outcome().name(),
            trial.sourceRow(row),
            Numbers.text(trial.rows().outcomes()[row]),
            causeAndRemedy);
  }
}
