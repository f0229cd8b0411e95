package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import org.ctwedge.InputException;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser;
import org.ctwedge.internal.planning.ExpectedDeviance.ExpectedFit;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.ParameterBounds;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.variance.SymmetricMatrices;
import org.ctwedge.model.Model;
import org.ejml.simple.SimpleMatrix;

/**
 * Where an analysis's variance components tend: the least of its expected deviance. With H the
 * curvature there, their estimates vary about it with the covariance 2H⁻¹, within their bounds.
 */
public final class LimitingVarianceComponents {
  /** Of the differences that give H, in the box's coordinates, which run over a few units. */
  private static final double STEP = 1e-2;

  /** A small, a large and a very large value of a coordinate, tried beside 1. */
  private static final double[] STARTS = {0.3, 2, 3.5};

  /** Added to variances before their logs are compared, so that a variance may be 0. */
  private static final double VARIANCE_FLOOR = 1e-3;

  /** Puts a distance on the scale of a deviance, for which the optimiser's tolerances are set. */
  private static final double AS_DEVIANCE = 100;

  /** Keeps a component that the data hardly inform within about the width of its box. */
  private static final double RIDGE = 0.25;

  /**
   * What the estimation of the variance components does to one contrast.
   *
   * @param relative the variance of the log of its model-based variance
   * @param drift the variance that they add to its estimate by way of a misfit of the mean
   * @param together the covariance of those two
   * @param loss the variance that they add by way of the noise (Kackar and Harville, 1984). The
   *     residuals shrink to match, so an estimated variance loses as much.
   */
  public record EstimationNoise(double relative, double drift, double together, double loss) {
    public static final EstimationNoise NONE = new EstimationNoise(0, 0, 0, 0);
  }

  private final List<ExpectedDeviance> layouts;
  private final Model model;
  private final ParameterBounds box;
  private double[] x;

  /** The first layout at the limit, and then at points that stand for the estimates' spread. */
  private final List<ExpectedFit> points = new ArrayList<>();

  /**
   * Sets up the deviance. Its least is yet to be found.
   *
   * @param samplings one for each layout to average over
   * @param endless whether to take the limit of many clusters, and of a mean that fits
   */
  public LimitingVarianceComponents(
      List<SamplingDistribution> samplings, Model model, ParameterBounds box, boolean endless) {
    this.model = model;
    this.box = box;
    layouts = samplings.stream().map(one -> new ExpectedDeviance(one, model, endless)).toList();
    x = new double[box.dimension()];
  }

  /** Finds it from the best point of a coarse grid, since a misfit can make two minima. */
  public LimitingVarianceComponents search() {
    Arrays.fill(x, 1);
    double least = deviance(x);
    for (int i = 0; i < x.length; i++) {
      for (double value : STARTS) {
        double[] probe = x.clone();
        probe[i] = value;
        double found = deviance(probe);
        if (found < least) {
          least = found;
          x = probe;
        }
      }
    }
    return searchFrom(this);
  }

  /** Finds it near an earlier one. */
  public LimitingVarianceComponents searchFrom(LimitingVarianceComponents near) {
    x = descend(this::deviance, near.x);
    return this;
  }

  /** Puts it at a covariance that is known to be the limit. */
  public LimitingVarianceComponents at(Covariance known) {
    double[] start = new double[x.length];
    Arrays.fill(start, 1);
    x = descend(probe -> distance(box.covariance(probe), known), start);
    return this;
  }

  private double[] descend(ToDoubleFunction<double[]> function, double[] start) {
    return start.length == 0
        ? start
        : new BoundedNewtonOptimiser(function, box.lower(), box.upper()).minimise(start).x();
  }

  private static double distance(Covariance a, Covariance b) {
    double sum = 0;
    double unit = VARIANCE_FLOOR + b.shared(true);
    for (ToDoubleFunction<Covariance> part :
        List.<ToDoubleFunction<Covariance>>of(
            c -> c.lagged(false),
            c -> c.shared(false) - c.lagged(false),
            Covariance::intervention,
            c -> c.cross() * c.cross(),
            Covariance::person)) {
      sum += Math.pow(Math.log((unit + part.applyAsDouble(a)) / (unit + part.applyAsDouble(b))), 2);
    }
    return AS_DEVIANCE * sum;
  }

  private double deviance(double[] at) {
    Parallel.stopIfInterrupted();
    return average(at, ExpectedFit::deviance);
  }

  private double average(double[] at, ToDoubleFunction<ExpectedFit> part) {
    Covariance covariance = box.covariance(at);
    double sum = 0;
    for (ExpectedDeviance layout : layouts) {
      sum += part.applyAsDouble(layout.at(covariance));
    }
    return sum / layouts.size();
  }

  public Covariance covariance() {
    return box.covariance(x);
  }

  /** Where σ² tends. */
  public double scale() {
    return average(x, ExpectedFit::scale);
  }

  private double[] within(double[] at, double margin) {
    double[] lower = box.lower();
    double[] upper = box.upper();
    double[] inside = new double[at.length];
    Arrays.setAll(inside, i -> Math.max(lower[i] + margin, Math.min(upper[i] - margin, at[i])));
    return inside;
  }

  /** Two points for each coordinate, which have the estimates' covariance but for the bounds. */
  private void spread() {
    int d = x.length;
    double[] centre = within(x, STEP);
    SimpleMatrix hessian = SimpleMatrix.identity(d).scale(RIDGE);
    SimpleMatrix slope = new SimpleMatrix(d, 1);
    double middle = deviance(centre);
    double[] ahead = new double[d];
    for (int a = 0; a < d; a++) {
      double[] probe = centre.clone();
      probe[a] -= STEP;
      double behind = deviance(probe);
      probe[a] += 2 * STEP;
      ahead[a] = deviance(probe);
      hessian.set(a, a, RIDGE + (ahead[a] - 2 * middle + behind) / (STEP * STEP));
      slope.set(a, (ahead[a] - behind) / (2 * STEP));
      for (int b = 0; b < a; b++) {
        probe[b] += STEP;
        hessian.set(a, b, (deviance(probe) - ahead[a] - ahead[b] + middle) / (STEP * STEP));
        hessian.set(b, a, hessian.get(a, b));
        probe[b] -= STEP;
      }
    }
    if (hessian.hasUncountable()) {
      throw new InputException(
          "In this scenario the working correlation '"
              + model.correlation()
              + "' leaves no residual variance, so the power cannot be calculated. Plan for another 'correlation', or run a simulation study.");
    }
    SimpleMatrix root = SymmetricMatrices.power(hessian, -0.5, RIDGE / 2);
    for (int k = 0; k < 2 * d; k++) {
      double[] probe = centre.clone();
      for (int a = 0; a < d; a++) {
        // A component that is pressed against its bound is centred beyond it.
        probe[a] -= slope.get(a) / Math.max(RIDGE, hessian.get(a, a));
        probe[a] += (k % 2 * 2 - 1) * Math.sqrt(2.0 * d) * root.get(a, k / 2);
      }
      points.add(layouts.get(0).at(box.covariance(within(probe, 0))));
    }
  }

  /** For a contrast of the first layout's columns. */
  public EstimationNoise noise(double[] contrast) {
    ExpectedDeviance layout = layouts.get(0);
    double ofScale = model.conditional() ? 0 : 2 / layout.divisor();
    if (x.length == 0) {
      return new EstimationNoise(ofScale, 0, 0, 0);
    }
    if (points.isEmpty()) {
      points.add(layout.at(covariance()));
      spread();
    }
    int n = points.size() - 1;
    double[] log = new double[n];
    double[] mean = new double[n];
    double loss = 0;
    for (int k = 0; k < n; k++) {
      ExpectedFit at = points.get(k + 1);
      log[k] =
          Math.log(at.scale() * Vectors.dot(contrast, FlatMatrices.solve(at.factor(), contrast)));
      mean[k] = Vectors.dot(contrast, at.shift());
      loss += layout.varianceOfChange(points.get(0), at, contrast) / n;
    }
    return new EstimationNoise(
        ofScale + covary(log, log), covary(mean, mean), covary(mean, log), loss);
  }

  private static double covary(double[] a, double[] b) {
    double centre = Arrays.stream(a).average().orElse(0);
    double other = Arrays.stream(b).average().orElse(0);
    double sum = 0;
    for (int k = 0; k < a.length; k++) {
      sum += (a[k] - centre) * (b[k] - other);
    }
    return sum / a.length;
  }
}
