package org.ctwedge.internal.truth;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.ctwedge.internal.glm.MarginalMoments;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;

/**
 * Puts a true effect on the scale of an analysis.
 *
 * <p>The truth gives a mean under each condition, over all its random effects. The analysis
 * conditions on normal random effects of some variance: none under GEE, and the random intervention
 * effect's only if it has one. Its estimand is the difference between the two predictors that would
 * give those means, at the same moment, averaged over the period.
 */
public final class ModelEstimand {
  /** The bracket for a variance on the link scale grows by steps up to this. */
  private static final double MOST_VARIANCE = 1000;

  private static final double GROWTH = 4;

  /** A variance left out of the analysis that is below this is rounding error. */
  private static final double NO_VARIANCE = 1e-12;

  private final DataGeneratingModel truth;
  private final Model model;

  /** The variances that the analysis conditions on, under each condition. */
  private final double control;

  private final double treated;
  private final Map<Cell, Double> known = new HashMap<>();

  private record Cell(int period, double effect) {}

  public ModelEstimand(DataGeneratingModel truth, Model model) {
    this.truth = truth;
    this.model = model;
    Covariance random =
        model.conditional() || (model.fixedClusters() && !model.family().continuous())
            ? onLinkScale(truth, model.link())
            : Covariance.INDEPENDENT;
    double cluster =
        model.correlation().clustered() || model.fixedClusters()
            ? random.intercept() + random.theta()
            : 0;
    control = cluster + (truth.repeats() && model.conditional() ? random.person() : 0);
    treated =
        control
            + (model.randomIntervention() == RandomIntervention.NONE ? 0 : random.intervention());
  }

  /**
   * The truth's random effects on the link scale. A marginal binary truth has none, and gets those
   * that would give its correlations at the trial's mean risk.
   */
  public static Covariance onLinkScale(DataGeneratingModel truth) {
    return onLinkScale(
        truth, truth.link().keepsRisksInRange() ? truth.link() : truth.family().defaultLink());
  }

  /** The same on the scale of a mixed model's link. */
  public static Covariance onLinkScale(DataGeneratingModel truth, Link link) {
    TrueVarianceModel scatter = truth.scatter();
    if (scatter.latent() || !truth.family().binary()) {
      return scatter.covariance();
    }
    double events = 0;
    double people = 0;
    for (int i = 0; i < truth.clusters(); i++) {
      for (int j = 1; j <= truth.periods(); j++) {
        int size = truth.size()[i][j - 1];
        events += size == 0 ? 0 : size * truth.cellMean(i, j);
        people += size;
      }
    }
    double risk = events / people;
    Covariance own = scatter.covariance();
    double total =
        varianceFor(link, risk, scatter.random(false) / (1 + scatter.random(false)), Double.NaN);
    double effect =
        varianceFor(link, risk, scatter.random(true) / (1 + scatter.random(true)), Double.NaN)
            - total;
    double cluster = own.person() == 0 ? total : varianceFor(link, risk, own.icc(false), total);
    double lagged =
        varianceFor(link, risk, own.icc(false) * (cluster == 0 ? 1 : own.cac(false)), total);
    return TrueVarianceModel.split(
        scatter.origin(),
        cluster,
        cluster == 0 ? 1 : Math.min(1, lagged / cluster),
        Math.max(0, effect),
        total - cluster);
  }

  /** The variance that two people must share to correlate so; it is all they have if NaN. */
  private static double varianceFor(Link link, double risk, double correlation, double total) {
    if (correlation == 0) {
      return 0;
    }
    DoubleUnaryOperator excess =
        shared -> {
          double all = Double.isNaN(total) ? shared : total;
          double predictor = MarginalMoments.predictor(link, risk, all);
          return MarginalMoments.covariance(link, predictor, all, predictor, all, shared)
              - correlation * risk * (1 - risk);
        };
    double most = Double.isNaN(total) ? 1 : total;
    while (Double.isNaN(total) && most < MOST_VARIANCE && excess.applyAsDouble(most) < 0) {
      most *= GROWTH;
    }
    return excess.applyAsDouble(most) <= 0 ? most : TrueVarianceModel.root(excess, 0, most);
  }

  /** The estimand in a period where the truth's own effect is as given. */
  double of(int period, double effect) {
    TrueVarianceModel scatter = truth.scatter();
    if (model.link() == truth.link()) {
      boolean stated = scatter.latent() && !scatter.centred();
      double leftInControl = (stated ? scatter.random(false) : 0) - control;
      double leftInTreated = (stated ? scatter.random(true) : 0) - treated;
      if (model.link().additive()
          || Math.abs(leftInControl) + Math.abs(leftInTreated) < NO_VARIANCE) {
        return effect;
      }
      if (model.link().multiplicative() && scatter.origin().events() == null) {
        return effect + (leftInTreated - leftInControl) / 2;
      }
    }
    return known.computeIfAbsent(new Cell(period, effect), this::contrast);
  }

  private double contrast(Cell cell) {
    double[] predictors = truth.control(cell.period);
    double sum = 0;
    for (double predictor : predictors) {
      sum += contrast(predictor, cell.effect);
    }
    return sum / predictors.length;
  }

  private double contrast(double predictor, double effect) {
    TrueVarianceModel scatter = truth.scatter();
    TrueEventTimes events = scatter.origin().events();
    if (events != null) {
      return events.coxLimit(
          predictor,
          scatter.random(false) - control,
          predictor + effect,
          scatter.random(true) - treated);
    }
    return model.family().ordered()
        ? overCutPoints(predictor, effect)
        : MarginalMoments.predictor(model.link(), scatter.mean(predictor + effect, true), treated)
            - MarginalMoments.predictor(model.link(), scatter.mean(predictor, false), control);
  }

  /**
   * Averaged over random effects, the odds are no longer exactly proportional. The cut points' log
   * odds ratios are then weighted as a proportional odds fit weighs them when they are close.
   */
  private double overCutPoints(double predictor, double effect) {
    TrueVarianceModel scatter = truth.scatter();
    double[] cuts = scatter.origin().distribution().cutPoints();
    double[] ratio = new double[cuts.length];
    double[] above = new double[cuts.length + 2];
    above[0] = 1;
    for (int k = 0; k < cuts.length; k++) {
      double without =
          MarginalMoments.mean(truth.link(), predictor - cuts[k], scatter.random(false));
      double with =
          MarginalMoments.mean(truth.link(), predictor + effect - cuts[k], scatter.random(true));
      ratio[k] =
          MarginalMoments.predictor(model.link(), with, treated)
              - MarginalMoments.predictor(model.link(), without, control);
      above[k + 1] = (without + with) / 2;
    }
    double sum = 0;
    double total = 0;
    for (int k = 0; k < cuts.length; k++) {
      double weight = above[k + 1] * (1 - above[k + 1]) * (above[k] - above[k + 2]);
      sum += weight * ratio[k];
      total += weight;
    }
    return sum / total;
  }

  /** Such as "marginal log odds ratio". */
  public String name() {
    boolean averaged =
        model.conditional()
            && model.randomIntervention() == RandomIntervention.NONE
            && truth.covariance().intervention() > 0;
    return model.measure(false, truth.repeats())
        + (averaged ? ", averaged over clusters' own effects" : "");
  }
}
