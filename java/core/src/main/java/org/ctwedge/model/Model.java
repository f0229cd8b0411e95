package org.ctwedge.model;

import org.ctwedge.InputException;

/**
 * A linear mixed model for a trial. Every covariate of the trial enters it.
 *
 * <pre>y = trend(t) + (effect + v) · treated + covariates + cluster process + error</pre>
 */
public record Model(
    Correlation correlation,
    Effect effect,
    Trend trend,
    RandomIntervention randomIntervention,
    Method method) {

  public Model {
    if (randomIntervention == RandomIntervention.CORRELATED && correlation.decays()) {
      throw new InputException(
          "A correlated random intervention effect needs a cluster intercept, which '"
              + correlation
              + "' does not have. Use random intervention 'independent', or correlation 'exch' or"
              + " 'ne'.");
    }
  }

  /** A constant effect and period indicators, by REML, with no random intervention effect. */
  public static Model of(Correlation correlation) {
    return new Model(
        correlation, Effect.CONSTANT, Trend.PERIOD, RandomIntervention.NONE, Method.REML);
  }

  public Model with(Correlation value) {
    return new Model(value, effect, trend, randomIntervention, method);
  }

  public Model with(Effect value) {
    return new Model(correlation, value, trend, randomIntervention, method);
  }

  public Model with(Trend value) {
    return new Model(correlation, effect, value, randomIntervention, method);
  }

  public Model with(RandomIntervention value) {
    return new Model(correlation, effect, trend, value, method);
  }

  public Model with(Method value) {
    return new Model(correlation, effect, trend, randomIntervention, value);
  }

  /** The model in words, for a protocol or a paper. */
  public String describe() {
    String random =
        switch (randomIntervention) {
          case NONE -> "";
          case INDEPENDENT -> ", an independent random intervention effect";
          case CORRELATED -> ", a random intervention effect correlated with the cluster intercept";
        };
    String effects =
        switch (effect) {
          case CONSTANT -> "a constant intervention effect";
          case EXPOSURE -> "an intervention effect for each exposure time";
          case CALENDAR -> "an intervention effect for each calendar period";
        };
    return "a linear mixed model with "
        + effects
        + ", "
        + trend.describe()
        + random
        + " and "
        + correlation.describe();
  }
}
