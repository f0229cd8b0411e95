package org.ctwedge.internal.rows;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Crossover;
import org.ctwedge.table.RowMeaning;
import org.jspecify.annotations.Nullable;

/**
 * What ties a trial's sorted rows back to the user's data.
 *
 * @param periods the user's label for each period's number, where they gave labels
 * @param spans how dates were mapped, if there were dates
 * @param startKnown by cluster: false where the periods just before its switch were not observed
 * @param source the given rows, kept or not; null if the core made the trial
 */
public record TrialProvenance(
    List<String> clusters,
    Map<Integer, String> periods,
    List<PeriodDates> spans,
    boolean[] startKnown,
    TreatmentCodes treatment,
    OutcomeCoding.Meaning outcome,
    RowMeaning rowMeaning,
    List<Note> notes,
    RowErrors problems,
    @Nullable InputRowDesign source) {

  public static TrialProvenance made(Rows rows, List<String> clusters) {
    boolean[] known = new boolean[rows.clusters()];
    Arrays.fill(known, true);
    return new TrialProvenance(
        clusters,
        Map.of(),
        List.of(),
        known,
        TreatmentCodes.PLAIN,
        OutcomeCoding.Meaning.plain("y", simulatedEvents(rows.followUp())),
        RowClassifier.ofSimulation(rows),
        List.of(),
        new RowErrors(null, null),
        null);
  }

  /** The core draws the analysed event as cause 1, and any competing one as cause 2. */
  private static OutcomeCoding.@Nullable TimeToEvent simulatedEvents(@Nullable FollowUp followUp) {
    if (followUp == null) {
      return null;
    }
    boolean competing = Arrays.stream(followUp.cause()).anyMatch(cause -> cause > 1);
    return new OutcomeCoding.TimeToEvent(
        "y", competing ? List.of("1", "2") : List.of("1"), 1, Crossover.ENTRY);
  }

  public String periodName(int period) {
    return periods.getOrDefault(period, Integer.toString(period));
  }
}
