package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;

/**
 * The inverse and the determinant of one cluster's working covariance V, in time linear in its
 * rows. The filter takes the process. Each lasting effect, and each stratum's mean person, is a
 * column u of V = V₀ + Σuu', which Woodbury's identity adds.
 */
final class WorkingCovarianceInverse {
  private final double[] phi;
  private final double[] gain;
  private final double[] precision;
  private final List<double[]> solved = new ArrayList<>();
  private double logDeterminant;

  /** The weight is that of one person in each row. */
  WorkingCovarianceInverse(
      PlannedCluster cluster, double[] weight, Covariance covariance, boolean continuous) {
    int n = cluster.size();
    phi = new double[n];
    gain = new double[n];
    precision = new double[n];
    KalmanStep step = new KalmanStep(covariance.theta());
    for (int row = 0; row < n; row++) {
      double loss =
          row == 0
              ? 1
              : covariance.loss(
                  continuous
                      ? cluster.time()[row] - cluster.time()[row - 1]
                      : cluster.period()[row] - cluster.period()[row - 1]);
      double own = cluster.stratum()[row] == PlannedCluster.ONCE ? covariance.person() : 0;
      step.advance(loss, cluster.people()[row] / (1 / weight[row] + own));
      phi[row] = step.phi();
      precision[row] = step.weight();
      gain[row] = step.prior() * step.weight();
      logDeterminant -= Math.log(step.weight());
    }
    addEffect(cluster, covariance.l11(), covariance.l11() + covariance.l21());
    addEffect(cluster, 0, covariance.l22());
    for (int s = 0; covariance.person() > 0 && s < cluster.members().length; s++) {
      double[] u = new double[n];
      double loading = Math.sqrt(covariance.person() / cluster.members()[s]);
      for (int row = 0; row < n; row++) {
        u[row] = cluster.stratum()[row] == s ? loading : 0;
      }
      add(u);
    }
  }

  private void addEffect(PlannedCluster cluster, double control, double treated) {
    if (control != 0 || treated != 0) {
      double[] u = new double[cluster.size()];
      for (int row = 0; row < u.length; row++) {
        u[row] = cluster.treated()[row] ? treated : control;
      }
      add(u);
    }
  }

  private void add(double[] u) {
    double[] v = solve(u);
    double scale = 1 + Vectors.dot(u, v);
    logDeterminant += Math.log(scale);
    double root = 1 / Math.sqrt(scale);
    for (int row = 0; row < v.length; row++) {
      v[row] *= root;
    }
    solved.add(v);
  }

  /** V⁻¹x. */
  double[] solve(double[] x) {
    double[] out = new double[x.length];
    double a = 0;
    for (int row = 0; row < x.length; row++) {
      double error = KalmanStep.innovation(x[row], phi[row], a);
      out[row] = error * precision[row];
      a = KalmanStep.estimate(x[row], 1 - gain[row], error);
    }
    double later = 0;
    for (int row = x.length - 1; row >= 0; row--) {
      out[row] -= gain[row] * later;
      later = phi[row] * (later + out[row]);
    }
    for (double[] v : solved) {
      double multiple = Vectors.dot(v, x);
      for (int row = 0; row < x.length; row++) {
        out[row] -= multiple * v[row];
      }
    }
    return out;
  }

  double logDeterminant() {
    return logDeterminant;
  }
}
