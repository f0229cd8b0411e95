package org.ctwedge.randomisation;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.model.Effect;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The randomisation test of an effect, and the interval from inverting it.
 *
 * <p>To test an effect δ, it becomes an offset of the rows that were really treated, and the model
 * is refitted under each allocation. The statistic is |t|, so that the test, exact if all clusters
 * respond alike, is still nearly right if they do not. Effects are on the link scale.
 */
public final class RandomisationTest {
  /** The allocations that the front ends use unless told otherwise. */
  public static final int DEFAULT_REASSIGNMENTS = 4999;

  private static final double WIDENING = 1.3;
  private static final double FARTHEST = 1000;
  private static final double ACCURACY = 1e-4;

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
  private final Refits refits;
  private final int[] all;

  /**
   * Prepares the test.
   *
   * @param term an effect's name, or null for {@link Fit#mainTerm}
   * @param vcov the standard error in the t statistic
   */
  public RandomisationTest(
      Fit fit, @Nullable String term, Vcov vcov, Reassignment plan, int threads) {
    this.fit = fit;
    refits = new Refits(fit, term, vcov, plan, threads);
    all = IntStream.range(0, refits.allocations.count()).toArray();
  }

  /** The share of allocations as extreme as the real one, if the effect is as given. */
  public double pValue(double effect) {
    return (double) count(refits.extreme(effect, all)) / all.length;
  }

  /** The test of no effect, without an interval. */
  public Result test() {
    return result(pValue(0), Double.NaN, Double.NaN);
  }

  /** The test of no effect, with an interval. It takes about six times as long. */
  public Result test(double level) {
    double guess =
        Distributions.critical(
            Distributions.probability("level", level), fit.trial().clusters().size() - 2);
    int allowed = (int) Math.floor((1 - level) * all.length + 1e-9);
    return result(
        Progress.span(0, 0.16, () -> pValue(0)),
        Progress.span(0.16, 0.58, () -> limit(-guess, allowed)),
        Progress.span(0.58, 1, () -> limit(guess, allowed)));
  }

  private Result result(double p, double low, double high) {
    List<Note> notes = new ArrayList<>(refits.sequences.notes());
    notes.addAll(refits.allocations.notes());
    if (Double.isInfinite(low) || Double.isInfinite(high)) {
      notes.add(
          Note.warn(
              "With "
                  + all.length
                  + " allocations the test cannot bound the effect at this level."));
    }
    if (refits.anyUndefined()) {
      notes.add(
          Note.warn(
              "Some allocations gave no statistic. They count as extreme, which is conservative."));
    }
    if (fit.model().effect() != Effect.CONSTANT) {
      notes.add(
          Note.info(
              "The test is exact for an effect that is the same at all times, and approximate otherwise."));
    }
    if (!fit.trial().subgroups().isEmpty()) {
      notes.add(
          Note.info(
              "The subgroup effects that the term leaves open are taken at their estimates, so the test is approximate."));
    }
    return new Result(
        refits.term, refits.estimate, p, low, high, all.length, refits.allocations.exact(), notes);
  }

  private static int count(boolean[] extreme) {
    return (int) IntStream.range(0, extreme.length).filter(k -> extreme[k]).count();
  }

  private boolean[] extremeAt(double errors, int[] which) {
    return refits.extreme(refits.estimate + errors * refits.stdError, which);
  }

  /**
   * Brackets a limit, in standard errors from the estimate. An effect is rejected at {@code
   * allowed}.
   */
  private double limit(double guess, int allowed) {
    if (allowed < 1) {
      return guess * Double.POSITIVE_INFINITY;
    }
    double at = guess;
    boolean[] extreme = Progress.span(0, 0.4, () -> extremeAt(guess, all));
    boolean inside = count(extreme) > allowed;
    // Nobody knows how many passes it will take, so each gets half of the share that is left.
    for (double left = 0.6; Math.abs(at) < FARTHEST && Math.abs(at) > ACCURACY; left /= 2) {
      double next = inside ? at * WIDENING : at / WIDENING;
      boolean[] there = Progress.span(1 - left, 1 - left / 2, () -> extremeAt(next, all));
      if ((count(there) > allowed) != inside) {
        return inside
            ? bisect(at, extreme, next, there, allowed)
            : bisect(next, there, at, extreme, allowed);
      }
      at = next;
      extreme = there;
    }
    return inside ? guess * Double.POSITIVE_INFINITY : refits.estimate;
  }

  /** Only the allocations that differ between the two ends are refitted. */
  private double bisect(double from, boolean[] near, double to, boolean[] far, int allowed) {
    double inside = from;
    double outside = to;
    while (Math.abs(outside - inside) > ACCURACY) {
      double middle = (inside + outside) / 2;
      int[] open = IntStream.range(0, all.length).filter(k -> near[k] != far[k]).toArray();
      boolean[] decided = Progress.counted(silent -> extremeAt(middle, open));
      boolean[] extreme = near.clone();
      for (int k = 0; k < open.length; k++) {
        extreme[open[k]] = decided[k];
      }
      boolean kept = count(extreme) > allowed;
      System.arraycopy(extreme, 0, kept ? near : far, 0, extreme.length);
      inside = kept ? middle : inside;
      outside = kept ? outside : middle;
    }
    return refits.estimate + outside * refits.stdError;
  }
}
