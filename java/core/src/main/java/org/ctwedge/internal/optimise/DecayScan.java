package org.ctwedge.internal.optimise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.structure.CovarianceSearchSpace;

/**
 * Traces the profile of the deviance from the fastest decay to none. A <em>slice</em> is roughly
 * the best variances at one decay.
 */
final class DecayScan {
  private static final int DISCRETE_STEPS = 6;
  private static final int CONTINUOUS_STEPS = 12;
  private static final double ROUGHLY = 0.1;

  /** At θ = 0 every decay fits alike, so the scan stays just off it and sees the slope there. */
  private static final double OFF_ZERO = 1e-4;

  private static final double STRONG = 0.2;

  /**
   * How far, in deviance, a slice at the coarse model's θ may lie above its true minimum. The
   * coarse model loses most at the fastest decay, where only neighbouring cells are correlated.
   */
  private static final double DOUBT_WHEN_SLOW = 4;

  private static final double DOUBT_WHEN_FAST = 15;

  private final CovarianceSearchSpace space;
  private final ToDoubleFunction<double[]> deviance;
  private final Predicate<Point> escapes;
  private final double hopeless;
  private final boolean few;
  private double[] curvature = new double[0];
  private double lowest = Double.POSITIVE_INFINITY;
  private boolean clear;

  /**
   * A scan that has not begun.
   *
   * @param escapes whether a slice has left the variances that count
   * @param hopeless how far above the lowest a slice needs no care
   */
  DecayScan(
      CovarianceSearchSpace space,
      ToDoubleFunction<double[]> deviance,
      Predicate<Point> escapes,
      double hopeless) {
    this.space = space;
    this.deviance = deviance;
    this.escapes = escapes;
    this.hopeless = hopeless;
    few = GlobalDevianceSearch.few(space.extent().clusters());
  }

  double lowest() {
    return lowest;
  }

  /** Whether a guided scan found a strong process. */
  boolean clear() {
    return clear;
  }

  /** Each slice starts from its neighbours. */
  List<Point> trace() {
    int steps =
        (space.correlation().continuous() ? CONTINUOUS_STEPS : DISCRETE_STEPS) * (few ? 2 : 1);
    // With many clusters, every other step is taken only where the deviance is near its lowest.
    int stride = few ? 1 : 2;
    List<Point> profile = new ArrayList<>();
    // Working outward from the middle finds a low value early, and far above it rough work will do.
    int middle = steps / (2 * stride) * stride;
    for (int step = middle; step <= steps; step += stride) {
      profile.add(slice(onward(profile), CovarianceSearchSpace.DECAY_RANGE * step / steps));
    }
    Collections.reverse(profile);
    for (int step = middle - stride; step >= 0; step -= stride) {
      // Towards r = 1 a large θ can make up for slow decay, but at r = 1 it cannot.
      double[] guess = onward(profile);
      if (step == 0) {
        guess[space.process()] = Math.min(guess[space.process()], space.start()[space.process()]);
      }
      profile.add(slice(guess, CovarianceSearchSpace.DECAY_RANGE * step / steps));
    }
    for (int k = profile.size() - 1; stride > 1 && k > 0; k--) {
      if (Math.min(profile.get(k - 1).value(), profile.get(k).value())
          < lowest + GlobalDevianceSearch.NEAR) {
        double[] guess = between(profile.get(k - 1), profile.get(k), 0.5);
        profile.add(k, slice(guess, guess[space.decay()]));
      }
    }
    return profile;
  }

  /**
   * Each slice starts from a coarse model's θ, and the deviance there is exact. One evaluation then
   * shows most slices to be out of the question. The rest are refined if the profile is flat.
   */
  List<Point> trace(DoubleUnaryOperator guide) {
    List<Point> profile = new ArrayList<>();
    int steps = CONTINUOUS_STEPS / 2;
    for (int step = steps; step >= 0; step--) {
      profile.add(guess(guide, CovarianceSearchSpace.DECAY_RANGE * step / steps));
    }
    halveSteps(profile, guide);
    clear = profile.get(0).value() > lowest + DOUBT_WHEN_FAST;
    if (clear && profile.stream().filter(this::doubtful).count() <= 4) {
      return profile;
    }
    halveSteps(profile, guide);
    profile.replaceAll(point -> doubtful(point) ? refine(point) : point);
    return profile;
  }

  private boolean doubtful(Point point) {
    double speed = point.x()[space.decay()] / CovarianceSearchSpace.DECAY_RANGE;
    double doubt = DOUBT_WHEN_SLOW + (DOUBT_WHEN_FAST - DOUBT_WHEN_SLOW) * speed * speed * speed;
    return !(point.value() > lowest + doubt);
  }

  private void halveSteps(List<Point> profile, DoubleUnaryOperator guide) {
    for (int k = profile.size() - 1; k > 0; k--) {
      if (doubtful(profile.get(k - 1)) || doubtful(profile.get(k))) {
        double[] middle = between(profile.get(k - 1), profile.get(k), 0.5);
        profile.add(k, guess(guide, middle[space.decay()]));
      }
    }
  }

  private Point guess(DoubleUnaryOperator guide, double decay) {
    double[] x = space.start();
    x[space.decay()] = decay;
    // The rate that a coordinate stands for depends a little on θ.
    for (int round = 0; round < 2; round++) {
      double theta = guide.applyAsDouble(space.covariance(x).lambda());
      if (!(theta < space.extent().largest() / 2)) {
        return slice(space.start(), decay);
      }
      x[space.process()] = Math.max(OFF_ZERO, Math.log1p(theta * space.perCell()));
    }
    Point point = new Point(x, deviance.applyAsDouble(x), true);
    lowest = Math.min(lowest, point.value());
    return point;
  }

  double[] offZero() {
    double[] lower = space.lower();
    lower[space.process()] = OFF_ZERO;
    return lower;
  }

  private Point refine(Point guess) {
    return slice(
        x -> Arrays.equals(x, guess.x()) ? guess.value() : deviance.applyAsDouble(x),
        guess.x(),
        guess.x()[space.decay()],
        guess.value() > lowest + GlobalDevianceSearch.NEAR / 2);
  }

  private Point slice(double[] guess, double decay) {
    return slice(deviance, guess, decay, !few);
  }

  /** With many clusters the deviance is nearly quadratic, and away from its lowest that will do. */
  private Point slice(
      ToDoubleFunction<double[]> function, double[] guess, double decay, boolean quadratic) {
    double[] from = offZero();
    double[] to = space.upper();
    from[space.decay()] = decay;
    to[space.decay()] = decay;
    // A weak process gives a flat profile, whose dips show only if it is traced finely.
    double scale = Math.max(0.1, Math.min(1, guess[space.process()]));
    BoundedNewtonOptimiser slice = new BoundedNewtonOptimiser(function, from, to);
    double enough = scale * (quadratic ? 2 * ROUGHLY : ROUGHLY);
    // A quadratic slice bends much like the last.
    Point found =
        !quadratic || guess[space.process()] < STRONG
            ? slice.approach(guess, enough, lowest + hopeless)
            : slice.estimate(guess, curvature, enough, lowest + hopeless);
    curvature = slice.curvature();
    if (escapes.test(found)) {
      double[] x = space.start();
      x[space.decay()] = decay;
      return new Point(x, Double.POSITIVE_INFINITY, false);
    }
    lowest = Math.min(lowest, found.value());
    return found;
  }

  /** The next point along a profile, if it keeps its course. */
  private double[] onward(List<Point> profile) {
    int done = profile.size();
    return done == 0
        ? space.start()
        : between(profile.get(Math.max(0, done - 2)), profile.get(done - 1), 2);
  }

  static double[] between(Point from, Point to, double share) {
    double[] x = from.x().clone();
    for (int i = 0; i < x.length; i++) {
      x[i] += share * (to.x()[i] - x[i]);
    }
    return x;
  }
}
