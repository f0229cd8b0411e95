package org.ctwedge.internal.glm;

import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.optimise.GlobalDevianceSearch;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.structure.ParameterBounds;
import org.jspecify.annotations.Nullable;

/** The search of a refit, which starts at the optimum of nearly the same rows. */
public final class WarmStart {
  /** In the coordinate of θ: a process that adds a fifth to the variance of a cell's mean. */
  private static final double CLEAR = 0.2;

  private WarmStart() {}

  /** The minimum next to the start, or null if only a global search can be trusted. */
  public static @Nullable Point from(
      double @Nullable [] start, DevianceFunction objective, ParameterBounds box) {
    if (start == null || start.length != box.dimension() || faint(box, start)) {
      return null;
    }
    Point best = GlobalDevianceSearch.polish(objective, box, start);
    return best.converged() && !faint(box, best.x()) ? best : null;
  }

  /** Whether the process is so weak that it may fit better at quite another decay. */
  static boolean faint(ParameterBounds box, double[] x) {
    return box instanceof CovarianceSearchSpace space
        && space.decay() >= 0
        && x[space.process()] < CLEAR;
  }
}
