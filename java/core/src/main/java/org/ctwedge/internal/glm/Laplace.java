package org.ctwedge.internal.glm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.likelihood.Likelihood;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Response;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.Extent;
import org.ctwedge.internal.structure.Objective;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The deviance of a binary or count mixed model by Laplace's approximation, as a function of the
 * covariance. With b at its mode:
 *
 * <pre>
 *   ML     min over β of  −2 log p(y | b) + b'G⁻¹b + log|I + WG|
 *   REML   the same at the joint mode of β and b,  + log|B| − p log 2π
 * </pre>
 *
 * <p>Let z = Xβ + b + g/w be the working response, h the variance of b at the mode, and s the
 * derivative of log w. The gradient in β of the ML likelihood is then X'V⁻¹(z − hs/2 − Xβ): the
 * score of a working linear model, cluster by cluster. Under REML it is that of z itself.
 *
 * <p>Each call starts from the last one's mode. An instance is one thread's workspace.
 */
public final class Laplace implements Objective {
  private static final int MOST_STEPS = 1500;
  private static final int PATIENCE = 16;

  /**
   * In units of the predictor: the longest step, and one within which the likelihood is nearly
   * quadratic.
   */
  private static final double LONGEST = 2;

  private static final double NEAR = 0.2;

  /**
   * What is left of the deviance's error after its first-order correction is the square of this.
   */
  private static final double CLOSE = 1e-6;

  /** log|B| has no such correction. */
  private static final double EXACT = 1e-9;

  private final Events events;
  private final boolean restricted;
  private final Mode mode;
  private final double perCluster;

  /** h·s·w/2, the derivative of log|I + WG|/2 by each row's predictor. */
  private final double[] pull;

  private final double[] work;
  private final double[] other;
  private @Nullable Solution metric;
  private boolean warm;
  private int evaluations;

  public Laplace(Events events, Model model) {
    this.events = events;
    restricted = model.method() == Method.REML;
    mode = new Mode(events.problem(), model, events.start());
    pull = new double[mode.b.length];
    work = new double[pull.length];
    other = new double[pull.length];
    mode.linearise();
    perCluster = Arrays.stream(mode.w).sum() / events.problem().rows().clusters();
  }

  /** The weights at the fit under independence, if asked before any deviance. */
  public Extent extent() {
    return working().extent();
  }

  @Override
  public int evaluations() {
    return evaluations;
  }

  /** Without the constant that {@link Events} holds. */
  @Override
  public double deviance(Covariance covariance) {
    return deviance(covariance, restricted ? EXACT : CLOSE);
  }

  /** The working linear model at the mode, with the deviance of the mixed model. */
  public Solution solve(Covariance covariance) {
    double deviance = deviance(covariance, EXACT);
    return new Likelihood(working(), Method.ML).solve(covariance).withDeviance(deviance);
  }

  /** The mean variance of a person's random part at the last mode. */
  double vagueness() {
    Rows rows = events.problem().rows();
    mode.smoother.variances(work);
    return IntStream.range(0, work.length).mapToDouble(row -> rows.weight(row) * work[row]).sum()
        / rows.people(0, work.length);
  }

  double[] weights() {
    return mode.w.clone();
  }

  /** W(z − Xβ) at the last mode. */
  double[] weighted() {
    return mode.target.clone();
  }

  private double deviance(Covariance covariance, double accuracy) {
    Parallel.stopIfInterrupted();
    evaluations++;
    mode.smoother.use(covariance);
    if (warm) {
      mode.smoother.factor(mode.w);
      warm = mode.aim() <= LONGEST;
    }
    double deviance = Double.NaN;
    if (warm) {
      mode.step(1);
      deviance = descend(covariance, accuracy);
    }
    if (!Double.isFinite(deviance)) {
      mode.reset(events.start());
      metric = null;
      deviance = descend(covariance, accuracy);
    }
    warm = Double.isFinite(deviance);
    if (warm && restricted) {
      metric = new Likelihood(working(), Method.ML).solve(covariance);
      int p = metric.columns();
      for (int k = 0; k < p; k++) {
        deviance += 2 * Math.log(metric.factor()[k * p + k]) - Math.log(2 * Math.PI);
      }
    }
    return Double.isFinite(deviance) ? deviance : Double.POSITIVE_INFINITY;
  }

  /** Steps β and b together. NaN if they do not settle. */
  private double descend(Covariance covariance, double accuracy) {
    Secants secants = new Secants();
    double[] step = new double[mode.beta.length];
    double lowest = Double.POSITIVE_INFINITY;
    // The last step is not taken but trusted, as far as B is the true curvature. In a cohort it is
    // less so.
    double trusted = accuracy == EXACT ? 1e-15 : events.problem().cohort() ? 1e-8 : 1e-6;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double penalised = mode.linearise();
      double logdet = mode.smoother.factor(mode.w);
      double far = mode.aim();
      if (!Double.isFinite(penalised + logdet + far)) {
        return Double.NaN;
      }
      // Where joint steps are slow to settle, each β gets its exact mode, and so an exact score.
      boolean careful = iteration >= PATIENCE;
      if (far > (careful ? 10 * EXACT : NEAR)) {
        climb(penalised, far);
        continue;
      }
      double gain = mode.gain();
      double correction = restricted ? 0 : pull();
      double value = penalised - gain + (restricted ? 0 : logdet + correction);
      if (value > lowest + gain + Math.abs(correction) + 1e-7 + 1e-13 * Math.abs(value)) {
        // The last step overshot, so half of it is taken back.
        Arrays.setAll(step, k -> step[k] / 2);
        move(step, -1);
        lowest += (value - lowest) / 16;
        continue;
      }
      lowest = value + gain + Math.abs(correction);
      if (metric == null
          || (iteration == 0 && !near(metric.covariance(), covariance))
          || secants.many(careful)) {
        metric = new Likelihood(working(), Method.ML).solve(covariance);
        secants = new Secants();
        if (!Double.isFinite(metric.deviance())) {
          return Double.NaN;
        }
      }
      double[] score = score();
      double[] direction = secants.direction(metric, mode.beta, score, careful);
      double length = longest(mode.x.times(direction, work));
      double promised = Vectors.dot(score, direction);
      if (far < accuracy && (length < accuracy || promised < trusted)) {
        return value - promised + (restricted ? logdet : 0);
      }
      Arrays.setAll(step, k -> direction[k] * Math.min(1, LONGEST / 2 / length));
      move(step, 1);
    }
    return Double.NaN;
  }

  /** A step of b alone, halved until it gains. */
  private void climb(double before, double far) {
    double[] b = mode.b.clone();
    double[] a = mode.a.clone();
    mode.step(Math.min(1, LONGEST / far));
    for (int halvings = 0; far > 1 && halvings < 30 && !(mode.linearise() <= before); halvings++) {
      for (int row = 0; row < b.length; row++) {
        mode.b[row] = (mode.b[row] + b[row]) / 2;
        mode.a[row] = (mode.a[row] + a[row]) / 2;
      }
    }
  }

  /** Moves β, and b to where the linearisation puts its new mode. */
  private void move(double[] step, int sign) {
    mode.beta = Scoring.plus(mode.beta, sign, step);
    mode.x.times(step, work);
    for (int row = 0; row < work.length; row++) {
      mode.target[row] -= sign * mode.w[row] * work[row];
    }
    mode.aim();
    mode.step(1);
  }

  /** Sets the pull, and returns how log|I + WG| will change on the way to the mode. */
  private double pull() {
    mode.smoother.variances(pull);
    double change = 0;
    for (int row = 0; row < pull.length; row++) {
      pull[row] *= mode.skew[row] * mode.w[row] / 2;
      change += 2 * pull[row] * (mode.next[row] - mode.b[row]);
    }
    return change;
  }

  /** X'V⁻¹(z − hs/2 − Xβ). */
  private double[] score() {
    if (!restricted) {
      mode.smoother.mean(pull, other);
    }
    for (int row = 0; row < work.length; row++) {
      work[row] = mode.target[row] - pull[row] - mode.w[row] * (mode.next[row] - other[row]);
    }
    return mode.x.transposeTimes(work);
  }

  /** The linear model at the last mode or, before any, at the fit under independence. */
  Problem working() {
    double[] y = new double[pull.length];
    for (int row = 0; row < y.length; row++) {
      y[row] = (mode.target[row] - pull[row]) / mode.w[row];
    }
    return events.problem().with(new Response(y, mode.w.clone(), null, null, mode.beta, true));
  }

  /** Whether B at one covariance will do for steps at another. */
  private boolean near(Covariance one, Covariance two) {
    double[] first = {
      one.shared(false),
      one.shared(true),
      one.lagged(false),
      one.theta() * (1 - one.r()),
      one.person()
    };
    double[] second = {
      two.shared(false),
      two.shared(true),
      two.lagged(false),
      two.theta() * (1 - two.r()),
      two.person()
    };
    for (int k = 0; k < first.length; k++) {
      if (Math.abs(first[k] - second[k]) > 0.02 * (first[k] + 1 / perCluster)) {
        return false;
      }
    }
    return true;
  }

  private static double longest(double[] values) {
    double longest = 0;
    for (double value : values) {
      longest = Math.abs(value) <= longest ? longest : Math.abs(value);
    }
    return longest;
  }
}
