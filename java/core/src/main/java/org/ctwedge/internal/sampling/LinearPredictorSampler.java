package org.ctwedge.internal.sampling;

import java.util.Arrays;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.ctwedge.internal.numeric.Autoregression;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.ScenarioRows;

/**
 * Turns normal draws into a cluster's part of a continuous outcome, or of a conditional predictor.
 */
record LinearPredictorSampler(DataGeneratingModel truth, ScenarioRows skeleton) {
  /** Three for the cluster, one for each step of its process, and one for each residual. */
  int normals(int cluster) {
    Rows rows = skeleton.rows();
    int people = rows.firstRow(cluster + 1) - rows.firstRow(cluster);
    int gaps = rows.clusterSpell()[cluster + 1] - rows.clusterSpell()[cluster] - 1;
    return 3 + (truth.continuous() ? people : gaps) + (truth.scatter().latent() ? 0 : people);
  }

  /** Draws a cluster's normals, into the array given if it is long enough. */
  double[] draw(int cluster, ZigguratSampler.NormalizedGaussian normal, double[] room) {
    int count = normals(cluster);
    double[] z = room.length < count ? new double[count] : room;
    for (int k = 0; k < count; k++) {
      z[k] = normal.sample();
    }
    return z;
  }

  /**
   * Fills in all of a cluster's outcomes but their people and their trend.
   *
   * @param y under CTD, each person's 1 − φ on entry
   */
  void fill(int cluster, double[] z, double[] y) {
    Rows rows = skeleton.rows();
    Covariance covariance = truth.covariance();
    boolean continuous = truth.continuous();
    boolean residual = !truth.scatter().latent();
    double sd = truth.scatter().sd();
    double theta = covariance.theta();
    double intercept = covariance.l11() * z[0];
    double response = covariance.l22() * z[1];
    double process = Math.sqrt(theta) * z[2];
    double origin = truth.intercept();
    int start = rows.firstRow(cluster);
    double[] innovation =
        Arrays.copyOfRange(y, start, continuous ? rows.firstRow(cluster + 1) : start);
    innovations(theta, innovation);
    int next = 3;
    int first = rows.clusterSpell()[cluster];
    for (int s = first; s < rows.clusterSpell()[cluster + 1]; s++) {
      boolean treated = rows.treated()[s];
      if (!continuous && s > first) {
        double gap = rows.period()[s] - rows.period()[s - 1];
        double loss = 1 - covariance.phi(gap);
        process = Autoregression.draw(process, theta, loss, z[next++]);
      }
      double level = skeleton.effect()[s] + sd * (intercept + (treated ? response : 0));
      level += origin + truth.scatter().shift(treated);
      for (int row = rows.spellRow()[s], end = rows.spellRow()[s + 1]; row < end; row++) {
        if (continuous) {
          process = Autoregression.next(process, y[row], innovation[row - start] * z[next++]);
        }
        y[row] = level + sd * (residual ? process + z[next++] : process);
      }
    }
  }

  /** In a loop of their own, the roots are taken in vector lanes. */
  private static void innovations(double theta, double[] losses) {
    for (int k = 0; k < losses.length; k++) {
      losses[k] = Autoregression.innovationSd(theta, losses[k]);
    }
  }
}
