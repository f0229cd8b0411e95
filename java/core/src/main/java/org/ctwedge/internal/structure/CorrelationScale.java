package org.ctwedge.internal.structure;

/** A scale on which variances become correlations. */
@FunctionalInterface
public interface CorrelationScale {
  /** That of a linear model, and of GEE's standardised outcomes. */
  CorrelationScale LINEAR = latent(1);

  /**
   * The correlation of two outcomes under one condition, whose random parts have a total variance
   * and share some of it.
   */
  double correlation(double shared, double total, boolean treated);

  /** Where random effects and a residual of some variance add up. */
  static CorrelationScale latent(double residual) {
    return (shared, total, treated) -> shared / (total + residual);
  }

  default double icc(Covariance at, boolean treated) {
    return correlation(at.shared(treated), at.total(treated), treated);
  }

  /** The correlation one period apart, over that within a period; NaN if there is neither. */
  default double cac(Covariance at, boolean treated) {
    return correlation(at.lagged(treated), at.total(treated), treated) / icc(at, treated);
  }

  /**
   * What being one person adds to the correlation a period apart, as a share of what the cluster
   * leaves.
   */
  default double iac(Covariance at) {
    double others = correlation(at.lagged(false), at.total(false), false);
    return (correlation(at.lagged(false) + at.person(), at.total(false), false) - others)
        / (1 - icc(at, false));
  }
}
