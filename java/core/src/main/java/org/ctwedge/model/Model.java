package org.ctwedge.model;

import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.ctwedge.InputException;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;

/**
 * A model for a trial. Every covariate of the trial enters it, and so do its participants if it is
 * a cohort, and its subgroups.
 *
 * <pre>link(mean) = offset + trend(t) + (effect + v) · treated + covariates + cluster process</pre>
 *
 * @param exposureDf above 0 if the effect by exposure time is a natural cubic spline: a level, and
 *     this many more columns
 * @param sharedTrend whether subgroups share one trend, which biases their difference if their
 *     trends differ
 * @param breaks the times of follow-up at which a frailty model's baseline hazard may change: none
 *     for the default ones, and only 0 for a constant hazard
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
    boolean sharedTrend,
    ClusterEffects clusterEffects,
    List<Double> breaks) {
  private static final String SPLINE = "exposure-spline";

  public Model {
    OptionCompatibility.check(correlation, randomIntervention, fixed);
    breaks = HazardBreakChecks.checked(breaks, family, approach);
    OptionCompatibility.check(correlation, clusterEffects, family, approach);
    OptionCompatibility.check(family, link, approach, method, fixed);
    if (exposureDf < 0 || (exposureDf > 0 && effect != Effect.EXPOSURE)) {
      throw new InputException(
          "A spline of "
              + exposureDf
              + " degrees of freedom does not go with the effect '"
              + effect
              + "'. Use an effect such as 'exposure-spline3'.");
    }
  }

  /** With random cluster effects. */
  public Model(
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
    this(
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
        sharedTrend,
        ClusterEffects.RANDOM,
        List.of());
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
    return edit(draft -> draft.correlation = value);
  }

  public Model with(Effect value) {
    return withEffect(value, 0);
  }

  public Model with(Trend value) {
    return edit(draft -> draft.trend = value);
  }

  public Model with(RandomIntervention value) {
    return edit(draft -> draft.randomIntervention = value);
  }

  public Model with(Method value) {
    return edit(draft -> draft.method = value);
  }

  public Model with(ClusterEffects value) {
    return edit(draft -> draft.clusterEffects = value);
  }

  /** Whether each cluster has a coefficient. */
  public boolean fixedClusters() {
    return clusterEffects == ClusterEffects.FIXED;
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
    return withEffect(Effect.EXPOSURE, Integer.parseInt(key.substring(SPLINE.length())));
  }

  private Model withEffect(Effect value, int df) {
    return edit(
        draft -> {
          draft.effect = value;
          draft.exposureDf = df;
        });
  }

  /** With the family's default link. The method becomes the default of the new model. */
  public Model withFamily(Family value, Approach how) {
    return withFamily(value, value.defaultLink(), how);
  }

  /** The method becomes the default of the new model. */
  public Model withFamily(Family value, Link scale, Approach how) {
    return withFamily(value, scale, how, defaultMethod(value, how));
  }

  /** ML for a mixed model of any outcome but a continuous one, and otherwise REML. */
  public static Method defaultMethod(Family family, Approach approach) {
    return !family.continuous() && approach == Approach.MIXED ? Method.ML : Method.REML;
  }

  /**
   * All at once, since some links go only with some methods. Only a frailty model keeps its breaks.
   */
  public Model withFamily(Family value, Link scale, Approach how, Method by) {
    return edit(
        draft -> {
          draft.family = value;
          draft.link = scale;
          draft.approach = how;
          draft.method = by;
          draft.breaks = HazardBreakChecks.apply(value, how) ? breaks : List.of();
        });
  }

  public Model withFixed(Fixed value) {
    return edit(draft -> draft.fixed = value);
  }

  public Model withBreaks(List<Double> value) {
    return edit(draft -> draft.breaks = value);
  }

  /** The same mean, with no correlation between participants. */
  public Model underIndependence() {
    return edit(
        draft -> {
          draft.correlation = Correlation.INDEPENDENCE;
          draft.randomIntervention = RandomIntervention.NONE;
          draft.fixed = Fixed.NONE;
        });
  }

  public Model withSharedTrend(boolean value) {
    return edit(draft -> draft.sharedTrend = value);
  }

  private Model edit(Consumer<ModelDraft> change) {
    ModelDraft draft = new ModelDraft(this);
    change.accept(draft);
    return draft.build();
  }

  /** The name that {@link #withEffect} reads. */
  public String effectName() {
    return exposureDf == 0 ? effect.toString() : SPLINE + exposureDf;
  }

  /** Whether it is fitted as a mixed model on a link scale, with or without random effects. */
  public boolean conditional() {
    return !family.continuous() && approach == Approach.MIXED;
  }

  /** Whether the effect is that within a cluster or participant, and not the marginal one. */
  public boolean conditionalEffect(boolean cohort) {
    return fixedClusters()
        ? !family.continuous()
        : conditional() && (correlation.clustered() || cohort);
  }

  /**
   * What an effect is, such as "conditional log odds ratio" or, exponentiated, "conditional odds
   * ratio".
   */
  public String measure(boolean exponentiated) {
    return measure(exponentiated, false);
  }

  /** The same for a cohort, whose participants have random effects under any correlation. */
  public String measure(boolean exponentiated, boolean cohort) {
    String kind =
        family.continuous() ? "" : conditionalEffect(cohort) ? "conditional " : "marginal ";
    if (link.givesRatio()) {
      return kind + (exponentiated ? "" : "log ") + link.ratioOf(family) + " ratio";
    }
    if (exponentiated) {
      throw new InputException(
          "Under the "
              + link
              + " link the effect is a difference, and its exponential means nothing. Leave out 'exponentiate'.");
    }
    return kind + (link.additive() ? family.meanWord() : link) + " difference";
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
    return regression()
        + " with "
        + effects
        + ", "
        + trend.describe()
        + random
        + (fixedClusters() ? ", a fixed effect for each cluster" : "")
        + " and "
        + correlation.describe()
        + (fixed.any()
            ? ", held at " + fixed.toString().replace("=", " = ").replace(",", " and ")
            : "");
  }

  private String regression() {
    String kind = OutcomeFamily.of(family).regression(LinkFunction.of(link));
    if (family.timeToEvent()) {
      return approach == Approach.GEE
          ? "a Cox " + kind + " model"
          : "a piecewise exponential " + (correlation.clustered() ? "frailty" : kind) + " model";
    }
    return approach == Approach.GEE
        ? "a marginal " + kind + " model (GEE)"
        : "a " + kind + (correlation.clustered() ? " mixed model" : " regression model");
  }
}
