package org.ctwedge.search.internal.space;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.simulation.Design;

/** Groups the rows of a design that are alike. */
public final class DistinctSequences {
  private DistinctSequences() {}

  /** The rows of each sequence, in the order in which the sequences start the intervention. */
  public static List<List<Integer>> of(Design design) {
    double[][] matrix = design.toMatrix();
    Map<String, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < matrix.length; i++) {
      alike.computeIfAbsent(Arrays.toString(matrix[i]), key -> new ArrayList<>()).add(i);
    }
    return alike.values().stream()
        .sorted(Comparator.comparingInt(rows -> design.start(rows.get(0))))
        .toList();
  }
}
