package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ctwedge.model.Effect;

/**
 * The contrasts of the effect's columns that are reported or tested.
 *
 * @param effects in each subgroup, each slot's effect and their unweighted average; then the
 *     differences
 * @param overall each subgroup's constant or average effect
 * @param differences each later subgroup's overall effect less the first's
 * @param departures all zero if, and only if, the effect is constant in every subgroup
 */
public record EffectContrasts(
    List<NamedContrast> effects,
    List<NamedContrast> overall,
    List<NamedContrast> differences,
    List<NamedContrast> departures) {
  /** Over the columns that can be estimated. A slot whose column is not among them has no term. */
  public static EffectContrasts of(ColumnLayout layout, int[] fixed) {
    int[] place = new int[layout.width()];
    Arrays.fill(place, -1);
    for (int k = 0; k < fixed.length; k++) {
      place[fixed[k]] = k;
    }
    EffectContrasts terms =
        new EffectContrasts(
            new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    // A model without an effect has no terms.
    if (layout.effects().columns() == 0) {
      return terms;
    }
    for (int level = 0; level < Math.max(1, layout.subgroups().size()); level++) {
      terms.add(layout, level, place, fixed.length);
    }
    terms.effects.addAll(terms.differences);
    return terms;
  }

  private void add(ColumnLayout layout, int level, int[] place, int size) {
    EffectIndicators columns = layout.effects();
    int[] base = layout.columns(ColumnLayout.Role.EFFECT);
    int[] extra = layout.columns(ColumnLayout.Role.DIFFERENCE);
    String suffix = layout.subgroups().isEmpty() ? "" : ":" + layout.subgroups().get(level);
    List<NamedContrast> slots = new ArrayList<>();
    for (int slot : columns.used()) {
      double[] basis = columns.basis(slot);
      double[] contrast = new double[size];
      boolean estimable = true;
      for (int c = 0; c < basis.length; c++) {
        estimable &= basis[c] == 0 || place[base[c]] >= 0;
        if (basis[c] != 0 && estimable) {
          contrast[place[base[c]]] = basis[c];
          if (level > 0) {
            contrast[place[extra[(level - 1) * base.length + c]]] = basis[c];
          }
        }
      }
      if (estimable) {
        slots.add(new NamedContrast(columns.slotName(slot) + suffix, contrast));
      }
    }
    double[] average = new double[size];
    for (int k = 0; k < slots.size(); k++) {
      double[] contrast = slots.get(k).contrast();
      for (int c = 0; c < size; c++) {
        average[c] += contrast[c] / slots.size();
      }
      if (k > 0 && slots.size() <= base.length) {
        departures.add(less(slots.get(k).name(), slots.get(k), slots.get(0)));
      }
    }
    // A spline with fewer columns than slots is flat when all but its level are zero.
    for (int c = 1; slots.size() > base.length && c < base.length; c++) {
      int column = level == 0 ? base[c] : extra[(level - 1) * base.length + c];
      double[] unit = new double[size];
      unit[place[column]] = 1;
      departures.add(new NamedContrast(layout.name(column), unit));
    }
    effects.addAll(slots);
    if (columns.kind() != Effect.CONSTANT) {
      effects.add(new NamedContrast("average" + suffix, average));
    }
    overall.add(effects.get(effects.size() - 1));
    if (level > 0) {
      differences.add(less("difference" + suffix, overall.get(level), overall.get(0)));
    }
  }

  private static NamedContrast less(String name, NamedContrast from, NamedContrast taken) {
    double[] contrast = from.contrast().clone();
    Arrays.setAll(contrast, k -> contrast[k] - taken.contrast()[k]);
    return new NamedContrast(name, contrast);
  }

  /** The same terms with other contrasts. */
  public EffectContrasts map(UnaryOperator<double[]> change) {
    UnaryOperator<List<NamedContrast>> each =
        terms ->
            terms.stream()
                .map(term -> new NamedContrast(term.name(), change.apply(term.contrast())))
                .toList();
    return new EffectContrasts(
        each.apply(effects), each.apply(overall), each.apply(differences), each.apply(departures));
  }
}
