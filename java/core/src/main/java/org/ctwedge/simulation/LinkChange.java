package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.model.Link;

/** Restates a scenario's effects and trend on the scale of another link. */
record LinkChange(Scenario scenario, Link link) {
  Scenario apply() {
    ScenarioBuilder changed =
        scenario.toBuilder()
            .endpoint(scenario.endpoint().withLink(link))
            .effect(scenario.effect(), restated(scenario.effects()));
    Curve points = scenario.ownTrend();
    if (points != null) {
      changed.trend(
          new Curve(
              "trend",
              points.times(),
              Arrays.stream(points.values()).map(this::restated).toArray()));
    } else if (!scenario.periodTrend().isEmpty()) {
      changed.trend(restated(scenario.periodTrend()));
    }
    Subgroups groups = scenario.subgroups();
    if (groups != null) {
      double shared =
          scenario.effects().stream().mapToDouble(Double::doubleValue).average().orElse(0);
      changed.subgroups(
          groups.withEffects(
              groups.effects().stream()
                  .map(own -> restated(shared + own) - restated(shared))
                  .toList()));
    }
    InformativeRecruitment old = scenario.informative();
    return changed
        .informative(
            new InformativeRecruitment(
                restated(old.baselineBySize()),
                restated(old.effectBySize()),
                old.ratio(),
                restated(old.extraDifference())))
        .build();
  }

  private double[] restated(List<Double> changes) {
    return changes.stream().mapToDouble(this::restated).toArray();
  }

  /** The change on the new scale that takes the baseline where this one took it on the old. */
  private double restated(double change) {
    Endpoint old = scenario.endpoint();
    return change == 0 ? 0 : link.of(old.meanAfter(change)) - link.of(old.baseline());
  }
}
