package org.ctwedge.internal.family;

/**
 * A time to an event. Over a stretch of follow-up with a constant hazard, whether the event
 * happened has the likelihood of a Poisson count whose exposure is the time at risk.
 */
final class SurvivalFamily extends PoissonFamily {
  SurvivalFamily() {
    super(false);
  }

  @Override
  public String label() {
    return "survival";
  }

  @Override
  public OutcomeSupport support() {
    return OutcomeSupport.TIME_TO_EVENT;
  }

  @Override
  public String regression(LinkFunction link) {
    return "proportional hazards";
  }

  @Override
  public int firstFormat() {
    return 3;
  }

  @Override
  public boolean correlatesOnLinkScale() {
    return true;
  }

  /** That of the log of the cumulative hazard at the event, an extreme value variable. */
  @Override
  public double latentVariance(LinkFunction link, double mean) {
    return Math.PI * Math.PI / 6;
  }
}
