package org.ctwedge.inference;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Effect;

/**
 * The effect that standardisation gives to a participant under intervention: their subgroup's
 * constant or average effect or, under a calendar-time effect, their period's own. A period without
 * one does not count.
 */
final class InterventionEffects {
  private final int firstPeriod;
  private final int levels;
  private final int[] observed;
  private final BitSet counted = new BitSet();

  /** By period and subgroup. */
  private final double[][] contrasts;

  private final double[] values;

  /**
   * Finds the effects.
   *
   * @param provisional whether every period counts, and an effect without an estimate is taken as 0
   * @throws org.ctwedge.NoFiniteEstimate otherwise, if the effect is not finite
   */
  InterventionEffects(FittedModel fit, boolean provisional) {
    List<NamedContrast> overall = fit.problem().allTerms().overall();
    levels = overall.size();
    firstPeriod = fit.rows().firstPeriod();
    observed = fit.rows().period();
    contrasts = new double[(fit.rows().lastPeriod() - firstPeriod + 1) * levels][];
    for (int level = 0; level < levels; level++) {
      NamedContrast average =
          provisional ? overall.get(level) : fit.term(overall.get(level).name());
      for (int j = 0; j < contrasts.length / levels; j++) {
        String name =
            fit.model().effect() == Effect.CALENDAR
                ? average.name().replaceFirst("^average", "calendar" + (j + firstPeriod))
                : average.name();
        NamedContrast own =
            fit.terms().stream().filter(term -> term.name().equals(name)).findAny().orElse(null);
        counted.set(j, provisional || own != null);
        NamedContrast given = own == null ? average : own;
        contrasts[j * levels + level] =
            given.finite() ? given.contrast() : new double[given.contrast().length];
      }
    }
    values = Arrays.stream(contrasts).mapToDouble(fit.optimum().solution()::estimate).toArray();
  }

  int size() {
    return values.length;
  }

  /** Which effect a row in this period gets. */
  int index(Rows rows, int period, int row) {
    Rows.Covariate subgroup = rows.subgroup();
    int j = Math.max(0, Math.min(size() / levels - 1, period - firstPeriod));
    return j * levels + (subgroup == null ? 0 : (int) subgroup.values()[row]);
  }

  double value(int index) {
    return values[index];
  }

  double[] contrast(int index) {
    return contrasts[index];
  }

  boolean counts(int period) {
    return period >= firstPeriod && counted.get(period - firstPeriod);
  }

  /** The observed periods that count. */
  List<Integer> periods() {
    return Arrays.stream(observed).distinct().sorted().filter(this::counts).boxed().toList();
  }
}
