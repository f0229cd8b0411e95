package org.ctwedge.internal.likelihood;

import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;

/**
 * Applies the covariance G of the random part to one value a row, in linear time, without forming
 * it. The filter gives only cross-products; residuals and design calculations need the vectors.
 *
 * <p>A row stands for the mean of its n people, so its full covariance is V = G + diag(1/n).
 */
public final class PersonCovariance {
  private final Rows rows;
  private final Covariance covariance;
  private final double[] phi;
  private final double[] treated;

  public PersonCovariance(Rows rows, Covariance covariance, boolean continuous) {
    this.rows = rows;
    this.covariance = covariance;
    phi = new double[rows.size()];
    treated = new double[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          treated[row] = rows.treated()[s] ? 1 : 0;
          if (row > rows.firstRow(i)) {
            int periods = row > rows.spellRow()[s] ? 0 : rows.period()[s] - rows.period()[s - 1];
            phi[row] =
                covariance.phi(continuous ? rows.times()[row] - rows.times()[row - 1] : periods);
          }
        }
      }
    }
  }

  /** Gx. */
  public double[] times(double[] x) {
    double[] out = new double[x.length];
    double carried = 0;
    for (int row = 0; row < x.length; row++) {
      carried = phi[row] * carried + x[row];
      out[row] = covariance.theta() * carried;
    }
    carried = 0;
    for (int row = x.length - 1; row >= 0; row--) {
      out[row] += covariance.theta() * carried;
      carried = phi[row] * (carried + x[row]);
    }
    for (double[] u : loadings()) {
      for (int i = 0; i < rows.clusters(); i++) {
        addMultiple(out, dot(u, x, i), u, i);
      }
    }
    return out;
  }

  /** diag(1/n)·V⁻¹x: what is left of x once the predicted random part is taken out. */
  public double[] solve(double[] x) {
    double[][] u = loadings();
    double[][] solved = {smooth(u[0]), smooth(u[1]), smooth(x)};
    // Woodbury's identity, one column of UΛ at a time.
    for (int i = 0; i < rows.clusters(); i++) {
      for (int k = 0; k < u.length; k++) {
        double scale = 1 + dot(u[k], solved[k], i);
        for (int later = k + 1; later < solved.length; later++) {
          addMultiple(solved[later], -dot(u[k], solved[later], i) / scale, solved[k], i);
        }
      }
    }
    double[] out = solved[2];
    for (int row = 0; row < out.length; row++) {
      out[row] /= rows.weight(row);
    }
    return out;
  }

  /** The columns of UΛ. */
  private double[][] loadings() {
    double[][] u = new double[2][treated.length];
    for (int row = 0; row < treated.length; row++) {
      u[0][row] = covariance.l11() + covariance.l21() * treated[row];
      u[1][row] = covariance.l22() * treated[row];
    }
    return u;
  }

  /** V⁻¹x for the process alone: the filter forwards, then its transpose backwards. */
  private double[] smooth(double[] x) {
    double[] out = new double[x.length];
    double[] gain = new double[x.length];
    double p = 0;
    double a = 0;
    for (int row = 0; row < x.length; row++) {
      p = phi[row] * phi[row] * p + covariance.theta() * (1 - phi[row] * phi[row]);
      double f = p + 1 / rows.weight(row);
      out[row] = (x[row] - phi[row] * a) / f;
      gain[row] = p / f;
      a = phi[row] * a + p * out[row];
      p /= rows.weight(row) * f;
    }
    double later = 0;
    for (int row = x.length - 1; row >= 0; row--) {
      out[row] -= gain[row] * later;
      later = phi[row] * (later + out[row]);
    }
    return out;
  }

  private double dot(double[] x, double[] y, int cluster) {
    double sum = 0;
    for (int row = rows.firstRow(cluster); row < rows.firstRow(cluster + 1); row++) {
      sum += x[row] * y[row];
    }
    return sum;
  }

  private void addMultiple(double[] out, double multiple, double[] x, int cluster) {
    for (int row = rows.firstRow(cluster); row < rows.firstRow(cluster + 1); row++) {
      out[row] += multiple * x[row];
    }
  }
}
