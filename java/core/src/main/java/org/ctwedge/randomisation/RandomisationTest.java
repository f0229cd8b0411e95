package org.ctwedge.randomisation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.allocation.RandomisationStrata;
import org.ctwedge.internal.allocation.ReassignedAllocations;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.OptionValueParser;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.model.Effect;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The randomisation (permutation) test of an effect, and the confidence interval from inverting it.
 *
 * <p>To test an effect δ, it becomes an offset of the rows that were really treated, and a
 * statistic is found under each allocation. It is divided by a standard error, so that the test,
 * exact if all clusters respond alike, is still nearly right if they do not. Effects are on the
 * link scale.
 */
public final class RandomisationTest {
  /** The allocations that the front ends use unless told otherwise. */
  public static final int DEFAULT_REASSIGNMENTS = 4999;

  /** Mirror-image allocations tie with the real one, up to the optimiser's accuracy. */
  private static final double TIE = 1e-5;

  /** The p-value takes one pass over the allocations, and each limit about two and a half. */
  private static final double P_VALUE_SHARE = 0.16;

  /** What is compared between the allocations. */
  public enum Statistic {
    /** The estimate over its standard error, from a refit of the whole model. */
    T,
    /** The score of the model without an effect, which needs no refit for an allocation. */
    SCORE;

    /** Reads the name that R and the command line use. */
    public static Statistic parse(String text) {
      return OptionValueParser.parse("statistic", text, values());
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** A test's result. The limits are NaN if they were not asked for, and may be infinite. */
  public record Result(
      String term,
      double estimate,
      double pValue,
      double confLow,
      double confHigh,
      int allocations,
      boolean exact,
      List<Note> notes) {
    public Result {
      notes = List.copyOf(notes);
    }

    public Table table() {
      return Table.from(List.of(this))
          .text("term", Result::term)
          .number("estimate", Result::estimate)
          .number("p.value", Result::pValue)
          .number("conf.low", Result::confLow)
          .number("conf.high", Result::confHigh)
          .integer("allocations", Result::allocations)
          .flag("exact", Result::exact)
          .build();
    }
  }

  private final Fit fit;
  private final AllocatedSequences sequences;
  private final ReassignedAllocations allocations;
  private final ObservedEffect observed;
  private final AllocationStatistic statistic;
  private final int threads;
  private final int[] all;
  private boolean anyUndefined;

  /**
   * Prepares the test by the t statistic.
   *
   * @param term an effect's name, or null for {@link Fit#mainTerm}
   * @param vcov the standard error in the t statistic
   */
  public RandomisationTest(
      Fit fit, @Nullable String term, Vcov vcov, Reassignment plan, int threads) {
    this(fit, term, Statistic.T, vcov, plan, threads);
  }

  /**
   * Prepares the test by either statistic.
   *
   * @param vcov the standard error in the t statistic, or null for CR3. The score has its own.
   */
  public RandomisationTest(
      Fit fit,
      @Nullable String term,
      Statistic kind,
      @Nullable Vcov vcov,
      Reassignment plan,
      int threads) {
    check(kind, vcov);
    this.fit = fit;
    this.threads = Parallel.checked(threads);
    sequences =
        new AllocatedSequences(fit.trial(), RandomisationStrata.of(fit.trial(), plan.strata()));
    allocations = new ReassignedAllocations(sequences, plan.count(), plan.seed());
    // For the score, this only sets the scale on which the limits are sought.
    Vcov scale = kind == Statistic.SCORE ? Vcov.MODEL : vcov == null ? Vcov.CR3 : vcov;
    observed = ObservedEffect.of(fit, term, scale, sequences);
    statistic =
        kind == Statistic.SCORE
            ? new ScoreStatistic(observed, sequences)
            : new RefittedStatistic(observed, sequences, scale);
    all = IntStream.range(0, allocations.count()).toArray();
  }

  private static void check(Statistic kind, @Nullable Vcov vcov) {
    if (vcov != null && kind == Statistic.SCORE) {
      throw new InputException(
          "The statistic 'score' has its own cluster-robust standard error. Leave out 'vcov', or use the statistic 't'.");
    }
    if (vcov != null && !Arrays.asList(Vcov.closedForms()).contains(vcov)) {
      throw new InputException(
          "The randomisation test does not take vcov '"
              + vcov
              + "', which would have to be worked out for every allocation. Use 'CR3' or 'model': the test is exact with either.");
    }
  }

  /**
   * The share of allocations as extreme as the real one, on either side, if the effect is as given.
   */
  public double pValue(double effect) {
    return pValue(new Hypothesis(effect, Alternative.TWO_SIDED));
  }

  /** The same on the side of the alternative hypothesis. */
  public double pValue(Hypothesis hypothesis) {
    boolean[] extreme = extreme(hypothesis.nullValue(), hypothesis.alternative(), all);
    return (double) IntStream.range(0, all.length).filter(k -> extreme[k]).count() / all.length;
  }

  /** The test of no effect, without an interval. */
  public Result test() {
    return test(Hypothesis.NO_EFFECT);
  }

  /** The test of no effect, with an interval. It takes about six times as long. */
  public Result test(double level) {
    return test(Hypothesis.NO_EFFECT, level);
  }

  /** A test without an interval. */
  public Result test(Hypothesis hypothesis) {
    return result(pValue(hypothesis), Double.NaN, Double.NaN);
  }

  /** A test with an interval, which is two-sided whatever the alternative hypothesis is. */
  public Result test(Hypothesis hypothesis, double level) {
    double guess =
        Distributions.critical(
            Distributions.probability("level", level), fit.trial().clusters().size() - 2);
    ConfidenceLimitSearch search =
        new ConfidenceLimitSearch(
            (errors, which) -> extreme(effectAt(errors), Alternative.TWO_SIDED, which),
            all.length,
            level);
    double half = (1 + P_VALUE_SHARE) / 2;
    return result(
        Progress.span(0, P_VALUE_SHARE, () -> pValue(hypothesis)),
        effectAt(Progress.span(P_VALUE_SHARE, half, () -> search.limit(-guess))),
        effectAt(Progress.span(half, 1, () -> search.limit(guess))));
  }

  private double effectAt(double errors) {
    return observed.estimate() + errors * observed.stdError();
  }

  private double[] statistics(ToDoubleFunction<int[]> under, int[] which) {
    double[] values = new double[which.length];
    Parallel.forEach(
        which.length, threads, k -> values[k] = under.applyAsDouble(allocations.get(which[k])));
    anyUndefined |= Arrays.stream(values).anyMatch(Double::isNaN);
    return values;
  }

  /** An allocation without a statistic counts against rejection. */
  private boolean[] extreme(double effect, Alternative side, int[] which) {
    ToDoubleFunction<int[]> under = statistic.under(effect);
    double real = toward(side, under.applyAsDouble(allocations.get(0)));
    double threshold = real * (real > 0 ? 1 - TIE : 1 + TIE);
    double[] values = statistics(under, which);
    boolean[] extreme = new boolean[which.length];
    for (int k = 0; k < extreme.length; k++) {
      extreme[k] = !(toward(side, values[k]) < threshold);
    }
    return extreme;
  }

  private static double toward(Alternative side, double statistic) {
    return side == Alternative.TWO_SIDED
        ? Math.abs(statistic)
        : side == Alternative.LESS ? -statistic : statistic;
  }

  private Result result(double p, double low, double high) {
    List<Note> notes = new ArrayList<>(sequences.notes());
    notes.addAll(allocations.notes());
    if (Double.isInfinite(low) || Double.isInfinite(high)) {
      notes.add(
          Note.warn(
                  "interval_unbounded",
                  Subject.INFERENCE,
                  "With "
                      + all.length
                      + " allocations the test cannot bound the effect at this level.")
              .forReader());
    }
    if (anyUndefined) {
      notes.add(
          Note.warn(
                  "allocation_without_statistic",
                  Subject.INFERENCE,
                  "Some allocations gave no statistic. They count as extreme, which is conservative.")
              .forReader());
    }
    if (fit.model().effect() != Effect.CONSTANT) {
      notes.add(
          Note.info(
                  "randomisation_varying_effect",
                  Subject.INFERENCE,
                  "The test is exact for an effect that is the same at all times, and approximate otherwise.")
              .forReader());
    }
    if (!fit.trial().subgroups().isEmpty()) {
      notes.add(
          Note.info(
                  "randomisation_subgroups",
                  Subject.INFERENCE,
                  "The subgroup effects that the term leaves open are taken at their estimates, so the test is approximate.")
              .forReader());
    }
    return new Result(
        observed.term(), observed.estimate(), p, low, high, all.length, allocations.exact(), notes);
  }
}
