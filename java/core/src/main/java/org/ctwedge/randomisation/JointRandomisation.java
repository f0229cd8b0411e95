package org.ctwedge.randomisation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.allocation.RandomisationStrata;
import org.ctwedge.internal.allocation.ReassignedAllocations;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.randomisation.RandomisationTest.Statistic;
import org.jspecify.annotations.Nullable;

/**
 * The statistics of several outcomes of one trial under the same allocations, for adjusting their
 * tests.
 */
public final class JointRandomisation {
  private JointRandomisation() {}

  /**
   * The signed t statistic of each fit's main term, by outcome and then by allocation with the real
   * one first. It is NaN where a refit gives none. CR3 stands in for an estimator that has no
   * closed form.
   *
   * @param nullValues each effect under its null hypothesis, on the link scale
   * @param plan whose strata belong to the rows of the first fit
   * @param notes receives what the tests assume
   */
  public static double[][] statistics(
      List<Fit> fits,
      List<Vcov> vcovs,
      double[] nullValues,
      Reassignment plan,
      int threads,
      List<Note> notes) {
    return statistics(fits, vcovs, nullValues, plan, Parallel.checked(threads), notes, Statistic.T);
  }

  /** The same by the score statistic, which is much faster for any outcome but a continuous one. */
  public static double[][] scores(
      List<Fit> fits, double[] nullValues, Reassignment plan, int threads, List<Note> notes) {
    return statistics(
        fits, null, nullValues, plan, Parallel.checked(threads), notes, Statistic.SCORE);
  }

  private static double[][] statistics(
      List<Fit> fits,
      @Nullable List<Vcov> vcovs,
      double[] nullValues,
      Reassignment plan,
      int threads,
      List<Note> notes,
      Statistic kind) {
    List<AllocatedSequences> sequences = sequences(fits, plan);
    // Missing outcomes can hide a switch, so the outcome that was seen most shows the sequences.
    AllocatedSequences fullest =
        sequences.stream().max(Comparator.comparingInt(one -> one.rows().spells())).orElseThrow();
    ReassignedAllocations allocations =
        new ReassignedAllocations(fullest, plan.count(), plan.seed());
    List<Note> found = new ArrayList<>(allocations.notes());
    sequences.forEach(one -> found.addAll(one.notes()));
    found.stream().distinct().forEach(notes::add);
    int[] real = allocations.get(0);
    double[][] values = new double[fits.size()][allocations.count()];
    Progress.steps(
        fits.size(),
        outcome -> {
          AllocatedSequences own = sequences.get(outcome);
          Vcov vcov = vcovs == null ? Vcov.MODEL : withClosedForm(vcovs.get(outcome));
          ObservedEffect observed = ObservedEffect.of(fits.get(outcome), null, vcov, own);
          ToDoubleFunction<int[]> statistic =
              (kind == Statistic.SCORE
                      ? new ScoreStatistic(observed, own)
                      : new RefittedStatistic(observed, own, vcov))
                  .under(nullValues[outcome]);
          int[] labels = own.labels();
          Parallel.forEach(
              allocations.count(),
              threads,
              k -> {
                int[] donor = allocations.get(k);
                Arrays.setAll(donor, i -> labels[donor[i] == real[i] ? i : donor[i]]);
                values[outcome][k] = statistic.applyAsDouble(donor);
              });
        });
    return values;
  }

  private static Vcov withClosedForm(Vcov vcov) {
    return Arrays.asList(Vcov.closedForms()).contains(vcov) ? vcov : Vcov.CR3;
  }

  private static List<AllocatedSequences> sequences(List<Fit> fits, Reassignment plan) {
    List<String> clusters = fits.get(0).trial().clusters();
    for (int k = 1; k < fits.size(); k++) {
      if (!fits.get(k).trial().clusters().equals(clusters)) {
        throw new InputException(
            "Outcomes 1 and "
                + (k + 1)
                + " do not have the same clusters, so they cannot share their reassignments. Use Holm's adjustment, or fit them to the same clusters.");
      }
    }
    int[] strata = RandomisationStrata.of(fits.get(0).trial(), plan.strata());
    return fits.stream().map(fit -> new AllocatedSequences(fit.trial(), strata)).toList();
  }
}
