package org.ctwedge.power.internal.fitted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.Residuals;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.planning.VarianceFunction;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.simulation.Scenario;

/**
 * The linear predictor under control, for a scenario in which it is the same for all.
 *
 * <p>How much a binary or count outcome tells of the effect depends on its mean. A fit's means
 * differ with covariates, time, subgroup and exposure, and a scenario's do not. So the two are
 * compared by Σ 1/Iₛ, where Iₛ is the information μ′²/v summed over one subgroup under one
 * condition. A period counts by p(1 − p), where p is its treated share.
 */
final class FittedBaseline {
  /**
   * The steps of the search for equal information, as a share of the way from a mean of 0.4 to 0.6.
   */
  private static final double STEP = 1.0 / 16;

  /** On the log odds, they span ±10. */
  private static final int MOST_STEPS = 200;

  /** No mean that a double can tell from its limits has a larger predictor. */
  private static final double FARTHEST = 60;

  /** Some observations that share a mean. A planned predictor leaves out the baseline. */
  private record MeanGroup(
      int stratum, double count, double importance, double predictor, double effect) {}

  private final OutcomeFamily family;
  private final LinkFunction link;
  private final Covariance random;
  private final int strata;
  private final List<MeanGroup> observed = new ArrayList<>();
  private final List<MeanGroup> planned = new ArrayList<>();
  private double events;

  /** The scenario has the fit's design and effects. */
  FittedBaseline(Fit fit, Scenario scenario) {
    FittedModel found = FittedModel.of(fit);
    family = found.family();
    link = LinkFunction.of(fit.model().link());
    random = fit.model().conditional() ? found.covariance() : Covariance.INDEPENDENT;
    DataGeneratingModel truth = DataGeneratingModel.of(scenario.truth());
    strata = 2 * truth.groups().count();
    double[] importance = new double[truth.periods()];
    Arrays.setAll(importance, j -> importance(truth, j));
    if (Arrays.stream(importance).sum() == 0) {
      Arrays.fill(importance, 1);
    }
    for (int i = 0; i < truth.clusters(); i++) {
      for (int j = 0; j < truth.periods(); j++) {
        for (int g = 0; g < truth.groups().count(); g++) {
          double count = truth.size()[i][j] * truth.groups().share(i, g);
          if (count > 0) {
            planned.add(
                new MeanGroup(
                    stratum(g, truth.treated()[i][j]),
                    count,
                    importance[j],
                    truth.effect(i, j + 1, g),
                    truth.effect(i, j + 1, g)));
          }
        }
      }
    }
    Rows rows = found.rows();
    Rows.Covariate subgroup = rows.subgroup();
    double[] predictor = new Residuals(found, false).predictors();
    int firstPeriod = rows.firstPeriod();
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int j = rows.period()[s] - firstPeriod;
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          int g = subgroup == null ? 0 : (int) subgroup.values()[row];
          double effect = rows.treated()[s] ? truth.effect(i, j + 1, g) : 0;
          observed.add(
              new MeanGroup(
                  stratum(g, rows.treated()[s]),
                  rows.weight(row),
                  importance[j],
                  predictor[row],
                  effect));
          events += rows.weight(row) * rows.outcomes()[row];
        }
      }
    }
  }

  private static int stratum(int subgroup, boolean treated) {
    return 2 * subgroup + (treated ? 1 : 0);
  }

  private double variance(MeanGroup group) {
    return random.total(group.stratum % 2 == 1);
  }

  private static double importance(DataGeneratingModel truth, int period) {
    double all = 0;
    double treated = 0;
    for (int i = 0; i < truth.clusters(); i++) {
      all += truth.size()[i][period];
      treated += truth.treated()[i][period] ? truth.size()[i][period] : 0;
    }
    return all == 0 ? 0 : treated * (all - treated) / (all * all);
  }

  private double expected(List<MeanGroup> groups, double baseline) {
    double sum = 0;
    for (MeanGroup group : groups) {
      double predictor = baseline + group.predictor;
      sum +=
          group.count
              * (Double.isFinite(predictor)
                  ? link.averageMean(predictor, variance(group))
                  : link.mean(predictor));
    }
    return sum;
  }

  /** Σ 1/Iₛ, where each observation has the information given. */
  private double imprecision(List<MeanGroup> groups, ToDoubleFunction<MeanGroup> information) {
    double[] sums = new double[strata];
    for (MeanGroup group : groups) {
      sums[group.stratum] +=
          group.importance == 0
              ? 0
              : group.importance * group.count * information.applyAsDouble(group);
    }
    return Arrays.stream(sums).filter(sum -> sum != 0).map(sum -> 1 / sum).sum();
  }

  private double imprecision(List<MeanGroup> groups, double baseline) {
    return imprecision(
        groups,
        group ->
            Double.isFinite(group.predictor)
                ? new VarianceFunction(family, link)
                    .information(baseline + group.predictor, variance(group))
                : 0);
  }

  private double expecting(double total) {
    return new BrentSolver(1e-12)
        .solve(500, at -> expected(planned, at) / total - 1, -FARTHEST, FARTHEST, 0);
  }

  /** That at which the scenario expects the events that were seen. */
  double ofEvents() {
    return expecting(events);
  }

  /** The fit's mean over all its participants, had they been under control. */
  double averageUnderControl() {
    double sum = 0;
    double count = 0;
    for (MeanGroup group : planned) {
      count += group.count;
    }
    for (MeanGroup group : observed) {
      sum +=
          group.count
              * (Double.isFinite(group.predictor)
                  ? link.averageMean(group.predictor - group.effect, random.total(false))
                  : link.mean(group.predictor));
    }
    return sum / count;
  }

  double meanPredictorUnderControl() {
    return observed.stream()
        .mapToDouble(group -> group.predictor - group.effect)
        .filter(Double::isFinite)
        .average()
        .orElseThrow();
  }

  /** The mean outcome of one of the fit's observations. */
  double meanObserved() {
    return events / observed.stream().mapToDouble(MeanGroup::count).sum();
  }

  /** The typical information of one of the fit's observations. */
  double informationEach() {
    return imprecision(observed, group -> 1) / imprecision(observed, 0);
  }

  /** The factor by which the differences between the fit's means raise the effect's variance. */
  double inflation() {
    return imprecision(observed, 0) / imprecision(planned, expecting(expected(observed, 0)));
  }

  /** The nearest baseline at which the variance is larger by that factor; NaN if there is none. */
  double ofInformation(double inflation) {
    double start = ofEvents();
    double target = inflation * imprecision(planned, start);
    DoubleUnaryOperator gap = at -> Math.log(imprecision(planned, at) / target);
    double step = STEP * (link.predictor(0.6) - link.predictor(0.4));
    for (int k = 1; k <= MOST_STEPS; k++) {
      for (int side = -1; side <= 1; side += 2) {
        double far = start + side * k * step;
        double near = far - side * step;
        if (admitted(far) && gap.applyAsDouble(far) * gap.applyAsDouble(near) <= 0) {
          return new BrentSolver(1e-10)
              .solve(200, gap::applyAsDouble, Math.min(near, far), Math.max(near, far));
        }
      }
    }
    return Double.NaN;
  }

  private boolean admitted(double baseline) {
    return planned.stream()
        .allMatch(group -> family.support().admitsMean(link.mean(baseline + group.predictor)));
  }
}
