package org.ctwedge.results;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Vcov;
import org.ctwedge.randomisation.JointRandomisation;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.table.Prose;

/**
 * The adjusted p-values of a family of outcomes.
 *
 * @param adjusted by the outcome's name
 * @param description how they were adjusted, for the reader of a report
 */
record FamilywiseTest(Map<String, Double> adjusted, String description) {

  static FamilywiseTest of(
      List<OutcomeResult> main, Multiplicity multiplicity, int threads, List<Note> notes) {
    Adjustment method = multiplicity.adjustment();
    List<OutcomeResult> family = method == Adjustment.NONE ? main : multiplicity.family(main);
    double[] p = family.stream().mapToDouble(OutcomeResult::pValue).toArray();
    String over =
        " over "
            + Prose.count(p.length, "outcome")
            + " ("
            + String.join("; ", family.stream().map(row -> row.analysis().label()).toList())
            + ")";
    String unadjusted = " The confidence intervals are not adjusted.";
    if (method != Adjustment.NONE
        && family.stream()
                .map(row -> row.analysis().test().alternative() == Alternative.TWO_SIDED)
                .distinct()
                .count()
            > 1) {
      notes.add(
          Note.warn(
              "mixed_alternatives",
              Subject.INFERENCE,
              "The adjusted family has both one-sided and two-sided p-values, which are usually judged at different levels. Choose the family with 'adjust_for'."));
    }
    return switch (method) {
      case NONE ->
          of(family, p, p.length > 1 ? "The p-values are not adjusted for multiplicity." : "");
      case BONFERRONI ->
          of(
              family,
              AdjustedPValues.bonferroni(p),
              "The p-values are adjusted by Bonferroni's method" + over + "." + unadjusted);
      case HOLM ->
          of(
              family,
              AdjustedPValues.holm(p),
              "The p-values are adjusted by Holm's method" + over + "." + unadjusted);
      case ROMANO_WOLF -> {
        try {
          List<OutcomeResult> tested =
              family.stream().filter(row -> !Double.isNaN(row.pValue())).toList();
          if (tested.isEmpty()) {
            throw new InputException("No outcome of the family has a test.");
          }
          double[][] statistics = statistics(tested, multiplicity, threads, notes);
          // An outcome without a test keeps its share of the level, as under Bonferroni's method.
          double share = (double) tested.size() / family.size();
          yield of(
              tested,
              Arrays.stream(AdjustedPValues.romanoWolf(statistics))
                  .map(value -> Math.min(1, value / share))
                  .toArray(),
              "The p-values are adjusted by the step-down randomisation test of Romano and Wolf"
                  + over
                  + ", with the "
                  + multiplicity.statistic()
                  + " statistic and "
                  + statistics[0].length
                  + " allocations."
                  + unadjusted);
        } catch (InputException refused) {
          notes.add(
              Note.warn(
                  "adjustment_failed",
                  Subject.INFERENCE,
                  "There are no Romano-Wolf p-values. "
                      + refused.getMessage()
                      + " The adjustment 'holm' needs no reassignments."));
          yield new FamilywiseTest(
              Map.of(), "The planned adjustment for multiplicity could not be made.");
        }
      }
    };
  }

  private static FamilywiseTest of(
      List<OutcomeResult> family, double[] adjusted, String description) {
    Map<String, Double> byName = new HashMap<>();
    for (int k = 0; k < adjusted.length; k++) {
      byName.put(family.get(k).analysis().outcome(), adjusted[k]);
    }
    return new FamilywiseTest(byName, description);
  }

  /** Each outcome's statistics, turned so that large values favour its alternative. */
  private static double[][] statistics(
      List<OutcomeResult> family, Multiplicity multiplicity, int threads, List<Note> notes) {
    List<Fit> fits = new ArrayList<>();
    List<Vcov> vcovs = new ArrayList<>();
    double[] nulls = new double[family.size()];
    for (OutcomeResult row : family) {
      Estimate tested = Objects.requireNonNull(row.tested());
      if (row.analysis().test().nullDifference() != null) {
        throw new InputException(
            "A randomisation test is of the model's own effect, and '"
                + row.analysis().outcome()
                + "' has a 'null_difference'.");
      }
      nulls[fits.size()] = tested.hypothesis().nullValue();
      fits.add(Objects.requireNonNull(row.fit()));
      vcovs.add(tested.vcov());
    }
    Reassignment plan = multiplicity.reassignment();
    double[][] statistics =
        multiplicity.statistic() == RandomisationTest.Statistic.SCORE
            ? JointRandomisation.scores(fits, nulls, plan, threads, notes)
            : JointRandomisation.statistics(fits, vcovs, nulls, plan, threads, notes);
    for (int k = 0; k < statistics.length; k++) {
      Alternative side = family.get(k).analysis().test().alternative();
      statistics[k] =
          Arrays.stream(statistics[k])
              .map(
                  t ->
                      side == Alternative.TWO_SIDED
                          ? Math.abs(t)
                          : side == Alternative.LESS ? -t : t)
              .toArray();
    }
    return statistics;
  }
}
