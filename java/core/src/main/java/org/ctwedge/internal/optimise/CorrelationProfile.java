package org.ctwedge.internal.optimise;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.model.RandomIntervention;
import org.jspecify.annotations.Nullable;

/**
 * The least deviance with one ICC or CAC held at a value.
 *
 * <p>Under one condition, let T be all the variance that two people at one moment share, over σ².
 * The ICC fixes T, and the CAC the part of T that lasts a period. The first free coordinate sets
 * whichever of the two is not held, and the others place the random intervention effect and ψ².
 */
public final class CorrelationProfile {
  private static final int GRID = 4;

  /** After a step this short, the quadratic model is off by about a millionth of the curvature. */
  private static final double CLOSE = 0.01;

  /** An approximation is renewed until it promises less than this, and at most so many times. */
  private static final double SETTLED = 1e-7;

  private static final int MOST_RENEWALS = 8;

  private static final int PERSON = 3;

  private final DevianceFunction objective;
  private final double residual;
  private final double person;
  private final CovarianceSearchSpace space;
  private final CorrelationStructure model;
  private final boolean holdsCac;
  private final boolean treated;
  private final double[] lower;
  private final double[] upper;
  private double @Nullable [] previous;

  /** The residual variance is that of the scale on which the ICC is taken. */
  public CorrelationProfile(
      DevianceFunction objective,
      CorrelationStructure model,
      CovarianceSearchSpace space,
      Covariance estimate,
      double residual,
      boolean holdsCac,
      boolean treated) {
    this.objective = objective;
    this.space = space;
    this.model = model;
    this.residual = residual;
    person = Math.log1p(estimate.person() * space.extent().perPerson());
    this.holdsCac = holdsCac;
    this.treated = treated;
    double largest = Math.log1p(space.extent().largest() * space.perCluster());
    lower = new double[4];
    upper = new double[4];
    upper[0] =
        holdsCac
            ? largest
            : model.correlation().hasProcess() ? CovarianceSearchSpace.DECAY_RANGE : 0;
    upper[PERSON] = model.cohort() ? space.upper()[space.person()] : 0;
    if (model.random() == RandomIntervention.CORRELATED) {
      upper[1] = largest;
      upper[2] = largest / 2;
      lower[2] = -upper[2];
    } else if (model.random() == RandomIntervention.INDEPENDENT) {
      upper[1] = treated ? CovarianceSearchSpace.DECAY_RANGE : largest;
    }
  }

  /**
   * The profile deviance, where the value is T for an ICC (as it would be if ψ² were 0), and the
   * CAC itself for a CAC.
   */
  public double at(double value) {
    DevianceFunction cheap =
        objective.approximation(
            covariance(
                value,
                previous != null ? previous : new double[] {Math.min(1, upper[0]), 0, 0, person}));
    Point best = search(cheap, value);
    if (cheap != objective) {
      best = renew(value, best.x());
    }
    previous = best.x();
    return best.value();
  }

  /** From the minimum of one approximation to that of the deviance itself. */
  private Point renew(double value, double[] start) {
    double[] z = start;
    double last = Double.POSITIVE_INFINITY;
    for (int round = 0; round < MOST_RENEWALS; round++) {
      Covariance at = covariance(value, z);
      DevianceFunction cheap = objective.approximation(at);
      double exact = cheap.deviance(at);
      if (!(exact < last)) {
        break;
      }
      Point next = newton(cheap, value).minimise(z);
      if (exact - next.value() < SETTLED) {
        return next;
      }
      last = exact;
      z = next.x();
    }
    return search(objective, value);
  }

  private BoundedNewtonOptimiser newton(DevianceFunction deviance, double value) {
    return new BoundedNewtonOptimiser(z -> deviance.deviance(covariance(value, z)), lower, upper);
  }

  private Point search(DevianceFunction deviance, double value) {
    BoundedNewtonOptimiser newton = newton(deviance, value);
    // With many clusters the minimum moves smoothly, and the grid is needed only to find it first.
    if (previous != null && !GlobalDevianceSearch.few(space.extent().clusters())) {
      Point next = newton.approach(previous, CLOSE, Double.POSITIVE_INFINITY);
      if (next.converged() && next.x()[0] > lower[0] && next.x()[0] < upper[0]) {
        return next;
      }
    }
    List<Point> starts = new ArrayList<>();
    addGrid(deviance, value, new double[4], 0, starts);
    starts.sort((a, b) -> Double.compare(a.value(), b.value()));
    Point best = newton.minimise(previous != null ? previous : starts.get(starts.size() / 2).x());
    // The grid's best point is followed down too, unless it is on the slope of the same minimum.
    Point lowest = starts.get(0);
    boolean same = lowest.value() >= best.value();
    for (int i = 0; i < lower.length; i++) {
      same &= Math.abs(lowest.x()[i] - best.x()[i]) <= (i == 0 ? 0.5 : 1);
    }
    Point other = same ? best : newton.minimise(lowest.x());
    return other.value() < best.value() ? other : best;
  }

  private void addGrid(
      DevianceFunction deviance, double value, double[] z, int coordinate, List<Point> points) {
    if (coordinate == PERSON) {
      z[PERSON] = person;
      points.add(new Point(z.clone(), deviance.deviance(covariance(value, z)), true));
      return;
    }
    int steps =
        upper[coordinate] == 0
            ? 0
            : coordinate == 0 ? 2 * GRID : space.decay() < 0 ? GRID : GRID / 2;
    double from = Math.max(lower[coordinate], -3);
    double to = Math.min(upper[coordinate], from + 6);
    for (int step = 0; step <= steps; step++) {
      z[coordinate] = from + (to - from) * step / Math.max(1, steps);
      addGrid(deviance, value, z, coordinate + 1, points);
    }
  }

  private Covariance covariance(double value, double[] z) {
    double own = Math.expm1(z[PERSON]) / space.extent().perPerson();
    double total = holdsCac ? Math.expm1(z[0]) / space.perCluster() : value * (1 + own / residual);
    double growth = 1 + total * space.perCell();
    double lambda =
        holdsCac
            ? -Math.log(value)
            : space.lambda(z[0] / CovarianceSearchSpace.DECAY_RANGE, growth);
    Covariance clusters =
        model.correlation().decays()
            ? decaying(total, lambda, growth, z)
            : nested(total, Math.exp(-lambda), z);
    return clusters.withPerson(own);
  }

  private Covariance decaying(double total, double lambda, double growth, double[] z) {
    double fastest = space.lambda(1, growth);
    if (!treated) {
      return new Covariance(total, Math.min(lambda, fastest), 0, 0, spread(z[1]));
    }
    double share = z[1] / CovarianceSearchSpace.DECAY_RANGE;
    double rate = lambda;
    if (holdsCac) {
      // The process decays faster than the CAC, and the lasting effect makes up the difference.
      rate = Math.min(fastest, lambda + space.lambda(share, growth));
      double r = Math.exp(-rate);
      share = lambda == 0 ? share : Math.max(0, (Math.exp(-lambda) - r) / (1 - r));
      rate = lambda == 0 ? 0 : rate;
    }
    return new Covariance(total * (1 - share), rate, 0, 0, Math.sqrt(total * share));
  }

  private Covariance nested(double total, double cac, double[] z) {
    double theta = total * (1 - cac);
    double lasting = Math.sqrt(total * cac);
    double slope = Math.sinh(z[2]) / Math.sqrt(space.perCluster());
    if (!treated) {
      return new Covariance(theta, Double.POSITIVE_INFINITY, lasting, slope, spread(z[1]));
    }
    if (model.random() == RandomIntervention.INDEPENDENT) {
      double share = z[1] / CovarianceSearchSpace.DECAY_RANGE;
      return new Covariance(
          theta,
          Double.POSITIVE_INFINITY,
          lasting * Math.sqrt(1 - share),
          0,
          lasting * Math.sqrt(share));
    }
    // The control intercept is written in terms of the treated one, and Λ is recovered from that.
    double l11 = Math.hypot(slope, spread(z[1]));
    double cosine = l11 == 0 ? 1 : slope / l11;
    return new Covariance(
        theta,
        Double.POSITIVE_INFINITY,
        l11,
        lasting * cosine - l11,
        lasting * Math.sqrt(1 - cosine * cosine));
  }

  private double spread(double coordinate) {
    return Math.sqrt(Math.expm1(coordinate) / space.perCluster());
  }
}
