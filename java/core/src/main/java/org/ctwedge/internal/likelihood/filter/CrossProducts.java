package org.ctwedge.internal.likelihood.filter;

import org.ctwedge.internal.structure.Covariance;

/**
 * Computes S = C'V⁻¹C over the columns C = [U X y], and log|V|. An instance is one thread's
 * workspace, and each call overwrites the lower triangle that the last one returned.
 */
public interface CrossProducts {
  void use(Covariance covariance);

  /** For one cluster. */
  double[] crossProducts(int cluster);

  /** One of several shares of the sum over all clusters. */
  double[] total(int share, int shares);

  /** Σ log|V| over the clusters of the last call. */
  double logDeterminant();
}
