package org.ctwedge.randomisation;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.likelihood.LeastSquaresSolution;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/** The t statistic of the model, refitted with its variance components under each allocation. */
final class RefittedStatistic implements AllocationStatistic {
  private final ObservedEffect observed;
  private final AllocatedSequences sequences;
  private final Model model;
  private final Vcov vcov;

  /** A plain linear model reduces its rows once, for all allocations and all effects. */
  private final @Nullable SufficientStatistics reduction;

  RefittedStatistic(ObservedEffect observed, AllocatedSequences sequences, Vcov vcov) {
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
    reduction =
        plain && model.family().continuous() ? LeastSquaresProblem.reduce(rows, model) : null;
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
        FittedModel refit = observed.fit().refit(sequences.reassign(rows, donor, byTime));
        return t(refit.working(), refit.terms());
      };
    }
    Rows rows = sequences.rows();
    SufficientStatistics untreated = reduction.less(effect, rows.treated());
    return donor -> {
      LeastSquaresProblem problem =
          LeastSquaresProblem.ofDesign(sequences.reassign(rows, donor, byTime), untreated, model);
      LeastSquaresSolution solution =
          OptimisationResult.find(problem, model).successful().solution();
      return t(solution, solution.problem().terms());
    };
  }

  private double t(WorkingModel working, List<NamedContrast> terms) {
    NamedContrast own = NamedContrast.find(terms, observed.term());
    return own.finite()
        ? working.estimate(own.contrast()) / ObservedEffect.stdError(working, own, vcov)
        : Double.NaN;
  }
}
