package org.ctwedge.internal.glm;

import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.structure.CorrelationScale;
import org.ctwedge.internal.structure.CorrelationStructure;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.model.Fixed;
import org.ctwedge.model.RandomIntervention;
import org.jspecify.annotations.Nullable;

/**
 * The search for the covariance that minimises Laplace's deviance.
 *
 * <p>Where cluster-periods hold enough information, their likelihoods are nearly quadratic. The
 * global search then runs on the linearised deviance, and each minimum that it finds is followed
 * down the exact one.
 *
 * <p>Under CTD and in a cohort, a random effect can rest on one or two outcomes. If events are
 * rare, Laplace's approximation then has a false minimum at enormous variances, which the true
 * likelihood lacks. So there the lowest minimum at ordinary variances is taken, if there is one.
 */
final class LaplaceSearch {
  /** Variances on the link scale. */
  static final double ORDINARY = 16;

  private static final double FARTHEST = 1000;

  /**
   * Even if each participant has their own, effects of this variance hardly move a hazard ratio.
   */
  private static final double HARMLESS = 0.3;

  /** In deviance: more than the linearised deviance is likely to misjudge a second minimum by. */
  private static final double MARGIN = 4;

  /**
   * The mean weight of a cluster-period from which the linearised deviance is trusted, and that
   * with a random intervention effect. Below them it missed a second minimum in simulated small
   * trials.
   */
  private static final double INFORMATIVE = 2;

  private static final double INFORMATIVE_OF_EFFECTS = 10;

  /**
   * The variances tried at the fastest decay, and how far above the best a try is followed down.
   */
  private static final double[] FAST_VARIANCES = {0.5, 2, 6};

  private static final double FAST_MARGIN = 25;

  /** Differences of deviance: nothing left to gain, and no more than noise. */
  private static final double SETTLED = 1e-9;

  private static final double NOISE = 1e-6;
  private static final int MOST_ROUNDS = 12;

  private final LaplaceDeviance laplace;
  private final CorrelationStructure structure;
  private final InformationScale extent;
  private ParameterBounds box;

  /** The last approximation, which was made next to the last minimum found. */
  private DevianceFunction local;

  /** A minimum, and the box whose coordinates it has. */
  record Found(ParameterBounds box, Point point) {}

  private LaplaceSearch(
      LaplaceDeviance laplace,
      CorrelationStructure structure,
      Fixed fixed,
      CorrelationScale scale,
      double fastest) {
    this.laplace = laplace;
    this.structure = structure;
    extent = laplace.extent().decayingUpTo(fastest);
    box = structure.box(sparse() ? extent.upTo(ORDINARY) : extent, fixed, scale);
    local = laplace;
  }

  /**
   * Correlations that are held are on the scale given. A refit has a start.
   *
   * @param fastest the decay beyond which a large process is a false minimum
   */
  static Found run(
      LaplaceDeviance laplace,
      CorrelationStructure structure,
      Fixed fixed,
      CorrelationScale scale,
      double fastest,
      double @Nullable [] start) {
    Found found =
        new LaplaceSearch(laplace, structure, fixed, scale, CovarianceSearchSpace.FASTEST_DECAY)
            .from(start);
    Covariance at = found.box.covariance(found.point.x());
    return structure.continuous() && at.lambda() > fastest && at.theta() > HARMLESS
        ? new LaplaceSearch(laplace, structure, fixed, scale, fastest).from(null)
        : found;
  }

  private Found from(double @Nullable [] start) {
    Point best = minimise(start != null && start.length == box.dimension() ? start : null);
    return new Found(box, best);
  }

  private boolean sparse() {
    return structure.continuous() || structure.cohort();
  }

  private Point minimise(double @Nullable [] start) {
    Point best = box.dimension() == 0 ? null : shortcut(start);
    if (best == null && sparse() && box instanceof CovarianceSearchSpace space) {
      best = GlobalDevianceSearch.within(laplace, space);
    }
    if (best == null) {
      box = box instanceof CovarianceSearchSpace ? structure.space(extent) : box;
      best = GlobalDevianceSearch.minimise(laplace, box);
    }
    if (box instanceof CovarianceSearchSpace && box.covariance(best.x()).widest() > ORDINARY) {
      // The coordinates stay the same as the box grows.
      box = structure.space(extent.upTo(FARTHEST));
      best = GlobalDevianceSearch.polish(laplace, box, best.x());
    }
    return best;
  }

  /** The minimum without a global search of the exact deviance, or null if that is needed. */
  private @Nullable Point shortcut(double @Nullable [] start) {
    double needed =
        structure.random() == RandomIntervention.NONE ? INFORMATIVE : INFORMATIVE_OF_EFFECTS;
    boolean quadratic = laplace.linearisable() && extent.perCell() >= needed;
    Point best = null;
    if (start != null && !WarmStart.faint(box, start) && (sparse() || !quadratic)) {
      best = descend(start);
      best = WarmStart.faint(box, best.x()) ? null : best;
    }
    if (best == null && box instanceof CovarianceSearchSpace space) {
      if (quadratic && !sparse()) {
        best = fromMinima(space, start == null ? space.start() : start);
      } else if (space.decay() >= 0
          && (quadratic || !GlobalDevianceSearch.few(extent.clusters()))) {
        best = fromSoleMinimum(space);
      }
    }
    return best != null && best.converged() && box.covariance(best.x()).widest() < ORDINARY / 2
        ? best
        : null;
  }

  /** Scans the deviance as linearised at a minimum, and again at any lower one that this shows. */
  private @Nullable Point fromMinima(CovarianceSearchSpace space, double[] start) {
    Point best = descend(start);
    for (int scan = 0; scan < MOST_ROUNDS && best.converged(); scan++) {
      Point known = best;
      List<Point> minima = GlobalDevianceSearch.minima(local, space, MARGIN);
      for (Point other : minima) {
        if (Math.abs(other.value() - known.value()) > NOISE) {
          Point found = descend(other.x());
          best = found.value() < best.value() - NOISE / 10 ? found : best;
        }
      }
      if (best.value() == known.value()) {
        return best;
      }
      local = laplace.approximation(space.covariance(best.x()));
    }
    return null;
  }

  /**
   * Where a random effect may rest on few outcomes, the working linear model is trusted only if the
   * process is clear, and its decay is neither the fastest nor in doubt.
   */
  private @Nullable Point fromSoleMinimum(CovarianceSearchSpace space) {
    if (laplace.linearisable()) {
      // The weights of the working model are then those next to the minimum.
      laplace.deviance(
          space.covariance(
              GlobalDevianceSearch.polish(laplace.linearModel(), space, space.start()).x()));
    }
    Point guess = GlobalDevianceSearch.sole(laplace.linearModel(), space, MARGIN);
    if (guess == null || WarmStart.faint(space, guess.x())) {
      return null;
    }
    if (!laplace.linearisable() && Double.isFinite(laplace.deviance(space.covariance(guess.x())))) {
      guess = GlobalDevianceSearch.polish(laplace.linearModel(), space, guess.x());
    }
    Point best = descend(guess.x());
    boolean doubtful =
        WarmStart.faint(space, best.x())
            || (GlobalDevianceSearch.few(extent.clusters()) && lowerAtFastestDecay(space, best));
    return doubtful ? null : best;
  }

  /** With rare events the exact deviance can have a minimum there, which the linear model lacks. */
  private boolean lowerAtFastestDecay(CovarianceSearchSpace space, Point best) {
    Point lowest = null;
    for (double variance : FAST_VARIANCES) {
      double[] x = best.x().clone();
      x[space.decay()] = CovarianceSearchSpace.DECAY_RANGE;
      x[space.process()] = Math.log1p(variance * space.perCell());
      double value = laplace.deviance(space.covariance(x));
      lowest = lowest == null || value < lowest.value() ? new Point(x, value, false) : lowest;
    }
    return lowest != null
        && lowest.value() < best.value() + FAST_MARGIN
        && descend(lowest.x()).value() < best.value() - NOISE;
  }

  private Point descend(double[] start) {
    Descent descent = descend(laplace, box, start);
    local = descent.local;
    return descent.end;
  }

  /** The minimum next to a point. */
  static Point near(LaplaceDeviance laplace, ParameterBounds box, double[] start) {
    return descend(laplace, box, start).end;
  }

  /** Where a descent ended, and the last approximation that it made. */
  private record Descent(Point end, DevianceFunction local) {}

  /** The minimum next to a point, by minimising the approximation there until nothing is gained. */
  private static Descent descend(LaplaceDeviance laplace, ParameterBounds box, double[] start) {
    double[] lower = box.lower();
    double[] upper = box.upper();
    double[] x =
        IntStream.range(0, start.length)
            .mapToDouble(k -> Math.max(lower[k], Math.min(upper[k], start[k])))
            .toArray();
    Point last = new Point(x, Double.POSITIVE_INFINITY, false);
    for (int round = 0; laplace.linearisable() && round < MOST_ROUNDS; round++) {
      DevianceFunction local = laplace.approximation(box.covariance(x));
      double value = local.deviance(box.covariance(x));
      if (!(value < last.value() + NOISE)) {
        break;
      }
      last = new Point(x, value, false);
      Point next = GlobalDevianceSearch.polish(local, box, x);
      if (next.converged() && value - next.value() < SETTLED) {
        return new Descent(next, local);
      }
      x = next.x();
    }
    Point best = GlobalDevianceSearch.polish(laplace, box, last.x());
    return new Descent(best, laplace.approximation(box.covariance(best.x())));
  }
}
