package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.Choices;

/** The scale on which the trend and the effect add up. */
public enum Link {
  /** The mean itself: effects are differences. */
  IDENTITY,
  /** The log odds. */
  LOGIT,
  /** The log of the risk or rate. */
  LOG;

  /** Reads the name that R and the command line use. */
  public static Link parse(String text) {
    return Choices.parse("link", text, values());
  }

  /** The linear predictor of a mean. */
  public double of(double mean) {
    return switch (this) {
      case IDENTITY -> mean;
      case LOGIT -> Math.log(mean / (1 - mean));
      case LOG -> Math.log(mean);
    };
  }

  /** The mean of a linear predictor. */
  public double mean(double predictor) {
    return switch (this) {
      case IDENTITY -> predictor;
      case LOGIT -> 1 / (1 + Math.exp(-predictor));
      case LOG -> Math.exp(predictor);
    };
  }

  /** The derivative of the mean by the linear predictor, at a mean. */
  public double slope(double mean) {
    return switch (this) {
      case IDENTITY -> 1;
      case LOGIT -> mean * (1 - mean);
      case LOG -> mean;
    };
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
