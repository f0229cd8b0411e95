package org.ctwedge.internal.likelihood;

import org.ctwedge.internal.structure.Covariance;

/**
 * The recursion of {@link Filter}, rearranged for long runs of cells, so that the cost per person
 * does not grow with the number of indicator columns.
 *
 * <p>The filter is linear. In a run whose indicators are m, entered with the state a, the
 * innovation of cell k is
 *
 * <pre>e_k = u_k · m − α_k · a + z_k</pre>
 *
 * <p>where u is the innovation of a constant 1, α is the share of the entering state that is left,
 * and z holds the innovations of y and the regressors from a state of zero. So only the weighted
 * cross-products of u, α and z are summed cell by cell, and S is updated once a run.
 */
final class RunFilter {
  private static final double LARGE = 1e50;

  private final Cells cells;
  private final Reduction data;
  private final Decay decay;
  private final double[] s;
  private final double[] a;

  // By cell of the current run.
  private final double[] kept;
  private final double[] weight;
  private final double[] weighted;
  private final double[] carried;
  private final double[] u;
  private final double[] alpha;
  private final double[][] z;

  // By column: the weighted sums of u·z, α·z and (where rows are scaled) z_scale·z, and the state
  // that z leaves.
  private final double[] uz;
  private final double[] az;
  private final double[] sz;
  private final double[] zState;

  private double uu;
  private double ua;
  private double aa;
  private double uState;
  private double alphaState;

  // P = numerator / determinant, which takes the division off the loop's critical path.
  private double numerator;
  private double determinant;

  RunFilter(Cells cells, double[] s, double[] a) {
    this.cells = cells;
    this.data = cells.reduction;
    this.s = s;
    this.a = a;
    int longest = 0;
    for (int run = 0; data.continuous && run < data.runs.count(); run++) {
      longest = Math.max(longest, data.runCell[run + 1] - data.runCell[run]);
    }
    decay = new Decay(data.gap, data.longestGap);
    kept = new double[longest];
    weight = new double[longest];
    weighted = new double[longest];
    carried = new double[longest];
    u = new double[longest];
    alpha = new double[longest];
    z = new double[data.mean.length][longest];
    uz = new double[cells.width];
    az = new double[cells.width];
    sz = new double[cells.width];
    zState = new double[cells.width];
  }

  /** Adds a cluster's cells to S, and their determinant to a product. */
  void filter(int cluster, Covariance covariance, LogProduct product) {
    numerator = covariance.theta();
    determinant = 1;
    for (int run = cells.clusters.first()[cluster];
        run < cells.clusters.first()[cluster + 1];
        run++) {
      int first = data.runCell[run];
      int length = data.runCell[run + 1] - first;
      int window = decay.locate(covariance.lambda(), first, length);
      filterVariance(covariance.theta(), first, length, window, product);
      filterOutcome(first, length, window);
      for (int column = 1; column < z.length; column++) {
        filterRegressor(column, first, length, window);
      }
      if (data.regressors.scaled()) {
        foldScaled(run);
      } else {
        fold(run);
      }
    }
    product.times(determinant, 1);
  }

  /** The recursion of P, which does not depend on the data. It gives each cell's 1/(nF). */
  private void filterVariance(double theta, int first, int length, int window, LogProduct product) {
    double[] loss = decay.loss;
    double[] n = data.n;
    double top = numerator;
    double bottom = determinant;
    for (int k = 0; k < length; k++) {
      double phi = 1 - loss[window + k];
      double fresh = theta * loss[window + k] * (1 + phi);
      double before = bottom;
      bottom = (1 + n[first + k] * fresh) * bottom + n[first + k] * phi * phi * top;
      top = phi * phi * top + fresh * before;
      kept[k] = before / bottom;
      if (bottom > LARGE) {
        product.times(bottom, 1);
        top /= bottom;
        bottom = 1;
      }
    }
    numerator = top;
    determinant = bottom;
  }

  /** Each innovation follows from the one before: e_k = m_k − φ·m_(k−1) + φ/(nF)·e_(k−1). */
  private void filterOutcome(int first, int length, int window) {
    double[] loss = decay.loss;
    double[] n = data.n;
    double[] y = data.mean[0];
    double uk = 1;
    double ak = 1;
    double zk = 0;
    double before = 1;
    double previous = 0;
    double sumUu = 0;
    double sumUa = 0;
    double sumAa = 0;
    double sumUz = 0;
    double sumAz = 0;
    double sumZz = 0;
    for (int k = 0; k < length; k++) {
      double phi = 1 - loss[window + k];
      double carry = phi * before;
      uk = loss[window + k] + carry * uk;
      // Subnormal numbers would be slow, and are nothing here.
      ak = ak < 1 / LARGE ? 0 : carry * ak;
      zk = (y[first + k] - phi * previous) + carry * zk;
      before = kept[k];
      previous = y[first + k];
      double w = n[first + k] * before;
      sumUu += w * uk * uk;
      sumUa += w * uk * ak;
      sumUz += w * uk * zk;
      sumAa += w * ak * ak;
      sumAz += w * ak * zk;
      sumZz += w * zk * zk;
      if (z.length > 1) {
        weight[k] = w;
        carried[k] = carry;
        u[k] = uk;
        alpha[k] = ak;
        z[0][k] = zk;
      }
    }
    uState = 1 - before * uk;
    alphaState = before * ak;
    uu = sumUu;
    ua = sumUa;
    aa = sumAa;
    int column = cells.outcome;
    zState[column] = previous - before * zk;
    uz[column] = sumUz;
    az[column] = sumAz;
    s[column * cells.width + column] += sumZz;
  }

  private void filterRegressor(int regressor, int first, int length, int window) {
    double[] loss = decay.loss;
    double[] x = data.mean[regressor];
    double[] own = z[regressor];
    double[] zy = z[0];
    double zk = 0;
    double previous = 0;
    double sumUz = 0;
    double sumAz = 0;
    double sumYz = 0;
    double sumZz = 0;
    for (int k = 0; k < length; k++) {
      zk = (x[first + k] - (1 - loss[window + k]) * previous) + carried[k] * zk;
      previous = x[first + k];
      own[k] = zk;
      double wz = weight[k] * zk;
      weighted[k] = wz;
      sumUz += wz * u[k];
      sumAz += wz * alpha[k];
      sumYz += wz * zy[k];
      sumZz += wz * zk;
    }
    int column = cells.outcome + regressor;
    int row = column * cells.width + cells.outcome;
    zState[column] = previous - kept[length - 1] * zk;
    uz[column] = sumUz;
    az[column] = sumAz;
    s[row] += sumYz;
    s[row + regressor] += sumZz;
    sz[column] = regressor == 1 ? sumZz : 0;
    sz[cells.outcome] = regressor == 1 ? sumYz : sz[cells.outcome];
    // A column that is zero throughout the run, as most slopes and levels are, adds nothing.
    for (int other = 1; sumZz > 0 && other < regressor; other++) {
      double[] earlier = z[other];
      double sum = 0;
      for (int k = 0; k < length; k++) {
        sum += weighted[k] * earlier[k];
      }
      s[row + other] += sum;
      sz[column] = other == 1 ? sum : sz[column];
    }
  }

  /** Expands Σ w·ee' into S, and moves the state to the end of the run. */
  private void fold(int run) {
    int width = cells.width;
    int reach = cells.clusters.reach()[run];
    double[] m = cells.clusters.row();
    int at = run * width;
    for (int i = 0; i < reach; i++) {
      double mi = m[at + i];
      double ai = a[i];
      double onM = uu * mi - ua * ai + uz[i];
      double onA = ua * mi - aa * ai + az[i];
      int row = i * width;
      for (int j = 0; j <= i; j++) {
        s[row + j] += onM * m[at + j] - onA * a[j];
      }
      for (int j = cells.outcome; j <= i && j < cells.outcome + z.length; j++) {
        s[row + j] += mi * uz[j] - ai * az[j];
      }
    }
    for (int i = 0; i < reach; i++) {
      a[i] = uState * m[at + i] + alphaState * a[i] + zState[i];
    }
  }

  /**
   * The same where rows are scaled: the indicators of X then multiply the scale's innovation, and
   * only those of U multiply u.
   */
  private void foldScaled(int run) {
    int width = cells.width;
    int reach = cells.clusters.reach()[run];
    double[] m = cells.clusters.row();
    int at = run * width;
    int us = cells.outcome;
    int scale = us + 1;
    for (int i = 0; i < reach; i++) {
      double mu = i < us ? m[at + i] : 0;
      double mx = i < us ? 0 : m[at + i];
      double onU = uu * mu + uz[scale] * mx - ua * a[i] + uz[i];
      double onScale = uz[scale] * mu + sz[scale] * mx - az[scale] * a[i] + sz[i];
      double onA = ua * mu + az[scale] * mx - aa * a[i] + az[i];
      int row = i * width;
      for (int j = 0; j <= i; j++) {
        s[row + j] += (j < us ? onU : onScale) * m[at + j] - onA * a[j];
      }
      for (int j = us; j <= i && j < us + z.length; j++) {
        s[row + j] += mx * sz[j] - a[i] * az[j];
      }
    }
    for (int i = 0; i < reach; i++) {
      a[i] = (i < us ? uState : zState[scale]) * m[at + i] + alphaState * a[i] + zState[i];
    }
  }
}
