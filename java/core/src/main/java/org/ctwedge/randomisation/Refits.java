package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.Allocations;
import org.ctwedge.internal.allocation.Sequences;
import org.ctwedge.internal.allocation.Strata;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Reduction;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.variance.Variances;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/** Refits a model, variance components and all, under other allocations. */
final class Refits {
  /** Mirror-image allocations tie with the real one, up to the optimiser's accuracy. */
  private static final double TIE = 1e-5;

  final Allocations allocations;
  final Sequences sequences;
  final String term;
  final double estimate;
  final double stdError;

  private final Model model;
  private final Vcov vcov;
  private final int threads;
  private final Hypothesis hypothesis;
  private final AtomicBoolean anyUndefined = new AtomicBoolean();

  /** A plain linear model reduces its rows once, for all allocations and all effects. */
  private final @Nullable Reduction reduction;

  Refits(Fit fit, @Nullable String name, Vcov vcov, Reassignment plan, int threads) {
    model = fit.model();
    this.vcov = vcov;
    this.threads = Parallel.checked(threads);
    term = Estimated.of(fit).term(name).name();
    sequences = new Sequences(fit.trial(), Strata.of(fit.trial(), plan.strata()));
    allocations = new Allocations(sequences, plan.count(), plan.seed());
    Rows rows = sequences.rows();
    boolean plain = rows.person() == null && rows.subgroup() == null && rows.offset() == null;
    reduction = plain && model.family() == Family.GAUSSIAN ? Problem.reduce(rows, model) : null;
    Estimated real = sequences.whole() ? Estimated.of(fit) : Estimated.of(rows, model);
    Solution solution = real.optimum().successful().solution();
    estimate = solution.estimate(real.term(term).contrast());
    stdError = stdError(solution, real.term(term), vcov);
    if (Double.isNaN(stdError)) {
      throw new InputException(
          "'"
              + term
              + "' rests on one cluster, so it has no "
              + vcov
              + " standard error to"
              + " scale the test by. Use vcov 'model'.");
    }
    hypothesis = new Hypothesis(real, rows, term);
  }

  private static double stdError(Solution solution, Term term, Vcov vcov) {
    Sandwich sandwich = vcov == Vcov.MODEL ? null : new Sandwich(solution);
    return new Variances(solution, sandwich, vcov, new double[][] {term.contrast()}).stdError(0);
  }

  /**
   * Under the hypothesis of a given effect, which of some allocations are as extreme as the real
   * one.
   */
  boolean[] extreme(double effect, int[] which) {
    Function<int[], Optimum> refit = refit(effect);
    double threshold = Math.abs(estimate - effect) / stdError * (1 - TIE);
    int[] real = allocations.get(0);
    boolean[] extreme = new boolean[which.length];
    Parallel.forEach(
        which.length,
        threads,
        k -> {
          int[] donor = allocations.get(which[k]);
          // An allocation without a statistic counts against rejection.
          extreme[k] =
              Arrays.equals(donor, real) || !(Math.abs(statistic(refit, donor)) < threshold);
        });
    return extreme;
  }

  private Function<int[], Optimum> refit(double effect) {
    boolean byTime = model.effect() != Effect.CONSTANT;
    if (reduction == null) {
      Rows rows = hypothesis.at(effect);
      return donor -> Estimated.of(sequences.reassign(rows, donor, byTime), model).optimum();
    }
    Rows rows = sequences.rows();
    Reduction untreated = reduction.less(effect, rows.treated());
    return donor ->
        Optimum.find(
            Problem.ofDesign(sequences.reassign(rows, donor, byTime), untreated, model), model);
  }

  private double statistic(Function<int[], Optimum> refit, int[] donor) {
    double statistic;
    try {
      Solution solution = refit.apply(donor).successful().solution();
      Term own = Term.find(solution.problem().terms(), term);
      statistic =
          own.finite()
              ? solution.estimate(own.contrast()) / stdError(solution, own, vcov)
              : Double.NaN;
    } catch (InputException | ArithmeticException notEstimable) {
      statistic = Double.NaN;
    }
    if (Double.isNaN(statistic)) {
      anyUndefined.set(true);
    }
    return statistic;
  }

  boolean anyUndefined() {
    return anyUndefined.get();
  }
}
