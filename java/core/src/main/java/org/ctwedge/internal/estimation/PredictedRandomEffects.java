package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.internal.glm.MixedModelFit;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.likelihood.smoother.RandomEffectTimes;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;

/**
 * The predicted random effects of a mixed model, over the rows of its working model. For one
 * thread.
 */
public final class PredictedRandomEffects {
  private final FittedModel fit;
  private final RandomEffectSmoother smoother;
  private final double[] byRow;

  /** V⁻¹(z − Xβ), summed by site. Any prediction is its covariance with the sites, times this. */
  private final double[] siteDual;

  public PredictedRandomEffects(FittedModel fit) {
    this.fit = fit;
    Rows rows = fit.problem().rows();
    MixedModelFit given = fit.mixed;
    double[] weight =
        given == null
            ? IntStream.range(0, rows.size()).mapToDouble(rows::weight).toArray()
            : given.weight();
    double[] dual = given == null ? Residuals.linear(fit) : given.weighted().clone();
    if (given == null) {
      Arrays.setAll(dual, row -> dual[row] * weight[row]);
    }
    smoother = fit.problem().smoother();
    smoother.use(fit.covariance());
    smoother.factor(weight);
    byRow = new double[dual.length];
    smoother.mean(dual, byRow);
    siteDual = new double[smoother.sites().count()];
    for (int row = 0; row < dual.length; row++) {
      dual[row] -= weight[row] * byRow[row];
      siteDual[smoother.sites().ofRow()[row]] += dual[row];
    }
  }

  /** With each person's own effect, in a cohort. */
  public double[] byRow() {
    return byRow;
  }

  public RandomEffectTimes sites() {
    return smoother.sites();
  }

  public double[] siteMeans() {
    return smoother.siteMeans();
  }

  /** Given β and the covariance, as lme4's conditional standard deviations are. */
  public double[] siteErrors() {
    return Arrays.stream(smoother.siteVariances())
        .map(variance -> Math.sqrt(fit.residualVariance() * Math.max(0, variance)))
        .toArray();
  }

  /** A working cluster's effect at any period, or under CTD at any time. */
  public double at(int cluster, double time, boolean treated) {
    Covariance covariance = fit.covariance();
    RandomEffectTimes sites = sites();
    double sum = 0;
    for (int k = sites.first()[cluster]; k < sites.first()[cluster + 1]; k++) {
      sum +=
          siteDual[k]
              * (covariance.lasting(treated, sites.treated()[k])
                  + covariance.theta() * covariance.phi(Math.abs(time - sites.time()[k])));
    }
    return sum;
  }

  /** In a cohort, each person's own effect, by their working cluster and their code. */
  public Map<List<Integer>, Double> people() {
    Map<List<Integer>, Double> effects = new HashMap<>();
    int[] person = fit.rows().person();
    int[] given = fit.clusters();
    for (int i = 0; person != null && i < given.length; i++) {
      for (int row = fit.rows().firstRow(given[i]);
          row < fit.rows().firstRow(given[i] + 1);
          row++) {
        int own = fit.rowOf(row);
        if (own >= 0) {
          effects.put(List.of(i, person[row]), byRow[own] - siteMeans()[sites().ofRow()[own]]);
        }
      }
    }
    return effects;
  }
}
