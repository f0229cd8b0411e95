package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicBoolean;
import org.ctwedge.InputException;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.Allocations;
import org.ctwedge.internal.allocation.Sequences;
import org.ctwedge.internal.allocation.Strata;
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

/** Refits a model, variance components and all, under other allocations. */
final class Refits {
  /** Mirror-image allocations tie with the real one, up to the optimiser's accuracy. */
  private static final double TIE = 1e-5;

  final Allocations allocations;
  final Sequences sequences;
  final String term;
  final double estimate;
  final double stdError;

  private final Fit fit;
  private final Vcov vcov;
  private final int threads;
  private final Reduction reduction;
  private final AtomicBoolean anyUndefined = new AtomicBoolean();

  Refits(Fit fit, Term term, Vcov vcov, Reassignment plan, int threads) {
    this.fit = fit;
    this.term = term.name();
    this.vcov = vcov;
    this.threads = Parallel.checked(threads);
    sequences = new Sequences(fit.trial(), Strata.of(fit.trial(), plan.strata()));
    allocations = new Allocations(sequences, plan.count(), plan.seed());
    reduction = Problem.reduce(sequences.rows(), fit.model());
    Solution solution =
        (sequences.whole()
                ? fit.optimum()
                : Optimum.find(
                    Problem.ofDesign(sequences.rows(), reduction, fit.model()), fit.model()))
            .successful()
            .solution();
    term = Term.find(solution.problem(), fit.model().effect(), term.name());
    estimate = solution.estimate(term.contrast());
    stdError = stdError(solution, term, vcov);
    if (Double.isNaN(stdError)) {
      throw new InputException(
          "'"
              + term.name()
              + "' rests on one cluster, so it has no "
              + vcov
              + " standard error to"
              + " scale the test by. Use vcov 'model'.");
    }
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
    Reduction untreated = reduction.less(effect, sequences.rows().treated());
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
              Arrays.equals(donor, real) || !(Math.abs(statistic(untreated, donor)) < threshold);
        });
    return extreme;
  }

  private double statistic(Reduction untreated, int[] donor) {
    double statistic;
    try {
      Rows rows =
          sequences.reassign(sequences.rows(), donor, fit.model().effect() != Effect.CONSTANT);
      Problem problem = Problem.ofDesign(rows, untreated, fit.model());
      Term own = Term.find(problem, fit.model().effect(), term);
      Solution solution = Optimum.find(problem, fit.model()).successful().solution();
      statistic = solution.estimate(own.contrast()) / stdError(solution, own, vcov);
    } catch (InputException notEstimable) {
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
