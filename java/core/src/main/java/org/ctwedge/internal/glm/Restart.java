package org.ctwedge.internal.glm;

import org.ctwedge.internal.optimise.BoxNewton.Point;
import org.ctwedge.internal.optimise.Search;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Objective;
import org.ctwedge.internal.structure.Space;
import org.jspecify.annotations.Nullable;

/** The search of a refit, which starts at the optimum of nearly the same rows. */
public final class Restart {
  /** In the coordinate of θ: a process that adds a fifth to the variance of a cell's mean. */
  private static final double CLEAR = 0.2;

  private Restart() {}

  /** The minimum next to the start, or null if only a global search can be trusted. */
  public static @Nullable Point from(double @Nullable [] start, Objective objective, Box box) {
    if (start == null || start.length != box.dimension() || faint(box, start)) {
      return null;
    }
    Point best = Search.polish(objective, box, start);
    return best.converged() && !faint(box, best.x()) ? best : null;
  }

  /** Whether the process is so weak that it may fit better at quite another decay. */
  static boolean faint(Box box, double[] x) {
    return box instanceof Space space && space.decay() >= 0 && x[space.process()] < CLEAR;
  }
}
