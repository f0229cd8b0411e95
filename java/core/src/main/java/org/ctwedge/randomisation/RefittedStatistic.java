package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.Sequences;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Reduction;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/** The t statistic of the model, refitted with its variance components under each allocation. */
final class RefittedStatistic implements AllocationStatistic {
  private final ObservedEffect observed;
  private final Sequences sequences;
  private final Model model;
  private final Vcov vcov;

  /** A plain linear model reduces its rows once, for all allocations and all effects. */
  private final @Nullable Reduction reduction;

  RefittedStatistic(ObservedEffect observed, Sequences sequences, Vcov vcov) {
    this.observed = observed;
    this.sequences = sequences;
    this.vcov = vcov;
    model = observed.fit().model();
    Rows rows = sequences.rows();
    boolean plain =
        rows.person() == null
            && rows.subgroup() == null
            && rows.offset() == null
            && rows.samplingWeights() == null
            && !model.fixedClusters();
    reduction = plain && model.family().continuous() ? Problem.reduce(rows, model) : null;
  }

  @Override
  public ToDoubleFunction<int[]> under(double effect) {
    Function<int[], Double> refit = refit(effect);
    int[] real = sequences.labels();
    return donor -> {
      try {
        return Arrays.equals(donor, real)
            ? (observed.estimate() - effect) / observed.stdError()
            : refit.apply(donor);
      } catch (InputException | ArithmeticException notEstimable) {
        return Double.NaN;
      }
    };
  }

  private Function<int[], Double> refit(double effect) {
    boolean byTime = model.effect() != Effect.CONSTANT;
    if (reduction == null) {
      Rows rows = observed.hypothesised().at(effect);
      return donor -> {
        Estimated refit = observed.fit().refit(sequences.reassign(rows, donor, byTime));
        return t(refit.working(), refit.terms());
      };
    }
    Rows rows = sequences.rows();
    Reduction untreated = reduction.less(effect, rows.treated());
    return donor -> {
      Problem problem = Problem.ofDesign(sequences.reassign(rows, donor, byTime), untreated, model);
      Solution solution = Optimum.find(problem, model).successful().solution();
      return t(solution, solution.problem().terms());
    };
  }

  private double t(WorkingModel working, List<Term> terms) {
    Term own = Term.find(terms, observed.term());
    return own.finite()
        ? working.estimate(own.contrast()) / ObservedEffect.stdError(working, own, vcov)
        : Double.NaN;
  }
}
