package org.ctwedge.internal.optimise;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser.Point;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.structure.ParameterBounds;

/**
 * The search of a box that is small because most correlations are given: from the lowest points of
 * a coarse grid.
 */
final class GridSearch {
  private static final double[] RUNGS = {0.2, 1.2, 2.5, 4};
  private static final int STARTS = 3;

  private GridSearch() {}

  static Point minimise(DevianceFunction objective, ParameterBounds box) {
    ToDoubleFunction<double[]> deviance = x -> objective.deviance(box.covariance(x));
    double[] upper = box.upper();
    List<Point> points = new ArrayList<>();
    for (int code = 0; code < Math.pow(RUNGS.length, upper.length); code++) {
      double[] x = new double[upper.length];
      int digits = code;
      for (int i = 0; i < x.length; i++, digits /= RUNGS.length) {
        x[i] = Math.min(upper[i], RUNGS[digits % RUNGS.length]);
      }
      points.add(new Point(x, deviance.applyAsDouble(x), true));
    }
    if (upper.length == 0) {
      return points.get(0);
    }
    BoundedNewtonOptimiser newton = new BoundedNewtonOptimiser(deviance, box.lower(), upper);
    Comparator<Point> lowest = Comparator.comparingDouble(Point::value);
    return points.stream()
        .sorted(lowest)
        .limit(STARTS)
        .map(start -> newton.minimise(start.x()))
        .min(lowest)
        .orElseThrow();
  }
}
