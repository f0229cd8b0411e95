package org.ctwedge.internal.sampling;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What one replicate drew, kept for other scenarios that would draw the same. For one thread. */
public final class SharedDraws {
  private final List<double[]> normals = new ArrayList<>();
  private double @Nullable [] time;
  private double @Nullable [] trend;

  public double[] times(Supplier<double[]> draw) {
    time = time == null ? draw.get() : time;
    return time;
  }

  /** Clusters must be asked for in order. */
  double[] normals(int cluster, Supplier<double[]> draw) {
    if (cluster == normals.size()) {
      normals.add(draw.get());
    }
    return normals.get(cluster);
  }

  double[] trend(Supplier<double[]> compute) {
    trend = trend == null ? compute.get() : trend;
    return trend;
  }
}
