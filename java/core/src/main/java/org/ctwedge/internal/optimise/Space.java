package org.ctwedge.internal.optimise;

import java.util.Arrays;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;

/**
 * The box that is searched, in coordinates where the deviance is nearly quadratic.
 *
 * <p>A variance v that n people share has the coordinate log(1 + nv): linear near 0, so that the
 * boundary can be reached, and logarithmic beyond. Decay has a coordinate that is linear near r = 1
 * and logarithmic in 1 − r or λ beyond. A correlated pair of effects keeps the signs of its
 * Cholesky factor.
 */
public final class Space {
  /** The largest ratio of a variance to σ² that is always within the box. */
  public static final double LARGEST_RATIO = 1e6;

  /** The fastest decay searched under CTD, per period. */
  public static final double FASTEST_DECAY = 100;

  /** The decay coordinate runs from 0, at r = 1, to this. */
  public static final double DECAY_RANGE = 4;

  private static final int ABSENT = -1;

  private final Correlation correlation;
  private final double perCell;
  private final double perCluster;
  private final double periods;
  private final int process;
  private final int decay;
  private final int intercept;
  private final int shared;
  private final int intervention;
  private final double[] lower;
  private final double[] upper;

  public Space(Model model, Rows rows) {
    correlation = model.correlation();
    int cells = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        cells += s == rows.clusterSpell()[i] || rows.period()[s] != rows.period()[s - 1] ? 1 : 0;
      }
    }
    double people = rows.people(0, rows.size());
    perCell = people / cells;
    perCluster = people / rows.clusters();
    periods = (double) cells / rows.clusters();
    int d = 0;
    process = correlation == Correlation.EXCH ? ABSENT : d++;
    decay = correlation.decays() ? d++ : ABSENT;
    intercept = correlation.decays() ? ABSENT : d++;
    shared = model.randomIntervention() == RandomIntervention.CORRELATED ? d++ : ABSENT;
    intervention = model.randomIntervention() == RandomIntervention.NONE ? ABSENT : d++;
    lower = new double[d];
    upper = new double[d];
    Arrays.fill(upper, Math.log1p(LARGEST_RATIO * perCluster));
    if (process != ABSENT) {
      upper[process] = Math.log1p(LARGEST_RATIO * perCell);
    }
    if (decay != ABSENT) {
      upper[decay] = DECAY_RANGE;
    }
    if (shared != ABSENT) {
      for (int signed : new int[] {intercept, shared}) {
        upper[signed] = upper[signed] / 2 + 1;
        lower[signed] = -upper[signed];
      }
    }
  }

  public Covariance covariance(double[] x) {
    double growth = process == ABSENT ? 1 : Math.exp(x[process]);
    double theta = (growth - 1) / perCell;
    double lambda =
        decay == ABSENT ? Double.POSITIVE_INFINITY : lambda(x[decay] / DECAY_RANGE, growth);
    // The cluster-level effects are seen through the noise of the process, and are scaled to it.
    double unit = (1 + (growth - 1) * (1 - Math.exp(-lambda))) / perCluster;
    double l22 = intervention == ABSENT ? 0 : Math.sqrt((Math.exp(x[intervention]) - 1) * unit);
    if (shared != ABSENT) {
      double root = Math.sqrt(unit);
      return new Covariance(
          theta, lambda, Math.sinh(x[intercept]) * root, Math.sinh(x[shared]) * root, l22);
    }
    double l11 = intercept == ABSENT ? 0 : Math.sqrt((Math.exp(x[intercept]) - 1) * unit);
    return new Covariance(theta, lambda, l11, 0, l22);
  }

  /**
   * λ at a share of the decay's range. The stronger the process, whose {@code growth} is 1 + nθ,
   * the smaller the decay that the data can detect.
   */
  public double lambda(double share, double growth) {
    if (correlation == Correlation.CTD) {
      // Full proportion would run along the ridge of constant θλ, and so be hard to scan.
      double least = 1 / (2 * periods * Math.sqrt(growth));
      return share >= 1 ? FASTEST_DECAY : least * (Math.pow(1 + FASTEST_DECAY / least, share) - 1);
    }
    double range = Math.E * growth;
    return share >= 1
        ? Double.POSITIVE_INFINITY
        : -Math.log(1 - (Math.pow(range, share) - 1) / (range - 1));
  }

  public int dimension() {
    return lower.length;
  }

  public double[] lower() {
    return lower.clone();
  }

  public double[] upper() {
    return upper.clone();
  }

  public Correlation correlation() {
    return correlation;
  }

  /** The mean number of people in a cluster-period. */
  public double perCell() {
    return perCell;
  }

  public double perCluster() {
    return perCluster;
  }

  /** The coordinate of θ, or −1. */
  public int process() {
    return process;
  }

  /** The coordinate of the decay, or −1. */
  public int decay() {
    return decay;
  }

  /** Whether a coordinate takes either sign. */
  public boolean signed(int coordinate) {
    return lower[coordinate] < 0;
  }
}
