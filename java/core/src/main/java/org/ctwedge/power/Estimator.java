package org.ctwedge.power;

import org.ctwedge.InputException;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.planning.Limit;
import org.ctwedge.internal.planning.Roster;
import org.ctwedge.internal.planning.Sampling;
import org.ctwedge.internal.planning.Sandwiches;
import org.ctwedge.internal.planning.Sandwiches.Correction;
import org.ctwedge.internal.planning.Sandwiches.Moments;
import org.jspecify.annotations.Nullable;

/** The distribution of one variance estimator in one layout. */
final class Estimator {
  private final Vcov vcov;
  private final Sampling sampling;
  private final Roster roster;
  private final double scale;
  private final @Nullable Sandwiches sandwiches;
  private double inflation = Double.NaN;

  /** The scale is σ². */
  Estimator(Vcov vcov, Sampling sampling, Roster roster, double scale) {
    this.vcov = vcov;
    this.sampling = sampling;
    this.roster = roster;
    this.scale = scale;
    // CR2 and KC are both unbiased under the working model, and differ by next to nothing.
    Correction correction =
        switch (vcov) {
          case CR2, KC -> Correction.ROOT;
          case CR3 -> Correction.WHOLE;
          case FG -> Correction.DIAGONAL;
          case MODEL, CR0, CR1, MBN -> Correction.NONE;
        };
    sandwiches = vcov == Vcov.MODEL ? null : new Sandwiches(sampling, correction, roster.coding());
  }

  /** Whether it needs to know how the estimated variance components vary. */
  static boolean wobbles(Vcov vcov) {
    return vcov == Vcov.MODEL || vcov == Vcov.MBN;
  }

  /** NaN where it has no value. */
  Moments moments(double[] contrast, Limit.Wobble wobble) {
    double model = scale * sampling.unscaled(contrast);
    if (sandwiches == null) {
      return new Moments(model, model * model * wobble.relative(), model * wobble.together());
    }
    Moments plain = sandwiches.moments(contrast);
    if (vcov != Vcov.CR2 && !sandwiches.defined(contrast)) {
      return new Moments(Double.NaN, Double.NaN, Double.NaN);
    }
    double clusters = roster.twin().length;
    if (vcov == Vcov.MBN) {
      double people = roster.rows().people(0, roster.rows().size());
      double c = (people - 1) / (people - contrast.length) * clusters / (clusters - 1);
      double added = inflation(clusters, contrast.length) * model;
      // The model-based variance is the efficient estimate, so the sandwich moves with it.
      return new Moments(
          c * plain.mean() + added,
          c * c * plain.variance() + added * (added + 2 * c * plain.mean()) * wobble.relative(),
          c * plain.covariance());
    }
    double c = vcov == Vcov.CR1 ? clusters / (clusters - 1) : 1;
    return new Moments(
        c * plain.mean(), c * c * plain.variance(), c * plain.covariance(), plain.excess());
  }

  /** The mean of MBN's δφ, with the trace in φ = max(1, trace) taken as logistic. */
  private double inflation(double clusters, int p) {
    if (Double.isNaN(inflation)) {
      double trace = Sandwiches.meanScore(sampling) / scale;
      double spread = 0.55 * trace * Math.sqrt(1 / (p * (clusters - 1)));
      double phi =
          Math.max(1, trace) + spread * Math.log1p(Math.exp(-Math.abs(trace - 1) / spread));
      inflation = (clusters > 3 * p ? p / (clusters - p) : 0.5) * phi;
    }
    return inflation;
  }

  double satterthwaite(double[] contrast, Limit.Wobble wobble) {
    if (vcov == Vcov.MBN) {
      throw new InputException(
          "MBN has no Satterthwaite degrees of freedom. Use df 'clusters', or another vcov.");
    }
    return sandwiches == null ? 2 / wobble.relative() : sandwiches.satterthwaite(contrast);
  }
}
