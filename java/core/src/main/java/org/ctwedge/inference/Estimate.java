package org.ctwedge.inference;

import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;

/**
 * One term under one variance estimator. A standard error that does not exist is NaN.
 *
 * @param kind how its test and interval are formed
 * @param hypothesis what it is tested against. The confidence interval is two-sided all the same.
 */
public record Estimate(
    String term,
    Vcov vcov,
    double estimate,
    double stdError,
    double df,
    double level,
    Kind kind,
    Hypothesis hypothesis) {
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
    RATE;

    static Kind ofMean(Family family) {
      return family.continuous() ? MEAN : family.counts() ? RATE : RISK;
    }

    Link scale() {
      return switch (this) {
        case DIFFERENCE, MEAN -> Link.IDENTITY;
        case RATIO, RATE -> Link.LOG;
        case RISK -> Link.LOGIT;
      };
    }
  }

  /** With the two-sided test of no effect. */
  public Estimate(
      String term,
      Vcov vcov,
      double estimate,
      double stdError,
      double df,
      double level,
      Kind kind) {
    this(term, vcov, estimate, stdError, df, level, kind, Hypothesis.NO_EFFECT);
  }

  /** A coefficient or a contrast. */
  public Estimate(
      String term, Vcov vcov, double estimate, double stdError, double df, double level) {
    this(term, vcov, estimate, stdError, df, level, Kind.DIFFERENCE);
  }

  public double statistic() {
    return kind == Kind.DIFFERENCE || kind == Kind.RATIO
        ? (kind.scale().of(estimate) - hypothesis.nullValue()) / scaledError()
        : Double.NaN;
  }

  /** Of the {@link #hypothesis}, which unless one was given is two-sided and against no effect. */
  public double pValue() {
    return hypothesis.alternative().pValue(statistic(), df);
  }

  /** Whether it is tested against anything but no effect, or on one side. */
  public boolean hasMargin() {
    return !hypothesis.equals(Hypothesis.NO_EFFECT);
  }

  /** The null value, on the scale of the estimate. */
  public double nullValue() {
    return kind == Kind.DIFFERENCE || kind == Kind.RATIO
        ? kind.scale().mean(hypothesis.nullValue())
        : Double.NaN;
  }

  /** Whether the confidence interval lies wholly among the values of the alternative. */
  public boolean rejectsNull() {
    Alternative side = hypothesis.alternative();
    return (side != Alternative.GREATER && confHigh() < nullValue())
        || (side != Alternative.LESS && confLow() > nullValue());
  }

  /** A difference in other units. */
  Estimate times(double factor) {
    Hypothesis scaled = new Hypothesis(factor * hypothesis.nullValue(), hypothesis.alternative());
    return new Estimate(term, vcov, factor * estimate, factor * stdError, df, level, kind, scaled);
  }

  public double confLow() {
    return limit(-1);
  }

  public double confHigh() {
    return limit(1);
  }

  private double limit(int side) {
    Link scale = kind.scale();
    return scale.mean(
        scale.of(estimate) + side * Distributions.critical(level, df) * scaledError());
  }

  private double scaledError() {
    return stdError / kind.scale().slope(estimate);
  }
}
