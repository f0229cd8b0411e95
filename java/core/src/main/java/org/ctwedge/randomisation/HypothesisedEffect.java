package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Effect;

/**
 * What the real allocation added to each row, if a term has a given value. It enters every refit as
 * an offset, which leaves no effect to find.
 *
 * <p>The effect is taken to be the same at all times. With subgroups, a term says nothing of the
 * levels that it does not name, or of the common part of two that it compares, so those are taken
 * at their estimates.
 */
final class HypothesisedEffect {
  private final Rows rows;

  /** By subgroup: the effect when the term is 0, and how it moves with the term. */
  private final double[] base;

  private final double[] slope;

  HypothesisedEffect(FittedModel real, Rows rows, String term) {
    this.rows = rows;
    Rows.Covariate subgroup = rows.subgroup();
    base = new double[subgroup == null ? 1 : subgroup.levels().size()];
    slope = new double[base.length];
    if (subgroup == null) {
      slope[0] = 1;
      return;
    }
    WorkingModel solution = real.working();
    String main = real.model().effect() == Effect.CONSTANT ? "effect:" : "average:";
    List<NamedContrast> overall =
        subgroup.levels().stream()
            .map(level -> NamedContrast.find(real.terms(), main + level))
            .toList();
    Arrays.setAll(
        base, k -> overall.get(k).finite() ? solution.estimate(overall.get(k).contrast()) : 0);
    int level = subgroup.levels().indexOf(term.substring(term.indexOf(':') + 1));
    if (!term.startsWith("difference:")) {
      base[level] = 0;
      slope[level] = 1;
      return;
    }
    // The less precise of the two levels moves the most, as it would in a constrained fit.
    double own = solution.unscaledVariance(overall.get(level).contrast());
    double first = solution.unscaledVariance(overall.get(0).contrast());
    double both = solution.unscaledVariance(real.term(term).contrast());
    slope[level] = (own - first + both) / (2 * both);
    slope[0] = slope[level] - 1;
    base[level] -= slope[level] * (base[level] - base[0]);
    base[0] = base[level];
  }

  /** The rows, with the effects in their offset. */
  Rows at(double value) {
    Rows.Covariate subgroup = rows.subgroup();
    if (value == 0 && subgroup == null) {
      return rows;
    }
    double[] given = rows.offset();
    double[] offset = given == null ? new double[rows.size()] : given.clone();
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; rows.treated()[s] && row < rows.spellRow()[s + 1]; row++) {
        int level = subgroup == null ? 0 : (int) subgroup.values()[row];
        offset[row] += base[level] + slope[level] * value;
      }
    }
    return rows.withOffset(offset);
  }
}
