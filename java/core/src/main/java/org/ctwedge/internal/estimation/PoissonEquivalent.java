package org.ctwedge.internal.estimation;

/**
 * A count's GEE components with a scale of 1, as Poisson counts have. The mean of a
 * cluster-period's rows keeps its variance, and its covariance with the next, as far as it can.
 * Totals tell no more.
 *
 * @param shared by the Pearson residuals of a cluster-period
 */
public record PoissonEquivalent(double shared, double cac) {
  public static PoissonEquivalent of(double shared, double cac, double scale, double rowsPerCell) {
    double moved = Math.max(0, shared + (scale - 1) / rowsPerCell);
    return new PoissonEquivalent(moved, moved == 0 ? 1 : Math.min(1, shared * cac / moved));
  }
}
