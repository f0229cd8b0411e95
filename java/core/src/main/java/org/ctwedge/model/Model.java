package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.InputException;

/**
 * A model for a trial. Every covariate of the trial enters it, and so do its people if it is a
 * cohort, and its subgroups.
 *
 * <pre>link(mean) = offset + trend(t) + (effect + v) · treated + covariates + cluster process</pre>
 *
 * @param exposureDf above 0 if the effect by exposure time is a natural cubic spline: a level, and
 *     this many more columns
 * @param sharedTrend whether subgroups share one trend, which biases their difference if their
 *     trends differ
 */
public record Model(
    Correlation correlation,
    Effect effect,
    Trend trend,
    RandomIntervention randomIntervention,
    Method method,
    Family family,
    Link link,
    Approach approach,
    int exposureDf,
    Fixed fixed,
    boolean sharedTrend) {
  private static final String SPLINE = "exposure-spline";

  public Model {
    Pairs.check(correlation, randomIntervention, fixed);
    Pairs.check(family, link, approach, method, fixed);
    if (exposureDf < 0 || (exposureDf > 0 && effect != Effect.EXPOSURE)) {
      throw new InputException(
          "A spline of "
              + exposureDf
              + " degrees of freedom does not go with the effect '"
              + effect
              + "'. Use an effect such as 'exposure-spline3'.");
    }
  }

  /** A linear mixed model. */
  public Model(
      Correlation correlation,
      Effect effect,
      Trend trend,
      RandomIntervention randomIntervention,
      Method method) {
    this(
        correlation,
        effect,
        trend,
        randomIntervention,
        method,
        Family.GAUSSIAN,
        Link.IDENTITY,
        Approach.MIXED,
        0,
        Fixed.NONE,
        false);
  }

  /**
   * A linear mixed model with a constant effect and period indicators, by REML, with no random
   * intervention effect.
   */
  public static Model of(Correlation correlation) {
    return new Model(
        correlation, Effect.CONSTANT, Trend.PERIOD, RandomIntervention.NONE, Method.REML);
  }

  public Model with(Correlation value) {
    return new Model(
        value,
        effect,
        trend,
        randomIntervention,
        method,
        family,
        link,
        approach,
        exposureDf,
        fixed,
        sharedTrend);
  }

  public Model with(Effect value) {
    return new Model(
        correlation,
        value,
        trend,
        randomIntervention,
        method,
        family,
        link,
        approach,
        0,
        fixed,
        sharedTrend);
  }

  public Model with(Trend value) {
    return new Model(
        correlation,
        effect,
        value,
        randomIntervention,
        method,
        family,
        link,
        approach,
        exposureDf,
        fixed,
        sharedTrend);
  }

  public Model with(RandomIntervention value) {
    return new Model(
        correlation,
        effect,
        trend,
        value,
        method,
        family,
        link,
        approach,
        exposureDf,
        fixed,
        sharedTrend);
  }

  public Model with(Method value) {
    return new Model(
        correlation,
        effect,
        trend,
        randomIntervention,
        value,
        family,
        link,
        approach,
        exposureDf,
        fixed,
        sharedTrend);
  }

  /** The effect by its name: constant, exposure, calendar, or such as exposure-spline3. */
  public Model withEffect(String name) {
    String key = name.toLowerCase(Locale.ROOT);
    if (!key.startsWith(SPLINE)) {
      return with(Effect.parse(name));
    }
    if (!key.substring(SPLINE.length()).matches("[1-9][0-9]{0,2}")) {
      throw new InputException(
          "Unknown effect '"
              + name
              + "'. End it with the spline's degrees of freedom, from 1, as in 'exposure-spline3'.");
    }
    int df = Integer.parseInt(key.substring(SPLINE.length()));
    return new Model(
        correlation,
        Effect.EXPOSURE,
        trend,
        randomIntervention,
        method,
        family,
        link,
        approach,
        df,
        fixed,
        sharedTrend);
  }

  /** With the family's default link. The method becomes the default of the new model. */
  public Model withFamily(Family value, Approach how) {
    return withFamily(value, value.links().get(0), how);
  }

  /**
   * The method becomes the default of the new model: ML for a mixed model of a binary or count
   * outcome, and otherwise REML.
   */
  public Model withFamily(Family value, Link scale, Approach how) {
    Method usual = value != Family.GAUSSIAN && how == Approach.MIXED ? Method.ML : Method.REML;
    return new Model(
        correlation,
        effect,
        trend,
        randomIntervention,
        usual,
        value,
        scale,
        how,
        exposureDf,
        fixed,
        sharedTrend);
  }

  public Model withFixed(Fixed value) {
    return new Model(
        correlation,
        effect,
        trend,
        randomIntervention,
        method,
        family,
        link,
        approach,
        exposureDf,
        value,
        sharedTrend);
  }

  public Model withSharedTrend(boolean value) {
    return new Model(
        correlation,
        effect,
        trend,
        randomIntervention,
        method,
        family,
        link,
        approach,
        exposureDf,
        fixed,
        value);
  }

  /** The name that {@link #withEffect} reads. */
  public String effectName() {
    return exposureDf == 0 ? effect.toString() : SPLINE + exposureDf;
  }

  /**
   * Whether it is a mixed model with random effects on a link scale, whose effect differs from the
   * marginal one.
   */
  public boolean conditional() {
    return family != Family.GAUSSIAN && approach == Approach.MIXED;
  }

  /**
   * What an effect is, such as "conditional log odds ratio" or, exponentiated, "conditional odds
   * ratio".
   */
  public String measure(boolean exponentiated) {
    if (link == Link.IDENTITY) {
      if (exponentiated) {
        throw new InputException(
            "Under the identity link the effect is a difference, and its exponential means nothing. Leave out 'exponentiate'.");
      }
      return family == Family.GAUSSIAN ? "mean difference" : "marginal risk difference";
    }
    String of = link == Link.LOGIT ? "odds" : family == Family.BINOMIAL ? "risk" : "rate";
    return (conditional() ? "conditional " : "marginal ")
        + (exponentiated ? "" : "log ")
        + of
        + " ratio";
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
          case EXPOSURE ->
              exposureDf == 0
                  ? "an intervention effect for each exposure time"
                  : "an intervention effect that is a natural cubic spline of exposure time with "
                      + exposureDf
                      + " degrees of freedom";
          case CALENDAR -> "an intervention effect for each calendar period";
        };
    String regression =
        switch (family) {
          case GAUSSIAN -> "linear";
          case BINOMIAL -> link == Link.LOGIT ? "logistic" : link + "-binomial";
          case POISSON -> "Poisson";
        };
    return (approach == Approach.MIXED
            ? "a " + regression + (correlation.clustered() ? " mixed model" : " regression model")
            : "a marginal " + regression + " model (GEE)")
        + " with "
        + effects
        + ", "
        + trend.describe()
        + random
        + " and "
        + correlation.describe()
        + (fixed.any()
            ? ", held at " + fixed.toString().replace("=", " = ").replace(",", " and ")
            : "");
  }
}
