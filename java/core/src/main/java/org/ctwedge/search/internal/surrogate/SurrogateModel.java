package org.ctwedge.search.internal.surrogate;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.smoother.RandomEffectCovariance;
import org.ctwedge.internal.planning.VarianceFunction;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueVarianceModel;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Effect;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.power.Plan;
import org.ctwedge.power.Power;
import org.ctwedge.search.internal.space.DesignSpace;
import org.ctwedge.search.internal.space.EstimandConstraint;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.TrueTrend;

/**
 * The surrogate's working linear model of every node that a design could have, at one value of the
 * correlation. Rows are scaled so that the mean of n participants has a residual variance of 1/n.
 */
public final class SurrogateModel {
  /** The participants over whom a continuous process is averaged in a node. */
  private static final int POINTS = 6;

  /**
   * A covariance between the nodes of a cluster.
   *
   * @param shared of the intercept and the process
   * @param person ψ² times the share of participants who stay
   * @param passing ψ² times the share who are seen once
   * @param latent whether it is on the link scale, and so is scaled with the rows
   */
  record NodeCovariance(
      double[][] shared, double intervention, double person, double passing, boolean latent) {}

  public final DesignSpace space;
  public final SurrogateMeanModel columns;
  final NodeCovariance truth;

  /** What the analysis assumes. */
  final NodeCovariance working;

  /** Whether the analysis has the wrong covariance, so that its variance is a sandwich. */
  public final boolean misspecified;

  /** The true effect, if the analysis may be biased for it; otherwise NaN. */
  public final double targetEffect;

  final double nullValue;

  /** Exposure times beyond this one are alike. */
  final int levels;

  /** By node, and then by exposure time from 0. */
  public final double[][] scale;

  final double[][] mean;

  public SurrogateModel(
      DesignSpace space,
      EstimandConstraint estimand,
      SurrogateMeanModel columns,
      Plan plan,
      String term) {
    this.space = space;
    this.columns = columns;
    Scenario scenario = plan.scenario();
    Model model = plan.analysis().model();
    DataGeneratingModel values = DataGeneratingModel.of(scenario.truth());
    TrueVarianceModel scatter = values.scatter();
    double stayers = values.cohort() ? 1 - values.churn() : 0;
    // What a cluster's participants share cancels from a difference between its subgroups.
    boolean cancels = term.startsWith("difference") && values.groups().ofPerson();
    Covariance own =
        cancels
            ? Covariance.INDEPENDENT.withPerson(values.covariance().person())
            : values.covariance();
    truth = kernel(own, values.continuous(), stayers, scatter.latent());
    misspecified =
        !cancels
            && (model.correlation() != scenario.variation().correlation()
                || model.fixed().any()
                || (own.intervention() > 0
                    && model.randomIntervention() == RandomIntervention.NONE));
    working =
        misspecified
            ? kernel(limit(plan, scatter), model.correlation().continuous(), stayers, false)
            : truth;
    levels = estimand.byExposure ? estimand.longest : space.sizeLevels;
    scale = new double[columns.nodes.size()][levels + 1];
    mean = new double[scale.length][levels + 1];
    for (int j = 0; j < space.periods; j++) {
      double[] control = values.control(j + 1, columns.parts * POINTS);
      for (int k = 0; k < columns.parts; k++) {
        double level = Arrays.stream(control, k * POINTS, (k + 1) * POINTS).sum() / POINTS;
        for (int s = 0; s <= levels; s++) {
          double predictor = level + (s == 0 ? 0 : space.effect(j, s));
          scale[j * columns.parts + k][s] =
              scale(VarianceFunction.of(values), scatter, predictor, s > 0);
          mean[j * columns.parts + k][s] = predictor - values.intercept();
        }
      }
    }
    nullValue = plan.analysis().hypothesis().nullValue();
    targetEffect =
        values.groups().any() || fits(scenario, model) ? Double.NaN : targetEffect(estimand);
  }

  /** The root of one person's weight on the link scale. */
  private static double scale(
      VarianceFunction outcome, TrueVarianceModel scatter, double predictor, boolean treated) {
    if (outcome.information() != null) {
      return Math.sqrt(outcome.information(predictor - outcome.centre(), scatter.random(treated)));
    }
    double mean = scatter.mean(predictor, treated);
    double residual =
        scatter.latent()
            ? outcome.family().variance(mean)
            : scatter.variance(predictor, treated) / (1 + scatter.random(treated));
    double scale = scatter.origin().link().slope(mean) / Math.sqrt(residual);
    // A cell whose risk is impossible is worth nothing, and no scenario will take it.
    return Double.isFinite(scale) ? scale : 0;
  }

  /** Where the working model tends under the scenario's own design, which stands for all. */
  private static Covariance limit(Plan plan, TrueVarianceModel scatter) {
    Model model = plan.analysis().model();
    Correlation correlation = model.correlation();
    Power power = Power.of(plan);
    double icc = correlation.clustered() && power.workingIcc() > 0 ? power.workingIcc() : 0;
    double cac = power.workingCac();
    boolean random = model.randomIntervention() != RandomIntervention.NONE;
    return TrueVarianceModel.ofIccs(
            new TrueVarianceModel.Origin(Family.GAUSSIAN, Link.IDENTITY, 0, correlation),
            icc,
            random ? Math.max(icc, scatter.icc(true)) : icc,
            correlation.hasProcess() && cac < 1 ? cac : 1,
            Math.max(0, scatter.iac()),
            1)
        .covariance();
  }

  private NodeCovariance kernel(
      Covariance covariance, boolean continuous, double stayers, boolean latent) {
    int points = continuous ? Math.min(POINTS, Math.max(1, space.largest() / columns.parts)) : 1;
    Rows fine =
        SurrogateMeanModel.oneCluster(space.periods, columns.parts * points, space.largest());
    RandomEffectCovariance process =
        new RandomEffectCovariance(fine, covariance.withPerson(0), continuous);
    double[][] shared = new double[columns.nodes.size()][columns.nodes.size()];
    for (int a = 0; a < shared.length; a++) {
      double[] average = new double[fine.size()];
      Arrays.fill(average, a * points, (a + 1) * points, 1.0 / points);
      double[] product = process.times(average);
      for (int row = 0; row < product.length; row++) {
        shared[a][row / points] += product[row] / points;
      }
    }
    return new NodeCovariance(
        shared,
        covariance.intervention(),
        covariance.person() * stayers,
        covariance.person() * (1 - stayers),
        latent);
  }

  private static boolean fits(Scenario scenario, Model model) {
    boolean noTrend =
        scenario.trend() == TrueTrend.NONE
            && scenario.ownTrend() == null
            && scenario.periodTrend().isEmpty();
    return (noTrend || model.trend().hasPeriodIndicators())
        && (scenario.effect() == Effect.CONSTANT
            || (scenario.effect() == model.effect() && model.exposureDf() == 0));
  }

  private double targetEffect(EstimandConstraint estimand) {
    double sum = 0;
    int count = 0;
    for (int j = 0; j < space.periods; j++) {
      boolean wanted =
          switch (space.scenario.effect()) {
            case CONSTANT -> true;
            case EXPOSURE -> estimand.exposures[j + 1];
            case CALENDAR -> estimand.periods[j];
          };
      sum += wanted ? space.effect(j, j + 1) : 0;
      count += wanted ? 1 : 0;
    }
    return sum == count * nullValue ? Double.NaN : sum / count;
  }
}
