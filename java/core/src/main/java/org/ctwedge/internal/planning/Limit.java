package org.ctwedge.internal.planning;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.optimise.BoxNewton;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.variance.Matrices;
import org.ctwedge.model.Model;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * Where an analysis's variance components tend: the least of its expected deviance. With H the
 * curvature there, they vary about it with the covariance 2H⁻¹.
 */
public final class Limit {
  private static final double STEP = 1e-2;
  private static final double FLAT = 1e-3;

  /**
   * What the estimation of the variance components does to one contrast.
   *
   * @param relative the variance of the log of its model-based variance
   * @param drift the variance that they add to its estimate, if the mean does not fit
   * @param together the covariance of those two
   */
  public record Wobble(double relative, double drift, double together) {}

  private final List<ExpectedDeviance> layouts;
  private final Model model;
  private final Box space;
  private final double[] x;
  private @Nullable SimpleMatrix spread;

  /**
   * Finds it.
   *
   * @param samplings one for each layout to average over
   * @param endless whether to take the limit of many clusters, and of a mean that fits
   * @param near an earlier limit to start from
   */
  public Limit(
      List<Sampling> samplings, Model model, Box space, boolean endless, @Nullable Limit near) {
    this.model = model;
    this.space = space;
    layouts = samplings.stream().map(one -> new ExpectedDeviance(one, model, endless)).toList();
    x =
        new BoxNewton(this::deviance, space.lower(), space.upper())
            .minimise(near == null ? start() : near.x)
            .x();
  }

  /** The best point of a coarse grid, since a misfit can give the deviance two minima. */
  private double[] start() {
    double[] best = new double[space.dimension()];
    Arrays.fill(best, 1);
    double least = deviance(best);
    for (int i = 0; i < best.length; i++) {
      for (double value : new double[] {0.3, 2, 3.5}) {
        double[] probe = best.clone();
        probe[i] = value;
        double found = deviance(probe);
        if (found < least) {
          least = found;
          best = probe;
        }
      }
    }
    return best;
  }

  private double deviance(double[] at) {
    Parallel.stopIfInterrupted();
    return average(at, ExpectedDeviance.Value::deviance);
  }

  private double average(double[] at, ToDoubleFunction<ExpectedDeviance.Value> part) {
    Covariance covariance = space.covariance(at);
    double sum = 0;
    for (ExpectedDeviance layout : layouts) {
      sum += part.applyAsDouble(layout.at(covariance));
    }
    return sum / layouts.size();
  }

  public Covariance covariance() {
    return space.covariance(x);
  }

  /** Where σ² tends. */
  public double scale() {
    return average(x, ExpectedDeviance.Value::scale);
  }

  /** A component on its boundary counts as known. */
  private int[] free() {
    double[] lower = space.lower();
    double[] upper = space.upper();
    return IntStream.range(0, x.length)
        .filter(i -> x[i] > lower[i] + STEP && x[i] < upper[i] - STEP)
        .toArray();
  }

  private double[] moved(int first, double by, int second, double andBy) {
    double[] probe = x.clone();
    probe[first] += by;
    probe[second] += andBy;
    return probe;
  }

  private SimpleMatrix spread(int[] free) {
    if (spread == null) {
      SimpleMatrix hessian = new SimpleMatrix(free.length, free.length);
      for (int a = 0; a < free.length; a++) {
        for (int b = 0; b <= a; b++) {
          double sum = 0;
          for (int corner = 0; corner < 4; corner++) {
            int first = corner / 2 * 2 - 1;
            int second = corner % 2 * 2 - 1;
            sum +=
                first
                    * second
                    * deviance(moved(free[a], first * STEP / 2, free[b], second * STEP / 2));
          }
          hessian.set(a, b, sum / (STEP * STEP));
          hessian.set(b, a, sum / (STEP * STEP));
        }
      }
      spread = Matrices.power(hessian, -1, FLAT).scale(2);
    }
    return spread;
  }

  /** For a contrast of the first layout's columns. */
  public Wobble wobble(double[] contrast) {
    ExpectedDeviance layout = layouts.get(0);
    double scale = model.conditional() ? 0 : 2 / layout.divisor();
    int[] free = free();
    if (free.length == 0) {
      return new Wobble(scale, 0, 0);
    }
    SimpleMatrix variance = new SimpleMatrix(free.length, 1);
    SimpleMatrix mean = new SimpleMatrix(free.length, 1);
    for (int a = 0; a < free.length; a++) {
      for (int sign = -1; sign <= 1; sign += 2) {
        ExpectedDeviance.Value at =
            layout.at(space.covariance(moved(free[a], sign * STEP, free[a], 0)));
        double log =
            Math.log(at.scale() * Vectors.dot(contrast, Flat.solve(at.factor(), contrast)));
        variance.set(a, variance.get(a) + sign * log / (2 * STEP));
        mean.set(a, mean.get(a) + sign * Vectors.dot(contrast, at.shift()) / (2 * STEP));
      }
    }
    SimpleMatrix covariance = spread(free);
    return new Wobble(
        scale + variance.dot(covariance.mult(variance)),
        mean.dot(covariance.mult(mean)),
        mean.dot(covariance.mult(variance)));
  }
}
