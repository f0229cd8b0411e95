package org.ctwedge.internal.likelihood.smoother;

import org.ctwedge.internal.numeric.Autoregression;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.structure.Covariance;

/**
 * A factor L of the covariance G = LL' of one cluster's sites: a column for each innovation of the
 * process, and for each cluster-level effect. It is applied by recursion, and never formed.
 */
public final class RandomEffectFactor {
  private final RandomEffectTimes sites;
  private final double[] loss;
  private final double[] fresh;
  private final double[] column;
  private final double[] product;
  private Covariance covariance = Covariance.INDEPENDENT;
  private boolean process;
  private boolean intercept;
  private boolean intervention;

  public RandomEffectFactor(RandomEffectTimes sites) {
    this.sites = sites;
    loss = new double[sites.count()];
    fresh = new double[sites.count()];
    column = new double[sites.largest()];
    product = new double[column.length + 2];
  }

  public void use(Covariance value) {
    covariance = value;
    process = value.theta() > 0;
    intercept = value.l11() != 0 || value.l21() != 0;
    intervention = value.l22() != 0;
    sites.losses(value, loss);
    for (int k = 0; process && k < loss.length; k++) {
      fresh[k] = Autoregression.innovationSd(value.theta(), loss[k]);
    }
  }

  /** The columns of L that are not zero. */
  public int columns(int cluster) {
    return (process ? sites.count(cluster) : 0) + (intercept ? 1 : 0) + (intervention ? 1 : 0);
  }

  /** Writes L'v, where v and the result begin at the places given. */
  public void transposeTimes(int cluster, double[] v, int from, double[] out, int to) {
    int first = sites.first()[cluster];
    int count = sites.count(cluster);
    int next = to;
    if (process) {
      double later = 0;
      for (int k = count - 1; k >= 0; k--) {
        later += v[from + k];
        out[to + k] = fresh[first + k] * later;
        later *= 1 - loss[first + k];
      }
      next += count;
    }
    if (intercept || intervention) {
      double all = 0;
      double treated = 0;
      for (int k = 0; k < count; k++) {
        all += v[from + k];
        treated += sites.treated()[first + k] ? v[from + k] : 0;
      }
      if (intercept) {
        out[next++] = covariance.l11() * all + covariance.l21() * treated;
      }
      if (intervention) {
        out[next] = covariance.l22() * treated;
      }
    }
  }

  /**
   * Writes the Cholesky factor of K = I + L'TL, with the inverses of its diagonal, and multiplies a
   * product by |K| for each copy.
   *
   * @param tl TL, a row for each site
   */
  public void factor(int cluster, double[] tl, double[] k, LogProduct determinant, int copies) {
    int count = sites.count(cluster);
    int q = columns(cluster);
    for (int i = 0; i < q; i++) {
      for (int site = 0; site < count; site++) {
        column[site] = tl[site * q + i];
      }
      transposeTimes(cluster, column, 0, product, 0);
      forward(k, q, i, product, 0);
      double pivot = 1 + product[i];
      for (int j = 0; j < i; j++) {
        k[i * q + j] = product[j];
        pivot -= product[j] * product[j];
      }
      k[i * q + i] = 1 / Math.sqrt(pivot);
      determinant.times(pivot, copies);
    }
  }

  /** Overwrites x, from a place on, with its solution by the leading rows of such a factor. */
  public static void forward(double[] k, int q, int rows, double[] x, int from) {
    for (int i = 0; i < rows; i++) {
      double sum = x[from + i];
      for (int j = 0; j < i; j++) {
        sum -= k[i * q + j] * x[from + j];
      }
      x[from + i] = sum * k[i * q + i];
    }
  }
}
