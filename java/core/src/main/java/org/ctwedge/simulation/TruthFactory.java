package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.FeasibilityChecks;
import org.ctwedge.internal.truth.TrueSelection;
import org.ctwedge.internal.truth.TrueSubgroups;

/** Turns a scenario into the numbers that simulation and power work from. */
final class TruthFactory {
  private TruthFactory() {}

  static DataGeneratingModel of(Scenario scenario) {
    Design design = scenario.design();
    Variation variation = scenario.variation();
    int[][] size = new int[design.clusters()][];
    boolean[][] treated = new boolean[design.clusters()][design.periods()];
    int[] start = new int[design.clusters()];
    for (int i = 0; i < start.length; i++) {
      start[i] = design.start(i);
      size[i] = scenario.analysed(i);
      for (int j = 1; j <= design.periods(); j++) {

        treated[i][j - 1] = design.treated(i, j);
      }
    }
    return new DataGeneratingModel(
        size,
        treated,
        start,
        scenario.effect(),
        scenario.effectByCell(),
        trend(scenario),
        variation.scatter(scenario.endpoint(), scenario.arrivals().days()),
        Math.log(scenario.endpoint().exposure()),
        variation.cohort() ? variation.churn() : Double.NaN,
        groups(scenario),
        selection(scenario));
  }

  /** Refuses a scenario whose parts are each sound, but cannot be true together. */
  static void check(Scenario scenario) {
    if (scenario.endpoint().family().continuous()) {
      scenario.variation().scatter(scenario.endpoint(), scenario.arrivals().days());
      groups(scenario);
      return;
    }
    Variation.require(
        "sd",
        scenario.variation().sd(),
        scenario.variation().sd() == 1,
        "none for a binary or count outcome, whose mean sets its variance");
    FeasibilityChecks.check(of(scenario));
  }

  private static DataGeneratingModel.Secular trend(Scenario scenario) {
    Curve own = scenario.ownTrend();
    double[] byPeriod = array(scenario.periodTrend());
    int periods = scenario.design().periods();
    return (time, from, to, period, y) -> {
      scenario.trend().add(time, from, to, period, periods, y);
      if (own != null || byPeriod.length > 0) {
        for (int row = from; row < to; row++) {
          y[row] += own == null ? byPeriod[period - 1] : own.at(time[row]);
        }
      }
    };
  }

  private static TrueSelection selection(Scenario scenario) {
    InformativeRecruitment given = scenario.informative();
    return new TrueSelection(
        given.informativeSizes() ? doublings(scenario) : new double[scenario.design().clusters()],
        given.baselineBySize(),
        given.effectBySize(),
        given.extraShare(false),
        given.extraShare(true),
        given.extraDifference());
  }

  /** The base-2 logarithm of each cluster's own size, less the mean of those. */
  static double[] doublings(Scenario scenario) {
    Sizes sizes = Objects.requireNonNull(scenario.sizes());
    double[] logs =
        IntStream.range(0, scenario.design().clusters())
            .mapToDouble(i -> Math.log(sizes.relative(scenario.design(), i)) / Math.log(2))
            .toArray();
    double centre =
        logs[0] + Arrays.stream(logs).map(value -> value - logs[0]).average().orElseThrow();
    return Arrays.stream(logs).map(value -> value - centre).toArray();
  }

  private static TrueSubgroups groups(Scenario scenario) {
    Subgroups given = scenario.subgroups();
    if (given == null) {
      return TrueSubgroups.NONE;
    }
    int[] byCluster = given.ofCluster() ? scenario.subgroupOfClusters() : null;
    return new TrueSubgroups(
        given.names(), array(given.shares()), array(given.effects()), byCluster);
  }

  private static double[] array(List<Double> values) {
    return values.stream().mapToDouble(Double::doubleValue).toArray();
  }
}
