package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.ctwedge.internal.cox.CoxHazards;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.estimation.HazardIntervals;
import org.ctwedge.internal.rows.Rows;

/**
 * One cause's hazard on some stretches of follow-up, with everybody under one condition. On a
 * stretch, the cumulative hazard grows as its stratum's baseline times its relative hazard, and
 * times a lognormal frailty.
 *
 * @param stratum for each stretch, its place among the baselines, or −1 if it has no hazard
 * @param baselines cumulative, by time since entry
 * @param frailty the variance of the log frailty
 */
record CauseHazard(
    int[] stratum, double[] relative, List<DoubleUnaryOperator> baselines, double frailty) {

  /**
   * Under control and under intervention, from a Cox model or a frailty model.
   *
   * @param paths rows under control, with the covariates of the fit
   */
  static List<CauseHazard> of(FittedModel fit, Rows paths) {
    CoxModel cox = fit.cox();
    CauseHazard control = cox == null ? piecewise(fit, paths) : cox(cox.hazards(), paths);
    InterventionEffects effects = new InterventionEffects(fit, false);
    double[] treated = control.relative.clone();
    for (int s = 0; s < paths.spells(); s++) {
      for (int row = paths.spellRow()[s]; row < paths.spellRow()[s + 1]; row++) {
        treated[row] *= Math.exp(effects.value(effects.index(paths, paths.period()[s], row)));
      }
    }
    double frailty = cox == null ? fit.covariance().total(true) : 0;
    return List.of(control, new CauseHazard(control.stratum, treated, control.baselines, frailty));
  }

  private static CauseHazard cox(CoxHazards hazards, Rows paths) {
    return new CauseHazard(
        hazards.stratumOf(paths),
        hazards.relativeHazards(paths),
        hazards.baselines().stream().map(own -> steps(own.times(), own.increments())).toList(),
        0);
  }

  /** The interval of follow-up is a covariate, so one baseline serves everybody. */
  private static CauseHazard piecewise(FittedModel fit, Rows paths) {
    double[] breaks = fit.breaks();
    double[] beta = fit.optimum().solution().whole();
    double[] relative = new double[paths.size()];
    double[] rates = new double[breaks.length + 1];
    boolean[] seen = new boolean[rates.length];
    Rows working = fit.problem().rows();
    Arrays.stream(working.covariates().get(HazardIntervals.covariate(working)).values())
        .forEach(code -> seen[(int) code] = true);
    int reference = IntStream.range(0, seen.length).filter(k -> seen[k]).findFirst().orElseThrow();
    Rows inReference = inInterval(paths, reference);
    fit.problem().matrix(inReference).times(beta, relative);
    Rows one = paths.select(new int[] {0});
    for (int k = 0; k < rates.length; k++) {
      double predictor = fit.problem().matrix(inInterval(one, k)).times(beta, new double[1])[0];
      rates[k] = seen[k] ? Math.exp(predictor - relative[0]) : 0;
    }
    // What the model cannot predict lies in a level without events, whose hazard is 0 in the limit.
    boolean[] estimable = fit.problem().estimable(inReference);
    double[] offset = paths.offset();
    Arrays.setAll(
        relative,
        row -> estimable[row] ? Math.exp(relative[row] + (offset == null ? 0 : offset[row])) : 0);
    DoubleUnaryOperator baseline =
        time -> {
          double sum = 0;
          for (int k = 0; k < rates.length; k++) {
            double to = k < breaks.length ? Math.min(time, breaks[k]) : time;
            sum += rates[k] * Math.max(0, to - (k == 0 ? 0 : breaks[k - 1]));
          }
          return sum;
        };
    return new CauseHazard(
        new int[paths.size()], relative, List.of(baseline), fit.covariance().total(false));
  }

  private static Rows inInterval(Rows rows, int interval) {
    List<Rows.Covariate> covariates = new ArrayList<>(rows.covariates());
    double[] codes = new double[rows.size()];
    Arrays.fill(codes, interval);
    int place = HazardIntervals.covariate(rows);
    Rows.Covariate own = covariates.get(place);
    covariates.set(place, new Rows.Covariate(own.name(), codes, own.levels()));
    return rows.withCovariates(covariates);
  }

  /** Nelson and Aalen's estimate under each condition, for a cause too rare for the model. */
  static List<CauseHazard> unadjusted(Rows rows, int cause, Rows paths) {
    double[] ones = new double[paths.size()];
    Arrays.fill(ones, 1);
    List<CauseHazard> both = new ArrayList<>();
    for (boolean treated : new boolean[] {false, true}) {
      LifeTable table = LifeTable.of(rows, treated, cause);
      double[] increments = new double[table.times().length];
      Arrays.setAll(increments, k -> table.events()[k] / table.atRisk()[k]);
      both.add(
          new CauseHazard(
              new int[ones.length], ones, List.of(steps(table.times(), increments)), 0));
    }
    return both;
  }

  private static DoubleUnaryOperator steps(double[] times, double[] increments) {
    double[] sums = new double[times.length + 1];
    for (int k = 0; k < times.length; k++) {
      sums[k + 1] = sums[k] + increments[k];
    }
    return time -> {
      int found = Arrays.binarySearch(times, time);
      return sums[found >= 0 ? found + 1 : -found - 1];
    };
  }
}
