package org.ctwedge.search.internal.space;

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
import org.ctwedge.simulation.Subgroups;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;

/**
 * The designs that a scenario offers: its periods, and the participants who would fill each cell.
 */
public final class DesignSpace {
  public final Scenario scenario;
  public final int periods;

  /** Whether each cluster has sizes of its own, so that clusters cannot change places. */
  public final boolean ownSizes;

  /** Exposure times beyond this one have its size. */
  public final int sizeLevels;

  /** By cluster if each has its own sizes, and otherwise by exposure time; then by period. */
  private final int[][] people;

  private final int[] slots;

  public DesignSpace(Scenario scenario) {
    this.scenario = scenario;
    periods = scenario.design().periods();
    Sizes sizes = scenario.sizes();
    ownSizes = sizes == null || sizes.isMatrix();
    sizeLevels = sizes == null || ownSizes ? 1 : Math.max(1, sizes.toArray()[0].length - 1);
    slots = Scenario.slots(scenario.design(), scenario.effect());
    // The scenario is asked about a design that has every kind of cell.
    ClusterSchedule[] rows =
        new ClusterSchedule[ownSizes ? scenario.design().clusters() : periods + 1];
    Arrays.setAll(
        rows, i -> ClusterSchedule.window(periods, 0, ownSizes ? periods : i, periods, 0));
    Scenario everyCell =
        new Scenario(
            ClusterSchedule.design(rows),
            sizes == null ? null : sizes.withCv(0),
            Variation.of(Correlation.EXCH, 0, 1),
            Effect.CONSTANT,
            List.of(0.0),
            TrueTrend.NONE,
            null,
            scenario.arrivals());
    people = new int[ownSizes ? rows.length : sizeLevels + 1][periods];
    for (int k = 0; k < people.length; k++) {
      for (int j = 0; j < periods; j++) {
        people[k][j] =
            everyCell.size(ownSizes ? k : k == 0 ? periods : Math.max(0, j - k + 1), j + 1);
      }
    }
  }

  /** Before any coefficient of variation. An exposure time of 0 is control, and −1 is closed. */
  public int people(int cluster, int period, int exposure) {
    return exposure < 0 ? 0 : people[ownSizes ? cluster : Math.min(exposure, sizeLevels)][period];
  }

  /** On average, those of {@link #people} whose outcome is observed. */
  public double analysed(int cluster, int period, int exposure) {
    return people(cluster, period, exposure) * (1 - scenario.attrition());
  }

  public int largest() {
    return Arrays.stream(people).flatMapToInt(Arrays::stream).max().orElse(1);
  }

  /** A cell may be open and empty only where 'size' makes a transition of it. */
  boolean fills(int cluster, ClusterSchedule row) {
    for (int j = row.first; j <= row.last; j++) {
      if (row.cells[j] != ClusterSchedule.CLOSED
          && people(cluster, j, row.exposure(j)) == 0
          && (j == row.last || people(cluster, j, 0) == 0)) {
        return false;
      }
    }
    return true;
  }

  /** The scenario's effect in a treated cell; 0 in one for which it has none. */
  public double effect(int period, int exposure) {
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
  public ClusterSchedule[] tidy(ClusterSchedule[] rows) {
    return ownSizes
        ? rows.clone()
        : Arrays.stream(rows).filter(row -> !row.empty()).sorted().toArray(ClusterSchedule[]::new);
  }

  /** The scenario under another design. Each cluster keeps its own sizes and times. */
  public Scenario with(ClusterSchedule[] rows, Variation variation) {
    Design design = ClusterSchedule.design(rows);
    Sizes sizes = scenario.sizes();
    Arrivals arrivals = scenario.arrivals();
    RealTimes real = arrivals.real();
    int[] used = IntStream.range(0, rows.length).filter(i -> !rows[i].empty()).toArray();
    if (sizes != null && sizes.isMatrix()) {
      int[][] all = sizes.toArray();
      sizes = Sizes.ofMatrix(Arrays.stream(used).mapToObj(i -> all[i]).toArray(int[][]::new));
    }
    if (ownSizes && real != null && used.length < rows.length) {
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
    Subgroups subgroups = scenario.subgroups();
    if (subgroups != null && !subgroups.members().isEmpty()) {
      subgroups =
          ownSizes ? subgroups.forRows(Arrays.stream(used).boxed().toList()) : subgroups.byShares();
    }
    double[] effects =
        Arrays.stream(Scenario.slots(design, scenario.effect()))
            .mapToDouble(slot -> effect(slot - 1, slot))
            .toArray();
    return scenario.toBuilder()
        .design(design)
        .sizes(sizes)
        .variation(variation)
        .effect(scenario.effect(), effects)
        .arrivals(arrivals)
        .subgroups(subgroups)
        .build();
  }
}
