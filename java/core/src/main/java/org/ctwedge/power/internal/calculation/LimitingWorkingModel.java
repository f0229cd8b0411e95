package org.ctwedge.power.internal.calculation;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.glm.MarginalMoments;
import org.ctwedge.internal.planning.LimitingVarianceComponents;
import org.ctwedge.internal.planning.LimitingVarianceComponents.EstimationNoise;
import org.ctwedge.internal.planning.PlannedDesignMatrix;
import org.ctwedge.internal.planning.SamplingDistribution;
import org.ctwedge.internal.planning.TrueOutcomeModel;
import org.ctwedge.internal.planning.VarianceFunction;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ModelEstimand;
import org.ctwedge.internal.truth.TrueVarianceModel;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Variation;
import org.jspecify.annotations.Nullable;

/** The covariance that an analysis will work with: the true one, or the limit of its estimates. */
public final class LimitingWorkingModel {
  /** Enough clusters, over the draws, to settle the limit. */
  private static final int DISCRETE_CLUSTERS = 200;

  private static final int CONTINUOUS_CLUSTERS = 20;
  private static final int MOST_DRAWS = 20;

  /** The weights of a binary or count fit move a little with its variance components. */
  private static final int ROUNDS = 3;

  /** A held correlation this near the true one is the true one, rounded. */
  private static final double SAME = 0.005;

  private final DataGeneratingModel truth;
  private final Model model;
  private final TrueOutcomeModel outcomes;
  private final double known;
  private Covariance covariance;
  private double scale;
  private @Nullable LimitingVarianceComponents limit;

  /**
   * Finds it.
   *
   * @param endless whether to take the limit of many clusters
   * @param noisy whether the variability of the estimated components is wanted
   */
  public LimitingWorkingModel(
      PlannedTest plan, RecruitmentLayouts layouts, boolean endless, boolean noisy) {
    truth = layouts.truth();
    model = plan.analysis().model();
    outcomes = TrueOutcomeModel.of(truth);
    boolean exact =
        canBeTrue(plan, truth)
            && sameScale(truth, model)
            && layouts.fits()
            && !model.fixed().any()
            && (endless || model.method() != Method.ML);
    covariance =
        model.conditional() ? ModelEstimand.onLinkScale(truth, model.link()) : truth.covariance();
    scale =
        truth.family().continuous()
            ? outcomes.residual()
            : model.conditional() ? 1 : 1 / (1 + truth.scatter().random(false));
    boolean uniform = truth.family().continuous() || covariance.intervention() == 0;
    known = exact && uniform ? scale : Double.NaN;
    if (exact && uniform && !noisy) {
      return;
    }
    int wanted = model.correlation().continuous() ? CONTINUOUS_CLUSTERS : DISCRETE_CLUSTERS;
    int draws =
        Math.min(Math.min(layouts.count(), MOST_DRAWS), 1 + (wanted - 1) / truth.clusters());
    ParameterBounds box = box(plan, layouts.draw(0).rows());
    int rounds = exact || model.family().continuous() ? 1 : ROUNDS;
    for (int round = 0; round < rounds; round++) {
      List<SamplingDistribution> samplings =
          IntStream.range(0, Double.isNaN(known) ? draws : 1)
              .mapToObj(k -> sampling(layouts.draw(k)))
              .toList();
      LimitingVarianceComponents found =
          new LimitingVarianceComponents(samplings, model, box, endless);
      if (Double.isNaN(known)) {
        limit = limit == null ? found.search() : found.searchFrom(limit);
        covariance = found.covariance();
        scale = found.scale();
      } else {
        limit = found.at(covariance);
      }
    }
  }

  /** The one that a fit would search. */
  private ParameterBounds box(PlannedTest plan, Rows rows) {
    double people = rows.people(0, rows.size());
    double persons = truth.cohort() ? TrialCounts.individuals(plan.scenario()) : people;
    CorrelationStructure structure =
        new CorrelationStructure(model.correlation(), model.randomIntervention(), truth.cohort());
    if (!model.conditional()) {
      return structure.box(
          InformationScale.of(rows, people, persons, InformationScale.LARGEST_RATIO),
          model.fixed(),
          CorrelationScale.LINEAR);
    }
    double weight = people * information();
    return structure.box(
        InformationScale.of(rows, weight, persons, InformationScale.LARGEST_ON_LINK),
        model.fixed(),
        model.fixed().has("icc_link") ? onLink() : onOutcome());
  }

  /** Of one participant under control. */
  private double information() {
    VarianceFunction variance = outcomes.variance().assumedBy(model);
    return variance.information(
        variance.information() == null
            ? model.link().of(mean(false))
            : truth.intercept() - variance.centre(),
        0);
  }

  /** The mean outcome of those under one condition. */
  private double mean(boolean treated) {
    double sum = 0;
    double people = 0;
    for (int i = 0; i < truth.clusters(); i++) {
      for (int j = 0; j < truth.periods(); j++) {
        int size = truth.treated()[i][j] == treated ? truth.size()[i][j] : 0;
        sum += size == 0 ? 0 : size * truth.cellMean(i, j + 1);
        people += size;
      }
    }
    return sum / people;
  }

  private CorrelationScale onLink() {
    return CorrelationScale.latent(
        outcomes
            .variance()
            .assumedBy(model)
            .family()
            .latentVariance(LinkFunction.of(model.link()), mean(false)));
  }

  private CorrelationScale onOutcome() {
    if (outcomes.variance().information() != null) {
      return model.conditional() ? onLink() : CorrelationScale.LINEAR;
    }
    return model.conditional()
        ? MarginalMoments.outcomeScale(
            outcomes.variance().assumedBy(model).family(),
            LinkFunction.of(model.link()),
            mean(false),
            mean(true))
        : CorrelationScale.LINEAR;
  }

  /** Whether the truth's random effects are on the scale that the analysis takes them to be. */
  private static boolean sameScale(DataGeneratingModel truth, Model model) {
    return truth.family() == model.family() && truth.scatter().latent() == model.conditional();
  }

  /** Whether the analysis's structure holds the true one, so that its own variance is valid. */
  public static boolean canBeTrue(PlannedTest plan, DataGeneratingModel truth) {
    Model model = plan.analysis().model();
    Variation variation = plan.scenario().variation();
    Covariance own = truth.covariance();
    boolean nests =
        model.correlation() == variation.correlation()
            || own.theta() + own.intercept() == 0
            || (variation.cac() == 1 && model.correlation().clustered());
    boolean dispersed =
        truth.family().hasTheta() && model.conditional() && !model.family().hasTheta();
    return nests
        && !dispersed
        && (own.intervention() == 0 || model.randomIntervention() != RandomIntervention.NONE)
        && model.fixed().values().entrySet().stream().allMatch(held -> agrees(held, truth));
  }

  private static boolean agrees(Map.Entry<String, Double> held, DataGeneratingModel truth) {
    TrueVarianceModel scatter = truth.scatter();
    Covariance link = ModelEstimand.onLinkScale(truth);
    double shared = link.theta() + link.intercept();
    double value =
        switch (held.getKey()) {
          case "icc" -> scatter.icc(false);
          case "icc_treated" -> scatter.icc(true);
          case "cac" -> shared == 0 ? held.getValue() : scatter.cac(false);
          case "iac" -> scatter.iac();
          default ->
              shared
                  / (shared
                      + link.person()
                      + scatter
                          .origin()
                          .distribution()
                          .latentVariance(LinkFunction.of(truth.link()), scatter.origin().mean()));
        };
    return Math.abs(value - held.getValue()) <= SAME * value + 1e-12;
  }

  public SamplingDistribution sampling(PlannedDesignMatrix layout) {
    return new SamplingDistribution(layout.clusters(), outcomes, model, covariance, known);
  }

  /** On the outcome's scale, as a fit gives it. */
  public double icc() {
    return onOutcome().icc(covariance, false);
  }

  public double cac() {
    return model.correlation().hasProcess() ? onOutcome().cac(covariance, false) : 1;
  }

  /** σ². */
  double scale() {
    return scale;
  }

  EstimationNoise noise(double[] contrast) {
    return limit == null ? EstimationNoise.NONE : limit.noise(contrast);
  }
}
