package org.ctwedge.internal.truth;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;

/**
 * What each term of a model aims at in a scenario. A term of an effect that varies is the mean true
 * effect of its cluster-periods. A constant effect aims at the scenario's own average. Each true
 * effect is first put on the model's scale, by {@link ModelEstimand}.
 */
public final class TrueEffects {
  private TrueEffects() {}

  /** In the order of an effect table. */
  public static Map<String, Double> of(DataGeneratingModel truth, Model model) {
    ModelEstimand estimand = new ModelEstimand(truth, model);
    if (!truth.groups().any()) {
      return inGroup(truth, model, estimand, 0);
    }
    Map<String, Double> terms = new LinkedHashMap<>();
    List<String> names = truth.groups().names();
    String main = model.effect() == Effect.CONSTANT ? "effect" : "average";
    double[] overall = new double[names.size()];
    for (int g = 0; g < names.size(); g++) {
      for (Map.Entry<String, Double> term : inGroup(truth, model, estimand, g).entrySet()) {
        terms.put(term.getKey() + ":" + names.get(g), term.getValue());
        overall[g] = term.getKey().equals(main) ? term.getValue() : overall[g];
      }
    }
    for (int g = 1; g < names.size(); g++) {
      terms.put("difference:" + names.get(g), overall[g] - overall[0]);
    }
    return terms;
  }

  private static Map<String, Double> inGroup(
      DataGeneratingModel truth, Model model, ModelEstimand estimand, int group) {
    Effect kind = model.effect() == Effect.CONSTANT ? truth.kind() : model.effect();
    Map<Integer, List<Double>> bySlot = new TreeMap<>();
    List<Double> compared = new ArrayList<>();
    for (int j = 1; j <= truth.periods(); j++) {
      boolean controls = false;
      List<Double> inPeriod = new ArrayList<>();
      for (int i = 0; i < truth.clusters(); i++) {
        boolean seen = truth.size()[i][j - 1] > 0 && truth.groups().share(i, group) > 0;
        controls |= seen && !truth.treated()[i][j - 1];
        if (seen && truth.treated()[i][j - 1]) {
          int slot =
              kind == Effect.CONSTANT ? 0 : kind == Effect.CALENDAR ? j : j - truth.start()[i] + 1;
          double effect = estimand.of(j, truth.effect(i, j, group));
          inPeriod.add(effect);
          bySlot.computeIfAbsent(slot, key -> new ArrayList<>()).add(effect);
        }
      }
      if (kind == Effect.CALENDAR && !controls && model.trend().hasPeriodIndicators()) {
        bySlot.remove(j);
      }
      if (controls && !inPeriod.isEmpty()) {
        compared.add(mean(inPeriod));
      }
    }
    // On another scale a constant effect varies with the trend. Only periods with both conditions
    // compare them.
    if (kind == Effect.CONSTANT && !compared.isEmpty()) {
      return Map.of("effect", mean(compared));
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
