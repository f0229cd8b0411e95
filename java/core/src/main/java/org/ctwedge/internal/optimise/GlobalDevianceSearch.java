package org.ctwedge.internal.optimise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.internal.structure.ParameterBounds;
import org.jspecify.annotations.Nullable;

/**
 * The global search. Deviances can have several minima, along the decay above all, so the decay is
 * scanned from end to end and every dip is followed down. Trials with few clusters can also have a
 * second minimum along a variance, so those are scanned too.
 */
public final class GlobalDevianceSearch {
  private static final double FAINT = 0.04;

  /** This near the top of its range, θ leaves next to no residual variance. */
  private static final double OVERWHELMING = 7;

  /** Differences of deviance: near the lowest, and too far above it to be worth following. */
  static final double NEAR = 2;

  private static final double HOPELESS = 10;

  private static final int FEW_CLUSTERS = 24;
  private static final double[] LADDER = {0, 0.5, 1.1, 1.8, 2.7, 4, 6, 9};
  private static final double SAME = 1e-7;

  private final DevianceFunction objective;
  private final CovarianceSearchSpace space;
  private final ToDoubleFunction<double[]> deviance;
  private final BoundedNewtonOptimiser newton;
  private final boolean few;
  private final List<Point> minima = new ArrayList<>();
  private double hopeless = HOPELESS;
  private boolean fenced;
  private double rival;
  private Point best;
  private double lowest = Double.POSITIVE_INFINITY;

  private GlobalDevianceSearch(DevianceFunction objective, CovarianceSearchSpace space) {
    this.objective = objective;
    this.space = space;
    deviance = x -> objective.deviance(space.covariance(x));
    newton = new BoundedNewtonOptimiser(deviance, space.lower(), space.upper());
    few = few(space.extent().clusters());
    best = new Point(space.lower(), Double.POSITIVE_INFINITY, false);
  }

  /** Whether a second minimum is likely. */
  public static boolean few(int clusters) {
    return clusters < FEW_CLUSTERS;
  }

  public static Point minimise(DevianceFunction objective, ParameterBounds box) {
    return box instanceof CovarianceSearchSpace space && space.dimension() > 0
        ? new GlobalDevianceSearch(objective, space).run()
        : GridSearch.minimise(objective, box);
  }

  /**
   * The lowest minimum that is clear of the largest variance, beyond which the deviance may go on
   * falling. Null if all ways down lead there.
   */
  public static @Nullable Point within(DevianceFunction objective, CovarianceSearchSpace space) {
    GlobalDevianceSearch search = new GlobalDevianceSearch(objective, space);
    search.fenced = true;
    Point best = search.run();
    return best.converged() && best.value() < search.lowest + NEAR / 10 ? best : null;
  }

  /**
   * The minimum, if the fastest decay and every other dip of the scan are a margin above it.
   * Otherwise null.
   */
  public static @Nullable Point sole(
      DevianceFunction objective, CovarianceSearchSpace space, double margin) {
    GlobalDevianceSearch search = new GlobalDevianceSearch(objective, space);
    Point best = search.run();
    return search.rival > best.value() + margin ? best : null;
  }

  /** The distinct local minima that lie within a margin of the lowest, the lowest first. */
  public static List<Point> minima(
      DevianceFunction objective, CovarianceSearchSpace space, double margin) {
    if (space.dimension() == 0) {
      return List.of(minimise(objective, space));
    }
    GlobalDevianceSearch search = new GlobalDevianceSearch(objective, space);
    search.hopeless = Math.max(HOPELESS, margin);
    List<Point> distinct = new ArrayList<>(List.of(search.run()));
    search.minima.sort(Comparator.comparingDouble(Point::value));
    for (Point found : search.minima) {
      // Two descents that end in one minimum, or on one flat ridge, end at the same value.
      if (found.value() <= search.best.value() + margin
          && distinct.stream()
              .allMatch(known -> Math.abs(known.value() - found.value()) > 10 * SAME)) {
        distinct.add(found);
      }
    }
    return distinct;
  }

  private boolean escapes(Point point) {
    return fenced && space.covariance(point.x()).widest() > 0.99 * space.extent().largest();
  }

  /** The minimum next to a point. */
  public static Point polish(DevianceFunction objective, ParameterBounds box, double[] start) {
    if (!(box instanceof CovarianceSearchSpace space)) {
      return new BoundedNewtonOptimiser(
              x -> objective.deviance(box.covariance(x)), box.lower(), box.upper())
          .minimise(start);
    }
    GlobalDevianceSearch search = new GlobalDevianceSearch(objective, space);
    search.descend(start);
    search.settle();
    return search.best;
  }

  private Point run() {
    boolean clear = false;
    if (space.decay() < 0) {
      descend(space.start());
    } else {
      clear = scanDecay();
    }
    if (few && !clear) {
      scanVariances();
    }
    settle();
    return best;
  }

  private void descend(double[] start) {
    Point found = newton.minimise(start);
    minima.add(found);
    if (!escapes(found) && found.value() < best.value() - (best.converged() ? SAME : -SAME)) {
      best = found;
    }
  }

  /** Returns whether the process is so clear that no variance can have a second minimum. */
  private boolean scanDecay() {
    DecayScan scan = new DecayScan(space, deviance, this::escapes, hopeless);
    DoubleUnaryOperator guide =
        space.dimension() == 2 ? objective.processVariances(space.covariance(space.start())) : null;
    List<Point> profile = guide == null ? scan.trace() : scan.trace(guide);
    lowest = scan.lowest();
    List<Integer> dips = dips(profile);
    rival =
        Math.min(
            profile.get(0).value(),
            dips.size() > 1 ? profile.get(dips.get(1)).value() : Double.POSITIVE_INFINITY);
    for (int k : dips) {
      if (promising(profile, k)) {
        boolean faint = profile.get(k).x()[space.process()] < FAINT;
        descend(
            faint
                ? new BoundedNewtonOptimiser(deviance, scan.offZero(), space.upper())
                    .minimise(profile.get(k).x())
                    .x()
                : vertex(profile, k));
      }
    }
    return scan.clear();
  }

  /** The lowest point of the parabola through a dip and its neighbours. */
  private double[] vertex(List<Point> profile, int k) {
    Point dip = profile.get(k);
    if (k == 0 || k == profile.size() - 1) {
      return dip.x();
    }
    double back = Math.abs(dip.x()[space.decay()] - profile.get(k - 1).x()[space.decay()]);
    double ahead = Math.abs(profile.get(k + 1).x()[space.decay()] - dip.x()[space.decay()]);
    double fall = (profile.get(k - 1).value() - dip.value()) / back;
    double rise = (profile.get(k + 1).value() - dip.value()) / ahead;
    double move = (fall * ahead - rise * back) / (2 * (fall + rise));
    return !Double.isFinite(move)
        ? dip.x()
        : DecayScan.between(
            dip, profile.get(move < 0 ? k - 1 : k + 1), move < 0 ? -move / back : move / ahead);
  }

  /** Between steps a dip can fall further, but hardly by more than its neighbours rise. */
  private boolean promising(List<Point> profile, int k) {
    double rim =
        Math.max(
            profile.get(Math.max(0, k - 1)).value(),
            profile.get(Math.min(profile.size() - 1, k + 1)).value());
    return 2 * profile.get(k).value() - rim < best.value() + hopeless;
  }

  /** Holds each variance in turn at the rungs of a ladder, with the others at their best. */
  private void scanVariances() {
    for (int i = 0; i < space.dimension(); i++) {
      if (i != space.decay()) {
        scanVariance(i, best.x());
      }
    }
    if (space.decay() >= 0) {
      double[] fastest = best.x().clone();
      fastest[space.decay()] = CovarianceSearchSpace.DECAY_RANGE;
      scanVariance(space.process(), fastest);
    }
  }

  private void scanVariance(int coordinate, double[] through) {
    List<Point> profile = new ArrayList<>();
    int rungs = LADDER.length;
    for (int rung = space.signed(coordinate) ? 1 - rungs : 0; rung < rungs; rung++) {
      double[] x = through.clone();
      x[coordinate] =
          space.signed(coordinate) ? Math.signum(rung) * LADDER[Math.abs(rung)] / 2 : LADDER[rung];
      if (Math.abs(x[coordinate]) <= space.upper()[coordinate]) {
        profile.add(new Point(x, deviance.applyAsDouble(x), true));
      }
    }
    for (int k : dips(profile)) {
      Point dip = profile.get(k);
      boolean known = true;
      for (int i = 0; i < through.length; i++) {
        known &= Math.abs(dip.x()[i] - best.x()[i]) <= 0.25 + 0.2 * Math.abs(best.x()[i]);
      }
      if (!known && promising(profile, k)) {
        descend(dip.x());
      }
    }
  }

  /** The places that are lower than their neighbours, the lowest first. */
  private static List<Integer> dips(List<Point> profile) {
    List<Integer> dips = new ArrayList<>();
    for (int k = 0; k < profile.size(); k++) {
      double value = profile.get(k).value();
      if ((k == 0 || value < profile.get(k - 1).value())
          && (k == profile.size() - 1 || value <= profile.get(k + 1).value())) {
        int place = 0;
        while (place < dips.size() && profile.get(dips.get(place)).value() <= value) {
          place++;
        }
        dips.add(place, k);
      }
    }
    return dips;
  }

  /**
   * A coordinate that ends near zero is tried at exactly zero, and an overwhelming θ at its bound.
   */
  private void settle() {
    int process = space.process();
    if (process >= 0
        && space.extent().largest() == InformationScale.LARGEST_RATIO
        && best.x()[process] > space.upper()[process] - OVERWHELMING) {
      double[] lower = space.lower();
      lower[process] = space.upper()[process];
      Point top = new BoundedNewtonOptimiser(deviance, lower, space.upper()).minimise(best.x());
      best = top.value() <= best.value() + SAME ? top : best;
    }
    for (int i = 0; i < space.dimension(); i++) {
      if (best.x()[i] != 0 && Math.abs(best.x()[i]) < FAINT) {
        double[] x = best.x().clone();
        x[i] = 0;
        double value = deviance.applyAsDouble(x);
        if (value <= best.value() + SAME / 10) {
          best = new Point(x, value, best.converged());
        }
      }
    }
  }
}
