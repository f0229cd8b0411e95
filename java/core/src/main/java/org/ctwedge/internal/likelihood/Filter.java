package org.ctwedge.internal.likelihood;

import java.util.Arrays;
import org.ctwedge.internal.Vectors;

/**
 * Computes S = C'V⁻¹C and log|V| for one cluster, in time linear in its cells.
 *
 * <p>A Kalman filter follows the process: a is its estimate for every column, and P the variance of
 * that estimate. From S = W, a = 0 and P = θ, each cell with count n and mean row m does
 *
 * <pre>
 *   P ← φ²P + θ(1 − φ²)     a ← φa
 *   F = P + 1/n             e = m − a
 *   S += ee'/F              log|V| += log nF
 *   a ← a + (P/F)e          P ← P/(nF)
 * </pre>
 *
 * <p>The cluster-level effects are then swept out of S. An instance is one thread's workspace.
 */
public final class Filter {
  /** Determinants are multiplied up, and their logarithm taken only before they could overflow. */
  private static final double LARGE = 1e100;

  private final Cells cells;
  private final RunFilter runs;
  private final int width;
  private final double[] s;
  private final double[] a;
  private final double[] e;
  private Covariance covariance = Covariance.INDEPENDENT;
  private double r = 1;

  public Filter(Cells cells) {
    this.cells = cells;
    width = cells.width;
    s = new double[width * width];
    a = new double[width];
    e = new double[width];
    runs = new RunFilter(cells, s, a);
  }

  public void use(Covariance value) {
    covariance = value;
    r = value.r();
  }

  /** The lower triangle of C'V⁻¹C for one cluster. The next call overwrites it. */
  public double[] crossProducts(int cluster) {
    filter(cluster);
    cells.addWithin(cluster, s);
    sweep(width);
    return s;
  }

  /**
   * Adds a cluster's C'V⁻¹C to a total.
   *
   * @return log|V|
   */
  double addTo(double[] total, int cluster) {
    double logdet = filter(cluster);
    cells.addWithin(cluster, s);
    int reach = Math.max(cells.withinWidth, cells.reach[cells.clusterStep[cluster + 1] - 1]);
    logdet += sweep(reach);
    for (int k = 0; k < reach * width; k++) {
      total[k] += s[k];
    }
    return logdet;
  }

  private double filter(int cluster) {
    Arrays.fill(s, 0);
    Arrays.fill(a, 0);
    if (cells.reduction.continuous) {
      return runs.filter(cluster, covariance);
    }
    double theta = covariance.theta();
    double p = theta;
    double determinant = 1;
    double logdet = 0;
    for (int k = cells.clusterStep[cluster]; k < cells.clusterStep[cluster + 1]; k++) {
      double phi = cells.gap[k] == 1 ? r : covariance.phi(cells.gap[k]);
      p = phi * phi * p + theta * (1 - phi * phi);
      double nf = cells.n[k] * p + 1;
      double weight = cells.n[k] / nf;
      int reach = cells.reach[k];
      for (int c = 0; c < reach; c++) {
        e[c] = cells.row[k * width + c] - phi * a[c];
        a[c] = phi * a[c] + p * weight * e[c];
      }
      Vectors.addOuter(s, width, weight, e, reach);
      p /= nf;
      determinant *= nf;
      if (determinant > LARGE) {
        logdet += Math.log(determinant);
        determinant = 1;
      }
    }
    return logdet + Math.log(determinant);
  }

  /**
   * S ← S − S·U Λ K⁻¹ Λ' SU· with K = I + Λ'SUUΛ, one column of Λ at a time.
   *
   * @return log|K|
   */
  private double sweep(int reach) {
    double k = sweep(covariance.l11(), covariance.l21(), reach) * sweep(0, covariance.l22(), reach);
    return k == 1 ? 0 : Math.log(k);
  }

  private double sweep(double intercept, double treated, int reach) {
    if (intercept == 0 && treated == 0) {
      return 1;
    }
    for (int c = 0; c < reach; c++) {
      e[c] = intercept * s[c * width] + treated * Vectors.at(s, width, c, 1);
    }
    double k = 1 + intercept * e[0] + treated * e[1];
    Vectors.addOuter(s, width, -1 / k, e, reach);
    return k;
  }
}
