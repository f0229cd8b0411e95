package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Family;
import org.ctwedge.table.Prose;
import org.ctwedge.table.RowKind;

/** The refusals, cautions and sentences of a {@link Selection}. */
final class SelectionNotes {
  private static final int DIGITS = 3;

  /** A standard error of the ratio below this is rounding error. */
  private static final double NO_VARIATION = 1e-8;

  /**
   * A gap counts if it is this share of a period, and less likely than that under even arrivals.
   */
  private static final double LEAST_GAP = 0.05;

  private static final double GAP_CHANCE = 1e-4;

  private SelectionNotes() {}

  /** Refuses a fit whose rows do not tell how many participants were recruited. */
  static void requireCounts(Fit fit) {
    Family family = fit.model().family();
    Rows rows = Rows.of(fit.trial());
    RowKind kind = fit.trial().rowMeaning().kind();
    if (!(family.continuous() || family.binary() || family.counts())) {
      throw new InputException(
          "The correction for selection works on a difference in means, risks or rates, which the family '"
              + family
              + "' does not have. Fit a binary outcome made from it, such as the event by a fixed time.");
    }
    if (kind == RowKind.TOTAL || kind == RowKind.TIME_AT_RISK) {
      throw new InputException(
          "The rows are "
              + (kind == RowKind.TOTAL ? "totals" : "stretches of time at risk")
              + ", which do not say how many participants were recruited. Fit one row for each"
              + " participant"
              + (family.binary() ? ", or events with their number of 'trials'." : "."));
    }
    if (rows.samplingWeights() != null) {
      throw new InputException(
          "With 'weights', the rows do not say how many participants were recruited. Fit the model without them.");
    }
    if (rows.person() != null && !recruitsUnderIntervention(rows, rows.person())) {
      throw new InputException(
          "This is a closed cohort: nobody joined after their cluster switched, so the intervention cannot"
              + " have changed who was recruited. If participants dropped out, treat that as missing data.");
    }
  }

  private static boolean recruitsUnderIntervention(Rows rows, int[] person) {
    for (int i = 0; i < rows.clusters(); i++) {
      boolean[] seen = new boolean[rows.firstRow(i + 1) - rows.firstRow(i)];
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          if (rows.treated()[s] && s > rows.clusterSpell()[i] && !seen[person[row]]) {
            return true;
          }
          seen[person[row]] = true;
        }
      }
    }
    return false;
  }

  static List<Note> cautions(Fit fit, Estimate ratio) {
    Rows rows = Rows.of(fit.trial());
    List<Note> notes = new ArrayList<>();
    if (new TwoWayRegression(rows).leavesOutSwitches()) {
      notes.add(
          fact(
              "selection_switch_periods",
              "Cluster-periods that hold both conditions are left out of the comparison of the numbers recruited."));
    }
    if (ratio.estimate() != 1 && ratio.stdError() < NO_VARIATION) {
      notes.add(
          Note.warn(
              "selection_planned_sizes",
              Subject.RECRUITMENT,
              "The numbers change by exactly the same ratio in every cluster, as when sizes are fixed by design."
                  + " If they were, they say nothing about who was recruited, and the correction does not apply."));
    }
    if (hasPartialTransitions(rows)) {
      notes.add(
          Note.warn(
              "selection_partial_periods",
              Subject.RECRUITMENT,
              "Nobody was recruited for a part of the period before or after each switch, as under a short"
                  + " transition. The smaller numbers there are counted as selection. Leave out those"
                  + " cluster-periods whole, with 'subset'."));
    }
    if (fit.model().correlation().clustered()) {
      MarginChecks.of(FittedModel.of(fit)).stream()
          .filter(Note::warning)
          .findFirst()
          .map(
              doubt ->
                  doubt.withText(
                      "The effect that is corrected here is the average cluster's difference, as sw_margins gives it. "
                          + doubt.text()))
          .ifPresent(notes::add);
    }
    if (rows.person() != null) {
      notes.add(
          fact(
              "selection_cohort",
              "In this open cohort the numbers are those seen in each period, so they reflect both joining and leaving."));
    }
    return notes;
  }

  /** Whether the periods next to the switches, and no others, all lack their start or their end. */
  private static boolean hasPartialTransitions(Rows rows) {
    double[] time = rows.time();
    if (time == null) {
      return false;
    }
    for (int side : new int[] {1, -1}) {
      // The least gap at that end of a period: first next to a switch, and then elsewhere.
      double[] gaps = {1, 1};
      int near = 0;
      for (int i = 0; i < rows.clusters(); i++) {
        for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
          int beside = s - side;
          boolean atSwitch =
              beside >= rows.clusterSpell()[i]
                  && beside < rows.clusterSpell()[i + 1]
                  && rows.treated()[beside] != rows.treated()[s];
          if (atSwitch && rows.period()[beside] == rows.period()[s]) {
            continue;
          }
          double gap =
              side > 0
                  ? time[rows.spellRow()[s]] - (rows.period()[s] - 1)
                  : rows.period()[s] - time[rows.spellRow()[s + 1] - 1];
          gaps[atSwitch ? 0 : 1] = Math.min(gaps[atSwitch ? 0 : 1], gap);
          near += atSwitch ? rows.spellRow()[s + 1] - rows.spellRow()[s] : 0;
        }
      }
      double excess = gaps[0] - gaps[1];
      if (excess > LEAST_GAP && Math.pow(1 - excess, near) < GAP_CHANCE) {
        return true;
      }
    }
    return false;
  }

  static Note impossible(double least, double greatest) {
    return Note.warn(
        "selection_impossible_difference",
        Subject.RECRUITMENT,
        "The outcomes allow differences from "
            + range(least, greatest)
            + " only. Disregard the rows for any other difference.");
  }

  private static Note fact(String code, String text) {
    return Note.info(code, Subject.RECRUITMENT, text).forReader();
  }

  static String describe(Selection selection, Fit fit, double level) {
    String exchange =
        " This does not rule out an exchange of one kind of participant for another, which the"
            + " numbers cannot show.";
    if (new TwoWayRegression(Rows.of(fit.trial())).sizesAreFixed()) {
      return "Each cluster has the same number of participants in every period, as when sizes are"
          + " fixed by design. There are no extra participants to correct for."
          + exchange;
    }
    Estimate ratio = selection.recruitmentRatio();
    String confidence = Prose.percent(level) + " confidence interval";
    return "Allowing for cluster and period, "
        + figure(ratio.estimate())
        + " times as many participants were analysed under the intervention as under control"
        + (Double.isNaN(ratio.stdError())
            ? "."
            : " (" + confidence + " " + range(ratio.confLow(), ratio.confHigh()) + ").")
        + (ratio.rejectsNull() ? "" : " That is no clear change." + exchange)
        + " The correction assumes that the intervention moves recruitment one way only. If the change is real, "
        + Prose.percent(selection.share(), 1)
        + " of the participants under "
        + (ratio.estimate() >= 1 ? "the intervention" : "control")
        + " are extra: they would not have been recruited under the other condition."
        + (fit.covariates().isEmpty()
            ? ""
            : " The model already allows for "
                + Prose.list(fit.covariates())
                + ", so an assumed difference is the part that remains beyond that.")
        + tipping(selection, fit, confidence)
        + bounds(selection);
  }

  private static String tipping(Selection selection, Fit fit, String confidence) {
    Estimate plain = selection.corrected(0);
    if (Double.isNaN(plain.stdError())) {
      return "";
    }
    String now = " Without a correction the " + confidence + " of the " + selection.measure();
    double point = selection.tippingPoint();
    return now
        + (plain.rejectsNull() ? " excludes 0." : " includes 0.")
        + (Double.isNaN(point) || !selection.allows(point)
            ? " That stays so even if the extra participants have the most extreme outcomes."
            : " That would change if the extra participants' "
                + fit.model().family().meanWord()
                + " were "
                + figure(Math.abs(point))
                + (point > 0 ? " above" : " below")
                + " that of the others"
                + (fit.covariates().isEmpty() ? "." : " with the same covariates."));
  }

  private static String bounds(Selection selection) {
    List<Estimate> bounds = selection.bounds();
    return Double.isNaN(bounds.get(0).estimate())
        ? " The range of effects that the outcomes allow cannot be found from their means."
        : " At worst the extra participants have the lowest or the highest outcomes, which allows"
            + " effects from "
            + range(bounds.get(0).estimate(), bounds.get(1).estimate())
            + ".";
  }

  private static String range(double low, double high) {
    return figure(low) + " to " + figure(high);
  }

  private static String figure(double value) {
    return Prose.significant(value, DIGITS);
  }
}
