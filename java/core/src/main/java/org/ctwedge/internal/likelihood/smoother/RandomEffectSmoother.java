package org.ctwedge.internal.likelihood.smoother;

import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;

/**
 * Predicts the random part b, of covariance G, from responses z of precision W: its mean is (G⁻¹ +
 * W)⁻¹Wz. Arrays have a value a row. An instance is one thread's workspace.
 *
 * <p>With V = G + W⁻¹, the same call gives V⁻¹z = Wz − W·mean.
 */
public interface RandomEffectSmoother {
  static RandomEffectSmoother of(Rows rows, boolean continuous) {
    return rows.person() == null
        ? new MarkovSmoother(RandomEffectTimes.of(rows, continuous))
        : new CohortSmoother(RowsByParticipant.of(rows, continuous));
  }

  /** For participants who are seen once, with a value a site in place of a value a row. */
  static RandomEffectSmoother overSites(RandomEffectTimes sites) {
    return new MarkovSmoother(sites.withOneRowEach());
  }

  void use(Covariance covariance);

  /** Prepares for these weights, which it keeps and does not copy. Returns log|I + WG|. */
  double factor(double[] weight);

  /** Overwrites out with the mean, given Wz. */
  void mean(double[] weighted, double[] out);

  /** Overwrites out with the diagonal of (G⁻¹ + W)⁻¹. */
  void variances(double[] out);

  RandomEffectTimes sites();

  /** By site, the clusters' part of the last mean: without people's own effects. */
  double[] siteMeans();

  /** By site, the variance of that part. */
  double[] siteVariances();
}
