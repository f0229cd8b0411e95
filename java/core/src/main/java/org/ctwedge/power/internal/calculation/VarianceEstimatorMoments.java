package org.ctwedge.power.internal.calculation;

import org.ctwedge.InputException;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.planning.LimitingVarianceComponents.EstimationNoise;
import org.ctwedge.internal.planning.PlannedDesignMatrix;
import org.ctwedge.internal.planning.SamplingDistribution;
import org.ctwedge.internal.planning.SandwichDistribution;
import org.ctwedge.internal.planning.SandwichDistribution.LeverageCorrection;
import org.ctwedge.internal.planning.SandwichDistribution.VarianceMoments;
import org.jspecify.annotations.Nullable;

/** The distribution of one variance estimator in one layout. */
final class VarianceEstimatorMoments {
  /** √3/π, the scale of a logistic distribution whose standard deviation is 1. */
  private static final double LOGISTIC_SCALE = 0.55;

  /** MBN's δ is p/(I − p), up to this bound of Morel, Bokossa and Neerchal. */
  private static final double MOST_DELTA = 0.5;

  private final Vcov vcov;
  private final SamplingDistribution sampling;
  private final PlannedDesignMatrix layout;
  private final double scale;
  private final @Nullable SandwichDistribution sandwiches;
  private double inflation = Double.NaN;

  /** The scale is σ². */
  VarianceEstimatorMoments(
      Vcov vcov, SamplingDistribution sampling, PlannedDesignMatrix layout, double scale) {
    this.vcov = vcov;
    this.sampling = sampling;
    this.layout = layout;
    this.scale = scale;
    // CR2 and KC are both unbiased under the working model, and differ by next to nothing.
    LeverageCorrection correction =
        switch (vcov) {
          case CR2, KC -> LeverageCorrection.ROOT;
          case CR3, JACKKNIFE -> LeverageCorrection.WHOLE;
          case FG -> LeverageCorrection.DIAGONAL;
          case MODEL, KR, CR0, CR1, MBN -> LeverageCorrection.NONE;
        };
    sandwiches =
        !vcov.robust() ? null : new SandwichDistribution(sampling, correction, layout.coding());
  }

  /** NaN where it has no value. */
  VarianceMoments moments(double[] contrast, EstimationNoise noise) {
    double model = scale * sampling.unscaled(contrast);
    if (sandwiches == null) {
      // Kenward and Roger add Kackar and Harville's term twice: the estimate gains it, and the
      // plain variance lacks it.
      model *= vcov == Vcov.KR ? Math.pow(1 + noise.loss() / sampling.variance(contrast), 2) : 1;
      return new VarianceMoments(model, model * model * noise.relative(), model * noise.together());
    }
    VarianceMoments plain = sandwiches.moments(contrast);
    if (vcov != Vcov.CR2 && !sandwiches.defined(contrast)) {
      return new VarianceMoments(Double.NaN, Double.NaN, Double.NaN);
    }
    double clusters = layout.twin().length;
    if (vcov == Vcov.MBN) {
      double people = layout.rows().people(0, layout.rows().size());
      double c = (people - 1) / (people - contrast.length) * clusters / (clusters - 1);
      double added = inflation(clusters, contrast.length) * model;
      // The model-based variance is the efficient estimate, so the sandwich moves with it.
      return new VarianceMoments(
          c * plain.mean() + added,
          c * c * plain.variance() + added * (added + 2 * c * plain.mean()) * noise.relative(),
          c * plain.covariance());
    }
    // The jackknife is CR3 times (I − 1)/I. In simulations, refitting the components gives that
    // factor back.
    boolean shrunk = vcov == Vcov.JACKKNIFE && !sampling.estimatesCorrelation();
    double c =
        vcov == Vcov.CR1 ? clusters / (clusters - 1) : shrunk ? (clusters - 1) / clusters : 1;
    return new VarianceMoments(
        c * plain.mean(), c * c * plain.variance(), c * plain.covariance(), plain.excess());
  }

  /** The mean of MBN's δφ, with the trace in φ = max(1, trace) taken as logistic. */
  private double inflation(double clusters, int p) {
    if (Double.isNaN(inflation)) {
      double trace = SandwichDistribution.meanScore(sampling) / scale;
      double spread = LOGISTIC_SCALE * trace * Math.sqrt(1 / (p * (clusters - 1)));
      double phi =
          Math.max(1, trace) + spread * Math.log1p(Math.exp(-Math.abs(trace - 1) / spread));
      inflation = (clusters > 3 * p ? p / (clusters - p) : MOST_DELTA) * phi;
    }
    return inflation;
  }

  double satterthwaite(double[] contrast, EstimationNoise noise) {
    if (vcov == Vcov.MBN || vcov == Vcov.JACKKNIFE) {
      throw new InputException(
          vcov + " has no Satterthwaite degrees of freedom. Use df 'clusters', or another vcov.");
    }
    return sandwiches == null ? 2 / noise.relative() : sandwiches.satterthwaite(contrast);
  }
}
