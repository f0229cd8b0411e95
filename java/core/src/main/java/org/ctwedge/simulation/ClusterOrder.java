package org.ctwedge.simulation;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * An order of the clusters that does not depend on the order of the design's rows, so that sizes
 * and subgroups go to the same clusters however a design is written. The rows of a design by name
 * are in this order already.
 */
final class ClusterOrder {
  private ClusterOrder() {}

  /**
   * Each cluster's place from 0: by its first period, then its switch, then the rest of its row.
   */
  static int[] places(Design design) {
    return places(design.clusters(), bySequence(design));
  }

  /**
   * The same, with a sequence's clusters ordered by their own sizes. That order is reversed in
   * every second sequence, so that no subgroup always gets the smaller cluster.
   */
  static int[] places(Scenario scenario) {
    Design design = scenario.design();
    Sizes sizes = scenario.sizes();
    if (sizes != null && (!sizes.isMatrix() || sizes.cv() > 0)) {
      return places(design);
    }
    int[][] size = new int[design.clusters()][design.periods()];
    for (int i = 0; i < size.length; i++) {
      int cluster = i;
      Arrays.setAll(size[i], j -> scenario.size(cluster, j + 1));
    }
    Comparator<Integer> bySequence = bySequence(design);
    int[] sorted = sorted(size.length, bySequence);
    int[] direction = new int[size.length];
    for (int k = 0, sign = 1; k < sorted.length; k++) {
      sign = k > 0 && bySequence.compare(sorted[k - 1], sorted[k]) != 0 ? -sign : sign;
      direction[sorted[k]] = sign;
    }
    return places(
        size.length,
        bySequence.thenComparing((a, b) -> direction[a] * Arrays.compare(size[a], size[b])));
  }

  private static Comparator<Integer> bySequence(Design design) {
    double[][] rows = design.toMatrix();
    int[] first = new int[rows.length];
    int[] start = new int[rows.length];
    for (int i = 0; i < rows.length; i++) {
      start[i] = design.start(i);
      while (first[i] < rows[i].length && Double.isNaN(rows[i][first[i]])) {
        first[i]++;
      }
    }
    return Comparator.<Integer>comparingInt(i -> first[i])
        .thenComparingInt(i -> start[i])
        .thenComparing(i -> rows[i], Arrays::compare);
  }

  private static int[] sorted(int clusters, Comparator<Integer> order) {
    return IntStream.range(0, clusters).boxed().sorted(order).mapToInt(Integer::intValue).toArray();
  }

  private static int[] places(int clusters, Comparator<Integer> order) {
    int[] sorted = sorted(clusters, order);
    int[] places = new int[clusters];
    for (int k = 0; k < clusters; k++) {
      places[sorted[k]] = k;
    }
    return places;
  }
}
