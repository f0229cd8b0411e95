package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.support.OptionValueParser;

/** The scale on which the trend and the effect add up. */
public enum Link implements LinkFunction.Name {
  /** The mean itself: effects are differences. */
  IDENTITY,
  /** The log odds. */
  LOGIT,
  /** The log of the risk or rate. */
  LOG,
  /** The normal quantile of the risk. */
  PROBIT,
  /** The complementary log-log, whose effects are log hazard ratios. */
  CLOGLOG;

  @SuppressWarnings("ImmutableEnumChecker") // Every link is immutable.
  private final LinkFunction function = LinkFunction.of(this);

  /** Reads the name that R and the command line use. */
  public static Link parse(String text) {
    return OptionValueParser.parse("link", text, values());
  }

  /** The linear predictor of a mean. */
  public double of(double mean) {
    return function.predictor(mean);
  }

  /** The mean of a linear predictor. */
  public double mean(double predictor) {
    return function.mean(predictor);
  }

  /** The derivative of the mean by the linear predictor, at a mean. */
  public double slope(double mean) {
    return function.slope(mean);
  }

  /** Whether effects are differences of means. */
  public boolean additive() {
    return function.additive();
  }

  /** Whether effects and random effects multiply the mean. */
  public boolean multiplicative() {
    return function.multiplicative();
  }

  /**
   * Whether the exponential of an effect is a ratio. Some links give neither that nor a difference
   * of means.
   */
  public boolean givesRatio() {
    return !function.ratioOf("mean").isEmpty();
  }

  /** Whether every linear predictor gives a risk between 0 and 1. */
  public boolean keepsRisksInRange() {
    return function.keepsRisksInRange();
  }

  /** Whether the log of a time at risk is a meaningful offset. */
  public boolean takesExposure() {
    return function.takesExposure();
  }

  /** What exp(effect) is a ratio of, such as "odds" or "rate"; empty if it is no ratio. */
  public String ratioOf(Family family) {
    return function.ratioOf(family.meanWord());
  }

  /** The scale of the linear predictor, such as "log odds". */
  public String scale() {
    return function.scale();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
