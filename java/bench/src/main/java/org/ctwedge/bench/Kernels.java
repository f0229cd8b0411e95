package org.ctwedge.bench;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.numeric.ExponentialDecay;
import org.ctwedge.internal.numeric.FastSine;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser;
import org.ctwedge.internal.optimise.OptimisationResult;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Arrivals;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Recruitment;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.simulation.TrueTrend;
import org.ctwedge.simulation.Variation;
import org.ctwedge.trial.Trial;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;

/** The generator, and each hand-written kernel beside the library call that it replaces. */
@State(Scope.Thread)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
public class Kernels {
  /** The paper's base scenario: 32 clusters, 5 periods and 50 people. */
  static final Simulator BASE =
      new Simulator(
          Scenario.of(
                  Design.standard(32, 5),
                  Sizes.of(50),
                  new Variation(Correlation.CTD, 0.01, 0.1, 0.5, 1))
              .with(TrueTrend.CONTINUOUS)
              .with(
                  Arrivals.of(Recruitment.CLUSTER_PERIOD_MIXED, Recruitment.CLUSTER_PERIOD_MIXED)));

  private final double[] gaps = new SplittableRandom(1).doubles(2048, 0, 0.04).toArray();
  private final double[] times = new SplittableRandom(1).doubles(2048, 0, 5).toArray();
  private final double[] out = new double[2048];
  private final OptimisationResult optimum =
      FittedModel.of(Fit.of(BASE.trial(1, 1), Model.of(Correlation.DTD))).optimum();
  private final ProfiledDeviance likelihood =
      new ProfiledDeviance(optimum.solution().problem(), Method.REML);
  private final double[] kept = new double[2048];
  private int replicate;

  @Benchmark
  public Trial simulate() {
    return BASE.trial(1, ++replicate);
  }

  @Benchmark
  public double[] decayOurs() {
    System.arraycopy(gaps, 0, out, 0, out.length);
    ExponentialDecay.losses(out, out.length, 0.7, 0.04);
    return out;
  }

  @Benchmark
  public double[] decayLibrary() {
    Arrays.setAll(out, k -> 1 - Math.exp(-0.7 * gaps[k]));
    return out;
  }

  @Benchmark
  public double kalmanAsRatio() {
    return KalmanStep.variances(0.1, gaps, times, out, kept);
  }

  @Benchmark
  public double kalmanStepByStep() {
    KalmanStep step = new KalmanStep(0.1);
    double determinant = 1;
    for (int k = 0; k < out.length; k++) {
      step.advance(gaps[k], times[k]);
      out[k] = step.prior();
      kept[k] = step.kept();
      determinant *= step.inflation();
    }
    return Math.log(determinant);
  }

  @Benchmark
  public double[] waveOurs() {
    FastSine.add(times, 0, times.length, 0, 1, out);
    return out;
  }

  @Benchmark
  public double[] waveLibrary() {
    Arrays.setAll(out, k -> Math.sin(6 * Math.PI * times[k]));
    return out;
  }

  @Benchmark
  public double descentOurs() {
    return new BoundedNewtonOptimiser(
            this::deviance, optimum.space().lower(), optimum.space().upper())
        .minimise(new double[] {1, 1})
        .value();
  }

  @Benchmark
  public double descentLibrary() {
    return new BOBYQAOptimizer(5, 0.5, 1e-6)
        .optimize(
            new MaxEval(1000),
            new ObjectiveFunction(this::deviance),
            GoalType.MINIMIZE,
            new InitialGuess(new double[] {1, 1}),
            new SimpleBounds(optimum.space().lower(), optimum.space().upper()))
        .getValue();
  }

  private double deviance(double[] x) {
    return likelihood.deviance(optimum.space().covariance(x));
  }
}
