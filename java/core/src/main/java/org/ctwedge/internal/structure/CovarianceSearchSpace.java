package org.ctwedge.internal.structure;

import java.util.Arrays;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.RandomIntervention;

/**
 * The box that is searched, in coordinates where the deviance is nearly quadratic.
 *
 * <p>A variance v that n people share has the coordinate log(1 + nv): linear near 0, so that the
 * boundary can be reached, and logarithmic beyond. Decay has a coordinate that is linear near r = 1
 * and logarithmic in 1 − r or λ beyond. A correlated pair of effects keeps the signs of its
 * Cholesky factor.
 */
public final class CovarianceSearchSpace implements ParameterBounds {

  /** The fastest decay that is ever searched under CTD, per period. */
  public static final double FASTEST_DECAY = 100;

  /** The decay coordinate runs from 0, at r = 1, to this. */
  public static final double DECAY_RANGE = 4;

  private static final int ABSENT = -1;

  private final Correlation correlation;
  private final InformationScale extent;
  private final double perCell;
  private final double perCluster;
  private final int person;
  private final int process;
  private final int decay;
  private final int intercept;
  private final int shared;
  private final int intervention;
  private final double[] lower;
  private final double[] upper;

  CovarianceSearchSpace(CorrelationStructure structure, InformationScale extent) {
    correlation = structure.correlation();
    this.extent = extent;
    perCell = extent.perCell();
    perCluster = extent.perCluster();
    int d = 0;
    process = correlation.hasProcess() ? d++ : ABSENT;
    decay = correlation.decays() ? d++ : ABSENT;
    intercept = correlation.hasIntercept() ? d++ : ABSENT;
    shared = structure.random() == RandomIntervention.CORRELATED ? d++ : ABSENT;
    intervention = structure.random() == RandomIntervention.NONE ? ABSENT : d++;
    person = structure.cohort() ? d++ : ABSENT;
    lower = new double[d];
    upper = new double[d];
    Arrays.fill(upper, Math.log1p(extent.largest() * perCluster));
    if (process != ABSENT) {
      upper[process] = Math.log1p(extent.largest() * perCell);
    }
    if (person != ABSENT) {
      upper[person] = Math.log1p(extent.largest() * extent.perPerson());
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

  /**
   * Where a search begins: θ at about the ICC of most trials, and the other variances as large as
   * their sampling noise.
   */
  public double[] start() {
    double[] x = new double[lower.length];
    Arrays.fill(x, 1);
    if (decay != ABSENT) {
      x[process] = Math.log1p(0.05 * perCell);
    }
    return x;
  }

  @Override
  public Covariance covariance(double[] x) {
    return person == ABSENT
        ? ofClusters(x)
        : ofClusters(x).withPerson(Math.expm1(x[person]) / extent.perPerson());
  }

  private Covariance ofClusters(double[] x) {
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
    if (correlation.continuous()) {
      // Full proportion would run along the ridge of constant θλ, and so be hard to scan.
      double least = 1 / (2 * extent.periods() * Math.sqrt(growth));
      double fastest = extent.fastest();
      return share >= 1 ? fastest : least * (Math.pow(1 + fastest / least, share) - 1);
    }
    double range = Math.E * growth;
    return share >= 1
        ? Double.POSITIVE_INFINITY
        : -Math.log(1 - (Math.pow(range, share) - 1) / (range - 1));
  }

  public InformationScale extent() {
    return extent;
  }

  /** The coordinate of ψ², or −1. */
  public int person() {
    return person;
  }

  @Override
  public double[] lower() {
    return lower.clone();
  }

  @Override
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
