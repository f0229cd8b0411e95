package org.ctwedge.internal.rows.followup;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.TrialProvenance;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/** Applies the user's choice for follow-up that passes a switch, and says how much does. */
public final class CrossoverRule {
  /** Below this share of the control follow-up, the effect is diluted by less than a twentieth. */
  private static final double NOTABLE_SHARE = 0.05;

  /** Follow-up in years, and most that is in months, ends before this. */
  private static final double FEW_DAYS = 24;

  private CrossoverRule() {}

  /**
   * The rows to fit, for a trial with follow-up. {@code chosen} is null if the user did not say.
   */
  public static SortedTrial apply(SortedTrial trial, @Nullable Crossover chosen, List<Note> notes) {
    Crossover crossover = Objects.requireNonNullElse(chosen, Crossover.ENTRY);
    TrialProvenance origin = trial.origin();
    if (origin.spans().isEmpty()) {
      withoutDates(trial.rows(), crossover, notes);
      return trial;
    }
    FollowUpSplitter splitter =
        FollowUpSplitter.dated(trial.rows(), origin.clusters(), origin.spans());
    FollowUpSplitter.Passing passing = splitter.passing();
    if (passing.participants() > 0) {
      notes.add(describe(passing, crossover));
      if (chosen == null && passing.controlShare() > NOTABLE_SHARE) {
        notes.add(
            Note.warn(
                "crossover_dilutes",
                Subject.DESIGN,
                ("%s of the control follow-up was spent under the intervention, if follow-up is in"
                        + " days. That dilutes the effect of an intervention that reaches everybody"
                        + " in a cluster: then set 'crossover' to switch or censor. If it acts only"
                        + " at recruitment, set it to entry.")
                    .formatted(Prose.percent(passing.controlShare(), 0))));
      }
      noteUnknownStarts(origin, crossover, notes);
    }
    if (crossover == Crossover.ENTRY) {
      return trial;
    }
    noteOtherUnit(trial.rows(), passing, crossover, notes);
    FollowUpSplitter.Split split = splitter.split(crossover);
    int[] source = Arrays.stream(split.parent()).map(trial::sourceRow).toArray();
    return new SortedTrial(split.rows(), source, trial.sourceSize(), origin, trial);
  }

  private static void withoutDates(Rows rows, Crossover crossover, List<Note> notes) {
    if (crossover != Crossover.ENTRY) {
      throw new InputException(
          ("The crossover '%s' needs to know when each cluster switched in a participant's"
                  + " follow-up. Give the dates of entry as the time, with the follow-up in days,"
                  + " or leave out 'crossover'.")
              .formatted(crossover));
    }
    if (switches(rows)) {
      notes.add(
          Note.info(
                  "crossover_unknown",
                  Subject.DESIGN,
                  "Participants are analysed under the condition at their entry. Without dates of"
                      + " entry, it is not known how much follow-up passes a cluster's switch.")
              .forReader());
    }
  }

  private static boolean switches(Rows rows) {
    return IntStream.range(0, rows.clusters())
        .anyMatch(i -> rows.start()[i] != Rows.NEVER && !rows.treated()[rows.clusterSpell()[i]]);
  }

  /** Years or months that are read as days hardly ever reach a switch. */
  private static void noteOtherUnit(
      Rows rows, FollowUpSplitter.Passing passing, Crossover crossover, List<Note> notes) {
    double longest = Arrays.stream(Objects.requireNonNull(rows.followUp()).exit()).max().orElse(0);
    if (switches(rows)
        && (passing.participants() == 0
            || (longest <= FEW_DAYS && passing.controlShare() < NOTABLE_SHARE))) {
      notes.add(
          Note.warn(
              "follow_up_unit",
              Subject.DATA,
              ("%s follow-up passes a switch, so the crossover '%s' changes little. Follow-up is taken"
                      + " to be in days, and the longest is %s. If it is in years, months or weeks,"
                      + " convert it to days.")
                  .formatted(
                      passing.participants() == 0 ? "No" : "Hardly any",
                      crossover,
                      Prose.significant(longest, 3))));
    }
  }

  private static Note describe(FollowUpSplitter.Passing passing, Crossover crossover) {
    String handling =
        switch (crossover) {
          case ENTRY -> "They are analysed under the condition at their entry.";
          case SWITCH -> "From then on they are analysed under the new condition.";
          case CENSOR -> "Their follow-up is censored there.";
        };
    return Note.info(
            "follow_up_past_switch",
            Subject.DESIGN,
            ("%s still followed when their cluster switched, and %s of the days of follow-up of"
                    + " those recruited under control lie past a switch. %s")
                .formatted(
                    Prose.count(passing.participants(), "participant")
                        + (passing.participants() == 1 ? " was" : " were"),
                    Prose.percent(passing.controlShare(), 1),
                    handling))
        .forReader();
  }

  private static void noteUnknownStarts(
      TrialProvenance origin, Crossover crossover, List<Note> notes) {
    List<String> unsure =
        IntStream.range(0, origin.clusters().size())
            .filter(i -> !origin.startKnown()[i])
            .mapToObj(origin.clusters()::get)
            .toList();
    if (crossover != Crossover.ENTRY && !unsure.isEmpty()) {
      notes.add(
          Note.warn(
              "switch_unobserved",
              Subject.DESIGN,
              ("Nobody was recruited in the period before the first treated one in cluster %s, so"
                      + " follow-up in that period counts as control. If the intervention began"
                      + " earlier, give a 'start' column.")
                  .formatted(RowErrors.quoted(unsure))));
    }
  }
}
