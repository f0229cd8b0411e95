package org.ctwedge.model;

import java.util.List;

/** A model's fields while some are changed. They are checked together when it is built. */
final class ModelDraft {
  Correlation correlation;
  Effect effect;
  Trend trend;
  RandomIntervention randomIntervention;
  Method method;
  Family family;
  Link link;
  Approach approach;
  int exposureDf;
  Fixed fixed;
  boolean sharedTrend;
  ClusterEffects clusterEffects;
  List<Double> breaks;

  ModelDraft(Model model) {
    correlation = model.correlation();
    effect = model.effect();
    trend = model.trend();
    randomIntervention = model.randomIntervention();
    method = model.method();
    family = model.family();
    link = model.link();
    approach = model.approach();
    exposureDf = model.exposureDf();
    fixed = model.fixed();
    sharedTrend = model.sharedTrend();
    clusterEffects = model.clusterEffects();
    breaks = model.breaks();
  }

  Model build() {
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
        sharedTrend,
        clusterEffects,
        breaks);
  }
}
