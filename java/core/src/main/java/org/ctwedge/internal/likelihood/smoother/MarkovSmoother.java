package org.ctwedge.internal.likelihood.smoother;

import java.util.Arrays;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.structure.Covariance;

/**
 * The smoother for people seen once, in time linear in the sites: the recursion of {@link
 * KalmanFilter} forwards, and its adjoint backwards. The cluster-level effects then join by
 * Woodbury's identity, one column of UΛ at a time.
 */
final class MarkovSmoother implements RandomEffectSmoother {

  private final RandomEffectTimes sites;
  private final double[] loss;
  private final double[] n;

  /** P before each site is seen, and 1/(nF). */
  private final double[] prior;

  private final double[] kept;
  private final double[] total;
  private final double[] predicted;
  private final double[] mean;
  private final double[] variance;

  /** For each column of UΛ, what the earlier effects leave of it, and each cluster's K. */
  private final double[][] left = new double[2][0];

  private final double[][] precision;
  private final LogProduct determinant = new LogProduct();
  private Covariance covariance = Covariance.INDEPENDENT;
  private int columns;

  MarkovSmoother(RandomEffectTimes sites) {
    this.sites = sites;
    int count = sites.count();
    loss = new double[count];
    n = new double[count];
    prior = new double[count];
    kept = new double[count];
    total = new double[count];
    predicted = new double[count];
    mean = new double[count];
    variance = new double[count];
    precision = new double[2][sites.clusters()];
  }

  @Override
  public void use(Covariance value) {
    covariance = value;
    sites.losses(value, loss);
  }

  @Override
  public double factor(double[] weight) {
    sites.sum(weight, n);
    determinant.reset();
    if (covariance.theta() > 0) {
      determinant.timesExp(KalmanStep.variances(covariance.theta(), loss, n, prior, kept));
    }
    columns = 0;
    join(covariance.l11(), covariance.l21());
    join(0, covariance.l22());
    return determinant.log();
  }

  private void join(double intercept, double treated) {
    if (intercept == 0 && treated == 0) {
      return;
    }
    left[columns] = left[columns].length == 0 ? new double[n.length] : left[columns];
    double[] own = left[columns];
    for (int k = 0; k < n.length; k++) {
      own[k] = sites.treated()[k] ? intercept + treated : intercept;
      total[k] = n[k] * own[k];
    }
    smooth();
    for (int i = 0; i < sites.clusters(); i++) {
      double sum = 1;
      for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
        own[k] -= mean[k];
        sum += total[k] * own[k];
      }
      precision[columns][i] = sum;
      determinant.times(sum, 1);
    }
    columns++;
  }

  @Override
  public void mean(double[] weighted, double[] out) {
    sites.sum(weighted, total);
    smooth();
    sites.spread(mean, out);
  }

  private void smooth() {
    if (covariance.theta() > 0) {
      smoothProcess();
    } else {
      Arrays.fill(mean, 0);
    }
    for (int c = 0; c < columns; c++) {
      double[] own = left[c];
      for (int i = 0; i < sites.clusters(); i++) {
        double effect = 0;
        for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
          effect += own[k] * total[k];
        }
        effect /= precision[c][i];
        for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
          mean[k] += effect * own[k];
        }
      }
    }
  }

  private void smoothProcess() {
    double a = 0;
    for (int k = 0; k < n.length; k++) {
      predicted[k] = (1 - loss[k]) * a;
      a = (kept[k] * (1 - loss[k])) * a + kept[k] * prior[k] * total[k];
    }
    double later = 0;
    double phi = 0;
    for (int k = n.length - 1; k >= 0; k--) {
      later = (kept[k] * phi) * later + kept[k] * (total[k] - n[k] * predicted[k]);
      mean[k] = predicted[k] + prior[k] * later;
      phi = 1 - loss[k];
    }
  }

  @Override
  public void variances(double[] out) {
    sites.spread(siteVariances(), out);
  }

  @Override
  public double[] siteVariances() {
    if (covariance.theta() > 0) {
      // The information that later sites hold about this one.
      double later = 0;
      for (int k = n.length - 1; k >= 0; k--) {
        double filtered = prior[k] * kept[k];
        variance[k] = filtered * (1 - filtered * later);
        double carry = (1 - loss[k]) * kept[k];
        later = (carry * carry) * later + carry * (1 - loss[k]) * n[k];
      }
    } else {
      Arrays.fill(variance, 0);
    }
    for (int c = 0; c < columns; c++) {
      for (int i = 0; i < sites.clusters(); i++) {
        double inverse = 1 / precision[c][i];
        for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
          variance[k] += left[c][k] * left[c][k] * inverse;
        }
      }
    }
    return variance;
  }

  @Override
  public RandomEffectTimes sites() {
    return sites;
  }

  @Override
  public double[] siteMeans() {
    return mean;
  }
}
