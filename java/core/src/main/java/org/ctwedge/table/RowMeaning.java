package org.ctwedge.table;

import java.util.OptionalLong;

/**
 * What the rows of a trial stand for. Counts, correlations, standardised means, scenarios and their
 * wording all ask this, and do not infer it from the columns.
 *
 * @param rows the rows of the user's data that were used
 * @param observations the outcomes that those rows hold, with each trial, each member of a summary
 *     and each copy of a row counted. A total is one.
 * @param participants the different participants; empty for totals, which do not say
 * @param exposure the column of exposures or offsets; empty if there is none
 * @param meanExposure the mean exposure of an observation; 1 if there is none
 */
public record RowMeaning(
    RowKind kind,
    long rows,
    long observations,
    OptionalLong participants,
    String exposure,
    double meanExposure) {

  /** What one of the {@link #observations} is called. Its plural ends in s. */
  public String unit() {
    if (kind == RowKind.VISIT && observations > rows) {
      return "observation";
    }
    return participants.orElse(-1) == observations ? "participant" : kind.unit();
  }

  /** As in "2400 participants", "4259 visits of 1219 participants" or "60 rows". */
  public String describe() {
    String counted = Prose.count(observations, unit());
    return participants.orElse(observations) == observations
        ? counted
        : counted + " of " + Prose.count(participants.getAsLong(), "participant");
  }
}
