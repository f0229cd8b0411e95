package org.ctwedge.power.internal.fitted;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Variation;
import org.ctwedge.table.Prose;

/** A fit's effects and subgroups, as a scenario states them. */
public final class FittedEffects {
  private static final int MOST_NAMED = 5;

  private FittedEffects() {}

  /** The observed design with the first subgroup's effects, and what each other adds on average. */
  public static Scenario of(Fit fit, ObservedDesign observed, List<Note> notes) {
    List<String> levels = fit.trial().subgroups();
    List<Map<String, Double>> byLevel =
        levels.isEmpty()
            ? List.of(estimates(fit, ""))
            : levels.stream().map(level -> estimates(fit, ":" + level)).toList();
    Map<String, Double> first = byLevel.get(0);
    Effect kind = fit.model().effect();
    int before = kind == Effect.CALENDAR ? Rows.of(fit.trial()).firstPeriod() - 1 : 0;
    List<String> terms =
        Arrays.stream(Scenario.slots(observed.design(), kind))
            .mapToObj(
                slot -> kind == Effect.CONSTANT ? "effect" : kind.toString() + (slot + before))
            .toList();
    List<String> lacking = terms.stream().filter(term -> !first.containsKey(term)).toList();
    if (!lacking.isEmpty()) {
      notes.add(
          Note.info(
              "scenario_effect_filled",
              Subject.PLANNING,
              "The fit has no estimate of "
                  + Prose.list(lacking, MOST_NAMED)
                  + ", so the scenario has the average of the other effects there."));
    }
    Scenario scenario =
        Scenario.of(observed.design(), observed.sizes(), Variation.of(Correlation.EXCH, 0, 1))
            .withEffect(
                kind,
                terms.stream()
                    .mapToDouble(term -> first.getOrDefault(term, mean(first)))
                    .toArray());
    return levels.isEmpty()
        ? scenario
        : scenario.withSubgroups(
            observed.subgroups(byLevel.stream().map(own -> mean(own) - mean(first)).toList()));
  }

  /** One subgroup's finite effects, by their names without the subgroup's. */
  private static Map<String, Double> estimates(Fit fit, String suffix) {
    FittedModel found = FittedModel.of(fit);
    Map<String, Double> estimates = new LinkedHashMap<>();
    for (NamedContrast term : found.terms()) {
      String name = term.name();
      String rest = name.replaceFirst("^(effect|exposure|calendar)-?[0-9]*", "");
      if (term.finite() && rest.equals(suffix)) {
        estimates.put(
            name.substring(0, name.length() - rest.length()),
            found.working().estimate(term.contrast()));
      }
    }
    if (estimates.isEmpty()) {
      throw new InputException(
          "The fit has no finite estimate of 'effect"
              + suffix
              + "'. Refit without 'by', and give the subgroups in the scenario.");
    }
    return estimates;
  }

  private static double mean(Map<String, Double> effects) {
    return effects.values().stream().mapToDouble(Double::doubleValue).average().orElseThrow();
  }
}
