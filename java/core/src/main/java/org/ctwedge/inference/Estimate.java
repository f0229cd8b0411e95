package org.ctwedge.inference;

import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.model.Link;

/**
 * One term under one variance estimator. A standard error that does not exist is NaN.
 *
 * @param kind how its test and interval are formed
 */
public record Estimate(
    String term, Vcov vcov, double estimate, double stdError, double df, double level, Kind kind) {
  /** What a term is. An interval is symmetric on the scale that keeps it within range. */
  public enum Kind {
    /** Tested against 0. */
    DIFFERENCE,
    /** Tested against 1, on the log scale. */
    RATIO,
    /** A mean, which is not tested. */
    MEAN,
    /** A risk, which is not tested. Its interval is that of the log odds. */
    RISK,
    /** A rate, which is not tested. Its interval is that of its logarithm. */
    RATE
  }

  /** A coefficient or a contrast. */
  public Estimate(
      String term, Vcov vcov, double estimate, double stdError, double df, double level) {
    this(term, vcov, estimate, stdError, df, level, Kind.DIFFERENCE);
  }

  public double statistic() {
    return kind == Kind.DIFFERENCE || kind == Kind.RATIO
        ? scale().of(estimate) / scaledError()
        : Double.NaN;
  }

  /** Two-sided, against no effect. */
  public double pValue() {
    return Distributions.twoSided(statistic(), df);
  }

  public double confLow() {
    return limit(-1);
  }

  public double confHigh() {
    return limit(1);
  }

  private double limit(int side) {
    return scale()
        .mean(scale().of(estimate) + side * Distributions.critical(level, df) * scaledError());
  }

  private double scaledError() {
    return stdError / scale().slope(estimate);
  }

  private Link scale() {
    return switch (kind) {
      case DIFFERENCE, MEAN -> Link.IDENTITY;
      case RATIO, RATE -> Link.LOG;
      case RISK -> Link.LOGIT;
    };
  }
}
