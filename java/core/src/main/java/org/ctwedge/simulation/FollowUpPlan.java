package org.ctwedge.simulation;

import org.ctwedge.InputException;
import org.ctwedge.table.Crossover;

/**
 * How the participants of a time-to-event scenario are followed. Hazards do not change with the
 * time since entry.
 *
 * @param length the longest follow-up, in days if the scenario has days
 * @param censoring the share who would be lost before its end if nobody had an event
 * @param competingRisk the risk of a competing event by its end, under control. The intervention
 *     and the cluster leave the hazard of that event alone.
 * @param crossover what truly sets a participant's hazard: the cluster's condition and period at
 *     entry, or the current ones
 */
public record FollowUpPlan(
    double length, double censoring, double competingRisk, Crossover crossover) {
  public FollowUpPlan {
    Variation.require(
        "follow_up",
        length,
        length > 0 && Double.isFinite(length),
        "the longest time for which a participant is followed, above 0");
    Variation.require(
        "censoring", censoring, censoring >= 0 && censoring < 1, "a share from 0 to below 1");
    Variation.require(
        "competing_risk",
        competingRisk,
        competingRisk >= 0 && competingRisk < 1,
        "a risk from 0 to below 1");
    if (crossover == Crossover.CENSOR) {
      throw new InputException(
          "The crossover 'censor' is a way to analyse a trial. Give it to the analysis, and give the scenario 'entry' or 'switch'.");
    }
  }

  /** Everybody is followed for this long, under the condition at entry. */
  public static FollowUpPlan of(double length) {
    return new FollowUpPlan(length, 0, 0, Crossover.ENTRY);
  }
}
