package org.ctwedge.inference;

import org.ctwedge.internal.numeric.Distributions;

/** One term under one variance estimator. A standard error that does not exist is NaN. */
public record Estimate(
    String term, Vcov vcov, double estimate, double stdError, double df, double level) {
  public double statistic() {
    return estimate / stdError;
  }

  /** Two-sided, against an effect of 0. */
  public double pValue() {
    return Distributions.twoSided(statistic(), df);
  }

  public double confLow() {
    return estimate - halfWidth();
  }

  public double confHigh() {
    return estimate + halfWidth();
  }

  private double halfWidth() {
    return Distributions.critical(level, df) * stdError;
  }
}
