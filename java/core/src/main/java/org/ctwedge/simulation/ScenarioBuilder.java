package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.model.Effect;
import org.jspecify.annotations.Nullable;

/** A scenario that is being changed. Its parts are checked together when it is built. */
public final class ScenarioBuilder {
  private Design design;
  private @Nullable Sizes sizes;
  private Variation variation;
  private Effect effect;
  private List<Double> effects;
  private TrueTrend trend;
  private @Nullable Curve ownTrend;
  private Arrivals arrivals;
  private Endpoint endpoint;
  private List<Double> periodTrend;
  private @Nullable Subgroups subgroups;
  private double attrition;
  private InformativeRecruitment informative;

  ScenarioBuilder(Scenario from) {
    design = from.design();
    sizes = from.sizes();
    variation = from.variation();
    effect = from.effect();
    effects = from.effects();
    trend = from.trend();
    ownTrend = from.ownTrend();
    arrivals = from.arrivals();
    endpoint = from.endpoint();
    periodTrend = from.periodTrend();
    subgroups = from.subgroups();
    attrition = from.attrition();
    informative = from.informative();
  }

  public ScenarioBuilder design(Design value) {
    design = value;
    return this;
  }

  public ScenarioBuilder sizes(@Nullable Sizes value) {
    sizes = value;
    return this;
  }

  public ScenarioBuilder variation(Variation value) {
    variation = value;
    return this;
  }

  public ScenarioBuilder arrivals(Arrivals value) {
    arrivals = value;
    return this;
  }

  public ScenarioBuilder endpoint(Endpoint value) {
    endpoint = value;
    return this;
  }

  public ScenarioBuilder subgroups(@Nullable Subgroups value) {
    subgroups = value;
    return this;
  }

  public ScenarioBuilder attrition(double value) {
    attrition = value;
    return this;
  }

  public ScenarioBuilder informative(InformativeRecruitment value) {
    informative = value;
    return this;
  }

  public ScenarioBuilder effect(Effect kind, double... values) {
    effect = kind;
    effects = Arrays.stream(values).boxed().toList();
    return this;
  }

  /** A named trend, in place of any other. */
  public ScenarioBuilder trend(TrueTrend value) {
    trend = value;
    ownTrend = null;
    periodTrend = List.of();
    return this;
  }

  /** One value for each period, in place of any other trend. */
  public ScenarioBuilder trend(double... byPeriod) {
    trend(TrueTrend.NONE);
    periodTrend = Arrays.stream(byPeriod).boxed().toList();
    return this;
  }

  /** Points in time, in place of any other trend. */
  public ScenarioBuilder trend(Curve points) {
    trend(TrueTrend.NONE);
    ownTrend = points;
    return this;
  }

  public Scenario build() {
    return new Scenario(
        design,
        sizes,
        variation,
        effect,
        effects,
        trend,
        ownTrend,
        arrivals,
        endpoint,
        periodTrend,
        subgroups,
        attrition,
        informative);
  }
}
