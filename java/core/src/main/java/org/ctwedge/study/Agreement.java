package org.ctwedge.study;

/** Compares a study's figure with a published one from another set of replicates. */
public final class Agreement {
  private Agreement() {}

  /**
   * The difference in Monte Carlo standard errors of the difference, less what rounding may
   * explain. The published figure's own error is ours, rescaled to its replicates.
   *
   * @param unit the last digit published, such as 0.001
   */
  public static double ofMeans(
      Performance.Figure ours,
      int replicates,
      double published,
      int publishedReplicates,
      double unit) {
    double error = ours.mcse() * Math.sqrt(1 + (double) replicates / publishedReplicates);
    return beyondRounding(ours.value() - published, unit) / error;
  }

  /** The same for two proportions, with their pooled variance. */
  public static double ofShares(
      double ours, int replicates, double published, int publishedReplicates, double unit) {
    double pooled =
        (ours * replicates + published * publishedReplicates) / (replicates + publishedReplicates);
    double difference = beyondRounding(ours - published, unit);
    return difference == 0
        ? 0
        : difference
            / Math.sqrt(pooled * (1 - pooled) * (1.0 / replicates + 1.0 / publishedReplicates));
  }

  private static double beyondRounding(double difference, double unit) {
    return Math.signum(difference) * Math.max(0, Math.abs(difference) - unit / 2) + 0.0;
  }
}
