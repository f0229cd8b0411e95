package org.ctwedge.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.ctwedge.InputException;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Sizes;

/** Makes a scenario larger or smaller while keeping its proportions. */
public final class Scaling {
  private Scaling() {}

  /** Clusters that are alike in sequence and in sizes. */
  static List<List<Integer>> groups(Scenario scenario) {
    double[][] design = scenario.design().toMatrix();
    Map<String, List<Integer>> groups = new LinkedHashMap<>();
    for (int i = 0; i < design.length; i++) {
      StringBuilder key = new StringBuilder(Arrays.toString(design[i]));
      for (int j = 1; j <= design[i].length; j++) {
        key.append(' ').append(scenario.size(i, j));
      }
      groups.computeIfAbsent(key.toString(), k -> new ArrayList<>()).add(i);
    }
    return List.copyOf(groups.values());
  }

  /** The fewest clusters that keep the proportions. Every scaled design has a multiple of it. */
  public static int unit(Scenario scenario) {
    return scenario.design().clusters()
        / groups(scenario).stream().mapToInt(List::size).reduce(0, ArithmeticUtils::gcd);
  }

  public static Scenario toClusters(Scenario scenario, int clusters) {
    int unit = unit(scenario);
    if (clusters < 1 || clusters % unit != 0 || clusters > Design.MOST_CLUSTERS) {
      throw new InputException(
          "'clusters' is "
              + clusters
              + ". To keep the design's proportions, give a multiple of "
              + unit
              + " up to "
              + Design.MOST_CLUSTERS
              + ".");
    }
    int before = scenario.design().clusters();
    List<Integer> source = new ArrayList<>();
    if (scenario.arrivals().real() != null && unit == before) {
      // Real clusters are dealt out in order, so whole copies keep each with its sequence.
      for (int i = 0; i < clusters; i++) {
        source.add(i % before);
      }
    } else {
      for (List<Integer> group : groups(scenario)) {
        source.addAll(Collections.nCopies(group.size() * clusters / before, group.get(0)));
      }
    }
    double[][] design = scenario.design().toMatrix();
    Sizes sizes = scenario.sizes();
    if (sizes != null && sizes.isMatrix()) {
      int[][] old = sizes.toArray();
      sizes = Sizes.ofMatrix(source.stream().map(i -> old[i]).toArray(int[][]::new));
    }
    return scenario.with(
        Design.of(source.stream().map(i -> design[i]).toArray(double[][]::new)), sizes);
  }

  /** The largest cluster-period gets this size, and the others keep their proportion to it. */
  public static Scenario toSize(Scenario scenario, int size) {
    Sizes sizes = scenario.sizes();
    if (sizes == null) {
      throw new InputException(
          "The sizes come from 'times', and cannot change. Give 'size' to resample the times.");
    }
    return scenario.with(scenario.design(), sizes.scaledTo(size));
  }

  /** The mean of the effects gets this value, and they keep their shape if they have one. */
  public static Scenario toEffect(Scenario scenario, double mean) {
    double[] effects = scenario.effects().stream().mapToDouble(Double::doubleValue).toArray();
    double before = Arrays.stream(effects).average().orElse(0);
    boolean flat = Arrays.stream(effects).allMatch(value -> value == effects[0]);
    if (!flat && Math.abs(before) < 1e-12 * Arrays.stream(effects).map(Math::abs).sum()) {
      throw new InputException(
          "The values of 'effect' average to 0, so they cannot be scaled. Give another shape.");
    }
    return scenario.withEffect(
        scenario.effect(),
        Arrays.stream(effects).map(value -> flat ? mean : value * mean / before).toArray());
  }
}
