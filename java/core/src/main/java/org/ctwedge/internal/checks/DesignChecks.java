package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.internal.support.Handle;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;

/** Refuses data that cannot support a model, with the cause in a trialist's words. */
public final class DesignChecks {
  private DesignChecks() {}

  /** Returns the caveats of a design that passes. */
  public static List<Note> check(Handle<SortedTrial> trial, Model model) {
    SortedTrial sorted = SortedTrial.of(trial);
    List<Note> notes = new ArrayList<>();
    if (model.family().ordered()) {
      OrdinalChecks.check(sorted, notes);
    } else {
      OrdinalChecks.refuseCategories(sorted);
    }
    requireFollowUp(sorted, model);
    FamilyChecks.check(sorted, model, notes);
    requireComparison(trial);
    if (model.correlation() == Correlation.CTD && sorted.rows().time() == null) {
      throw new InputException(
          "The correlation 'ctd' needs each participant's time of recruitment. Give a time column, or"
              + " use 'dtd', which needs only periods.");
    }
    if (!concurrent(sorted.rows())) {
      throw refusal(sorted, beforeAndAfter(sorted.origin().treatment().column(), model));
    }
    PersonChecks.requireCohort(sorted);
    SubgroupChecks.checkSubgroups(sorted, model, notes);
    if (model.effect() == Effect.EXPOSURE) {
      notes.addAll(checkExposure(sorted.rows(), sorted.origin()));
    }
    return notes;
  }

  /** A time to an event and the family survival need each other. */
  private static void requireFollowUp(SortedTrial trial, Model model) {
    boolean survival = model.family().timeToEvent();
    if (survival && trial.rows().followUp() == null) {
      throw new InputException(
          "The family survival needs the length of follow-up. In R write the outcome as Surv(time, status), and on the command line give --follow-up.");
    }
    if (!survival && trial.rows().followUp() != null) {
      throw new InputException(
          ("The outcome is a time to an event, and the family is %s. Use the family survival, which"
                  + " gives a hazard ratio and allows for censoring.")
              .formatted(model.family()));
    }
  }

  /** At least three clusters, and someone under each condition. */
  public static void requireComparison(Handle<SortedTrial> trial) {
    Rows rows = Rows.of(trial);
    if (rows.clusters() < 3) {
      throw refusal(
          SortedTrial.of(trial),
          "There are only "
              + rows.clusters()
              + " clusters with data, and at least 3 are needed."
              + " Check the cluster column, the missing values and any filter.");
    }
    int treated = 0;
    for (boolean spell : rows.treated()) {
      treated += spell ? 1 : 0;
    }
    if (treated == 0 || treated == rows.spells()) {
      throw refusal(
          SortedTrial.of(trial),
          (treated == 0 ? "Nobody is treated" : "Everybody is treated")
              + " according to '"
              + SortedTrial.of(trial).origin().treatment().column()
              + "', so the conditions cannot be compared. Check that column."
              + (treated == 0
                  ? " To estimate only the correlations from routine data, give the clusters the allocation that you plan."
                  : ""));
    }
  }

  /**
   * Whether some period has both conditions. If clusters switch within it, that is not enough:
   * their times must overlap as well.
   */
  private static boolean concurrent(Rows rows) {
    int first = rows.firstPeriod();
    double[] time = rows.time();
    boolean[] switching = new boolean[rows.lastPeriod() - first + 1];
    double[][] earliest = new double[2][switching.length];
    double[][] latest = new double[2][switching.length];
    for (int side = 0; side < 2; side++) {
      Arrays.fill(earliest[side], Double.POSITIVE_INFINITY);
      Arrays.fill(latest[side], Double.NEGATIVE_INFINITY);
    }
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int j = rows.period()[s] - first;
        int side = rows.treated()[s] ? 1 : 0;
        switching[j] |= s > rows.clusterSpell()[i] && rows.period()[s] == rows.period()[s - 1];
        earliest[side][j] =
            Math.min(earliest[side][j], time == null ? 0 : time[rows.spellRow()[s]]);
        latest[side][j] =
            Math.max(latest[side][j], time == null ? 0 : time[rows.spellRow()[s + 1] - 1]);
      }
    }
    for (int j = 0; j < switching.length; j++) {
      boolean both = Double.isFinite(earliest[0][j] + earliest[1][j]);
      boolean overlap =
          time == null || (earliest[0][j] < latest[1][j] && earliest[1][j] < latest[0][j]);
      if (both && (overlap || !switching[j])) {
        return true;
      }
    }
    return false;
  }

  /** An error hides the notes, and the rows that were left out may be its real cause. */
  private static InputException refusal(SortedTrial trial, String message) {
    StringBuilder text = new StringBuilder(message);
    for (Note note : trial.origin().notes()) {
      if (note.code().equals("rows_missing") || note.code().equals("rows_filtered")) {
        text.append(" Note that ").append(note.text());
        text.append(
            note.warning()
                ? " If a value is written only in the first row of its block, copy it to the other rows."
                : "");
      }
    }
    return new InputException(text.toString());
  }

  private static String beforeAndAfter(String column, Model model) {
    return "All clusters switch together according to '"
        + column
        + "': treated and control participants are never seen at the same time, so "
        + (model.trend().kind() == Trend.Kind.NONE
            ? "the comparison is not randomised, and any other change over time would be counted as the effect."
            : "the effect cannot be told apart from the trend.")
        + " Check the treatment and period columns, and any filter. If they are right, this is"
        + " a before-and-after study: use a program for interrupted time series, or add"
        + " clusters that did not switch at that time.";
  }

  private static List<Note> checkExposure(Rows rows, TrialProvenance origin) {
    List<String> unsure = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        double[] time = rows.time();
        int row = rows.spellRow()[s];
        boolean later =
            rows.period()[s] > rows.period()[s - 1] || (time != null && time[row] > time[row - 1]);
        // People of both conditions may share the day of the switch.
        if (rows.treated()[s - 1] && !rows.treated()[s] && later) {
          throw new InputException(
              "Cluster '"
                  + origin.clusters().get(i)
                  + "' returns to control in period "
                  + origin.periodName(rows.period()[s])
                  + ", so it has no exposure time. Correct '"
                  + origin.treatment().column()
                  + "', or use a constant or calendar effect.");
        }
      }
      if (!origin.startKnown()[i]) {
        unsure.add(origin.clusters().get(i));
      }
    }
    return unsure.isEmpty()
        ? List.of()
        : List.of(
            Note.warn(
                "start_unobserved",
                Subject.DESIGN,
                "The period before the first treated one is not observed in cluster "
                    + RowErrors.quoted(unsure)
                    + ", so exposure time counts from the first"
                    + " treated period seen. If the intervention began earlier, give a 'start'"
                    + " column."));
  }
}
