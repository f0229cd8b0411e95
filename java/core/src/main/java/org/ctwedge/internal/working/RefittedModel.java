package org.ctwedge.internal.working;

import java.util.List;

/**
 * A model whose information is no sum over clusters, as where clusters share risk sets. It gives
 * each cluster's score, and is refitted for CR3.
 */
public interface RefittedModel extends WorkingModel {
  /**
   * The fit without one cluster.
   *
   * @param change the coefficients with the cluster, less those without; NaN if the refit failed
   * @param flat directions of the coefficients that the other clusters cannot estimate
   */
  record Refit(double[] change, List<double[]> flat) {}

  /** uᵢ. */
  double[] score(int cluster);

  /** For each cluster. They are computed on first use. */
  List<Refit> refits();
}
