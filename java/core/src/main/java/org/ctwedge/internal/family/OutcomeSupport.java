package org.ctwedge.internal.family;

/** The values that an outcome can take, and the words for it. Several families may share one. */
public enum OutcomeSupport {
  CONTINUOUS("continuous", "mean", "a finite mean"),
  BINARY("binary", "risk", "a risk above 0 and below 1, such as 0.08"),
  COUNT("count", "rate", "a rate above 0"),
  ORDINAL("ordinal", "mean category", "a probability above 0 and below 1"),
  TIME_TO_EVENT("time to event", "hazard", "a hazard above 0");

  public final String outcomeWord;
  public final String meanWord;
  public final String meanRange;

  OutcomeSupport(String outcomeWord, String meanWord, String meanRange) {
    this.outcomeWord = outcomeWord;
    this.meanWord = meanWord;
    this.meanRange = meanRange;
  }

  /** Whether one participant can have this outcome. */
  public boolean admitsOutcome(double y) {
    return switch (this) {
      case CONTINUOUS, ORDINAL -> Double.isFinite(y);
      case BINARY, TIME_TO_EVENT -> y == 0 || y == 1;
      case COUNT -> y >= 0 && Math.abs(y - Math.rint(y)) <= 1e-9 * Math.max(1, y);
    };
  }

  /** Whether a mean lies strictly inside its range. */
  public boolean admitsMean(double mean) {
    return switch (this) {
      case CONTINUOUS -> Double.isFinite(mean);
      case BINARY, ORDINAL -> mean > 0 && mean < 1;
      case COUNT, TIME_TO_EVENT -> mean > 0 && Double.isFinite(mean);
    };
  }
}
