package org.ctwedge.power.internal.calculation;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.Subgroups;

/**
 * A scenario with the rows of its design rearranged. Each keeps its sizes and any stated subgroup.
 */
public final class DesignRows {
  private DesignRows() {}

  /** A row may be taken several times. */
  public static Scenario select(Scenario scenario, List<Integer> source) {
    double[][] design = scenario.design().toMatrix();
    Sizes sizes = scenario.sizes();
    if (sizes != null && sizes.isMatrix()) {
      int[][] old = sizes.toArray();
      sizes = Sizes.ofMatrix(source.stream().map(i -> old[i]).toArray(int[][]::new));
    }
    Subgroups groups = scenario.subgroups();
    return scenario.toBuilder()
        .design(Design.of(source.stream().map(i -> design[i]).toArray(double[][]::new)))
        .sizes(sizes)
        .subgroups(groups == null ? null : groups.forRows(source))
        .build();
  }

  /** In an order that does not depend on the one given, so that a seed draws the same times. */
  static Scenario sorted(Scenario scenario) {
    List<Integer> order = Arrays.stream(scenario.rowOrder()).boxed().toList();
    boolean kept =
        scenario.arrivals().real() != null || order.stream().sorted().toList().equals(order);
    return kept ? scenario : select(scenario, order);
  }
}
