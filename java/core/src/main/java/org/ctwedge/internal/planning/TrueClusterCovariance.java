package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.likelihood.smoother.RandomEffectCovariance;
import org.ctwedge.internal.structure.Covariance;

/** The true covariance Σ of one cluster's rows, on the scale of the working model. */
final class TrueClusterCovariance {
  private record ScaledCovariance(RandomEffectCovariance covariance, double[] scale) {}

  /** The standard deviation of a person's own level. */
  final double[] person;

  /** The variance of one visit about that level. */
  final double[] visit;

  /** The covariance of two people in the same row. */
  final double[] together;

  private final PlannedCluster cluster;
  private final List<ScaledCovariance> parts = new ArrayList<>();

  TrueClusterCovariance(PlannedCluster cluster, double[] person, double[] visit) {
    this.cluster = cluster;
    this.person = person;
    this.visit = visit;
    together = new double[cluster.size()];
  }

  /** Adds a covariance that different people share, with each row scaled. */
  void add(Covariance covariance, boolean continuous, double[] scale) {
    parts.add(new ScaledCovariance(cluster.shared(covariance, continuous), scale));
    for (int row = 0; row < together.length; row++) {
      together[row] += scale[row] * scale[row] * covariance.shared(cluster.treated()[row]);
    }
  }

  /** The variance that a person has in common with nobody else, nor with another visit. */
  double alone(int row) {
    return visit[row]
        + (cluster.stratum()[row] == PlannedCluster.ONCE ? person[row] * person[row] : 0);
  }

  /** The part of Σx that different people share. */
  double[] shared(double[] x) {
    double[] out = new double[x.length];
    double[] scaled = new double[x.length];
    for (ScaledCovariance part : parts) {
      for (int row = 0; row < x.length; row++) {
        scaled[row] = part.scale[row] * x[row];
      }
      double[] product = part.covariance.times(scaled);
      for (int row = 0; row < x.length; row++) {
        out[row] += part.scale[row] * product[row];
      }
    }
    return out;
  }

  /** Σx. */
  double[] times(double[] x) {
    double[] out = shared(x);
    int[] stratum = cluster.stratum();
    double[] sums = new double[cluster.members().length];
    for (int row = 0; row < x.length; row++) {
      out[row] += alone(row) * x[row] / cluster.people()[row];
      if (stratum[row] != PlannedCluster.ONCE) {
        sums[stratum[row]] += person[row] * x[row] / cluster.members()[stratum[row]];
      }
    }
    for (int row = 0; sums.length > 0 && row < x.length; row++) {
      out[row] += stratum[row] == PlannedCluster.ONCE ? 0 : person[row] * sums[stratum[row]];
    }
    return out;
  }
}
