package org.ctwedge.table;

import java.util.Locale;

/** What one row of a trial's data stands for. */
public enum RowKind {
  /** One participant, seen once. */
  PARTICIPANT("participant"),
  /** One visit of a participant in a cohort. Any trials are that participant's own. */
  VISIT("visit"),
  /** Several identical participants, who are fitted exactly as if each had a row. */
  FREQUENCY("participant"),
  /** The events among a known number of participants. */
  EVENTS("participant"),
  /** A known number of participants, with the mean and standard deviation of any outcome. */
  SUMMARY("participant"),
  /** A count that is summed over an unknown number of participants. */
  TOTAL("row"),
  /** A stretch of one participant's time at risk, which ends in at most one event. */
  TIME_AT_RISK("follow-up interval");

  private final String unit;

  RowKind(String unit) {
    this.unit = unit;
  }

  /** What one observation is called. Its plural ends in s. */
  public String unit() {
    return unit;
  }

  /** Whether the outcomes of several participants are merged in the row that is fitted. */
  public boolean aggregated() {
    return this == EVENTS || this == SUMMARY || this == TOTAL;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
