package org.ctwedge.search;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.RealTimes;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;

/** What a scenario offers any design: its periods, and the people who would fill each cell. */
final class Frame {
  final Scenario scenario;
  final int periods;

  /** Whether each cluster has sizes of its own, so that clusters cannot change places. */
  final boolean tied;

  /** Exposure times beyond this one have its size. */
  final int sizeLevels;

  /** By cluster if tied, and otherwise by exposure time; then by period. */
  private final int[][] people;

  private final int[] slots;

  Frame(Scenario scenario) {
    this.scenario = scenario;
    periods = scenario.design().periods();
    Sizes sizes = scenario.sizes();
    tied = sizes == null || sizes.isMatrix();
    sizeLevels = sizes == null || tied ? 1 : Math.max(1, sizes.toArray()[0].length - 1);
    slots = Scenario.slots(scenario.design(), scenario.effect());
    // The scenario is asked about a design that has every kind of cell.
    Schedule[] rows = new Schedule[tied ? scenario.design().clusters() : periods + 1];
    Arrays.setAll(rows, i -> Schedule.window(periods, 0, tied ? periods : i, periods, 0));
    Scenario probe =
        new Scenario(
            Schedule.design(rows),
            sizes == null ? null : sizes.withCv(0),
            Variation.of(Correlation.EXCH, 0, 1),
            Effect.CONSTANT,
            List.of(0.0),
            TrueTrend.NONE,
            null,
            scenario.arrivals());
    people = new int[tied ? rows.length : sizeLevels + 1][periods];
    for (int k = 0; k < people.length; k++) {
      for (int j = 0; j < periods; j++) {
        people[k][j] = probe.size(tied ? k : k == 0 ? periods : Math.max(0, j - k + 1), j + 1);
      }
    }
  }

  /** Before any coefficient of variation. An exposure time of 0 is control, and −1 is closed. */
  int people(int cluster, int period, int exposure) {
    return exposure < 0 ? 0 : people[tied ? cluster : Math.min(exposure, sizeLevels)][period];
  }

  int largest() {
    return Arrays.stream(people).flatMapToInt(Arrays::stream).max().orElse(1);
  }

  /** A cell may be open and empty only where 'size' makes a transition of it. */
  boolean fills(int cluster, Schedule row) {
    for (int j = row.first; j <= row.last; j++) {
      if (row.cells[j] != Schedule.CLOSED
          && people(cluster, j, row.exposure(j)) == 0
          && (j == row.last || people(cluster, j, 0) == 0)) {
        return false;
      }
    }
    return true;
  }

  /** The scenario's effect in a treated cell; 0 in one for which it has none. */
  double effect(int period, int exposure) {
    int slot =
        switch (scenario.effect()) {
          case CONSTANT -> 1;
          case EXPOSURE -> exposure;
          case CALENDAR -> period + 1;
        };
    int found = Arrays.binarySearch(slots, slot);
    return found < 0 ? 0 : scenario.effects().get(found);
  }

  /** One spelling for all designs that differ only in the order of like clusters. */
  Schedule[] tidy(Schedule[] rows) {
    return tied
        ? rows.clone()
        : Arrays.stream(rows).filter(row -> !row.empty()).sorted().toArray(Schedule[]::new);
  }

  /** The scenario under another design. Each cluster keeps its own sizes and times. */
  Scenario with(Schedule[] rows, Variation variation) {
    Design design = Schedule.design(rows);
    Sizes sizes = scenario.sizes();
    Arrivals arrivals = scenario.arrivals();
    RealTimes real = arrivals.real();
    int[] used = IntStream.range(0, rows.length).filter(i -> !rows[i].empty()).toArray();
    if (sizes != null && sizes.isMatrix()) {
      int[][] all = sizes.toArray();
      sizes = Sizes.ofMatrix(Arrays.stream(used).mapToObj(i -> all[i]).toArray(int[][]::new));
    }
    if (tied && real != null && used.length < rows.length) {
      double[][] all = real.toArray();
      arrivals =
          new Arrivals(
              arrivals.control(),
              arrivals.treated(),
              arrivals.season(),
              new RealTimes(
                  Arrays.stream(used).mapToObj(i -> all[i % all.length]).toArray(double[][]::new)),
              arrivals.days(),
              arrivals.startDate());
    }
    return new Scenario(
        design,
        sizes,
        variation,
        scenario.effect(),
        Arrays.stream(Scenario.slots(design, scenario.effect()))
            .mapToObj(slot -> effect(slot - 1, slot))
            .toList(),
        scenario.trend(),
        scenario.ownTrend(),
        arrivals,
        scenario.endpoint(),
        scenario.periodTrend(),
        scenario.subgroups());
  }

  static double cost(Scenario scenario, Costs costs) {
    Design design = scenario.design();
    double cost = design.clusters() * costs.cluster();
    for (int i = 0; i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        cost += costs.ofCell(scenario.size(i, j), design.treated(i, j));
      }
    }
    return cost;
  }
}
