package org.ctwedge.search.internal.space;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.ctwedge.search.Designs;
import org.ctwedge.simulation.Design;

/** The stepped wedge, the staircase and the parallel trial, over a search's periods. */
public final class StandardDesigns {
  public static final String WEDGE = "stepped wedge";

  private StandardDesigns() {}

  /** The usual designs that the search must do no worse than, where they are allowed. */
  public static List<ClusterSchedule[]> rivals(DesignRules rules) {
    Design given = rules.space().scenario.design();
    List<ClusterSchedule[]> rivals = new ArrayList<>();
    if (given.stepped()) {
      rivals.add(ClusterSchedule.of(given));
    }
    kinds(rules, 1).values().forEach(kind -> rivals.add(kind.apply(given.clusters())));
    return rivals;
  }

  /** Each kind by name, for any number of clusters. The width is that of a staircase's side. */
  public static Map<String, IntFunction<ClusterSchedule[]>> kinds(DesignRules rules, int width) {
    int periods = rules.space().periods;
    int transition = rules.constraints().transition();
    Map<String, IntFunction<ClusterSchedule[]>> kinds = new LinkedHashMap<>();
    if (periods - 1 - transition >= 2) {
      int side = Math.max(1, Math.min(width, (periods - 1 - transition) / 2));
      kinds.put(WEDGE, count -> steps(count, periods, transition, 1, periods));
      kinds.put("staircase", count -> steps(count, periods, transition, side, side));
    }
    kinds.put(
        "parallel",
        count -> ClusterSchedule.of(Designs.parallel(Design.spread(count, 2), periods, 0, 0)));
    return kinds;
  }

  /** With fewer clusters than sequences, the switches are spaced evenly. */
  private static ClusterSchedule[] steps(
      int count, int periods, int transition, int lead, int width) {
    int sequences = periods - 2 * lead + 1 - transition;
    int[] counts = count >= sequences ? Design.spread(count, sequences) : new int[sequences];
    for (int i = 0; count < sequences && i < count; i++) {
      counts[(int) Math.round(i * (sequences - 1.0) / (count - 1))]++;
    }
    return ClusterSchedule.of(
        width == periods
            ? Design.ofSequences(counts, transition)
            : Designs.staircase(counts, width, width, transition));
  }
}
