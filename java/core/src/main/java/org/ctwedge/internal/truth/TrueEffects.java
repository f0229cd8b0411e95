package org.ctwedge.internal.truth;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;

/**
 * What each term of a model aims at in a scenario. A term of an effect that varies is the mean true
 * effect of its cluster-periods. A constant effect aims at the scenario's own average.
 */
public final class TrueEffects {
  private TrueEffects() {}

  /** In the order of an effect table. */
  public static Map<String, Double> of(Scenario scenario, Model model) {
    Effect kind = model.effect() == Effect.CONSTANT ? scenario.effect() : model.effect();
    Design design = scenario.design();
    double[][] effects = scenario.effectByCell();
    Map<Integer, List<Double>> bySlot = new TreeMap<>();
    for (int j = 1; j <= design.periods(); j++) {
      boolean controls = false;
      for (int i = 0; i < design.clusters(); i++) {
        boolean seen = scenario.size(i, j) > 0;
        controls |= seen && !design.treated(i, j);
        if (seen && design.treated(i, j)) {
          int slot =
              kind == Effect.CONSTANT ? 0 : kind == Effect.CALENDAR ? j : design.exposure(i, j);
          bySlot.computeIfAbsent(slot, key -> new ArrayList<>()).add(effects[i][j - 1]);
        }
      }
      if (kind == Effect.CALENDAR && !controls && model.trend().hasPeriodIndicators()) {
        bySlot.remove(j);
      }
    }
    Map<String, Double> terms = new LinkedHashMap<>();
    bySlot.forEach((slot, values) -> terms.put(kind.toString() + slot, mean(values)));
    double average = mean(terms.values());
    if (model.effect() == Effect.CONSTANT) {
      return Map.of("effect", average);
    }
    terms.put("average", average);
    return terms;
  }

  /** Taken about the first value, so that equal values give exactly that value. */
  private static double mean(Collection<Double> values) {
    double first = values.stream().findFirst().orElse(Double.NaN);
    return first + values.stream().mapToDouble(value -> value - first).sum() / values.size();
  }
}
