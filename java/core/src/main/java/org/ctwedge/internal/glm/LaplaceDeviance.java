package org.ctwedge.internal.glm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.ParameterDerivatives;
import org.ctwedge.internal.family.RowExpansion;
import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.DevianceFunction;
import org.ctwedge.internal.structure.InformationScale;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.jspecify.annotations.Nullable;

/**
 * The deviance of a generalised linear mixed model by Laplace's approximation, as a function of the
 * covariance. With b at its mode, W the observed curvature and α the family's own parameters:
 *
 * <pre>
 *   ML     min over β and α of  −2 log p(y | b) + b'G⁻¹b + log|I + WG|
 *   REML   the same at the joint mode of β and b,  + log|B| − p log 2π
 * </pre>
 *
 * <p>Let z = Xβ + b + g/w be the working response, h the variance of b at the mode, and k = hw′/2
 * the pull of the determinant. The gradient in β of the ML likelihood is then X'V⁻¹(z − k/w − Xβ):
 * the score of a working linear model, cluster by cluster. Under REML it is that of z itself.
 *
 * <p>Each call starts from the last one's mode. An instance is one thread's workspace.
 */
public final class LaplaceDeviance implements DevianceFunction {
  private static final int MOST_STEPS = 1500;
  private static final int PATIENCE = 16;
  private static final int MOST_HALVINGS = 30;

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

  /** The least weight of a linearised row, over its score. An event has none under the log link. */
  private static final double LEAST_CURVATURE = 1e-5;

  final ConditionalMode mode;

  /** By unit: h, k and H⁻¹k. They stay 0 under REML. */
  private final double[] variance;

  private final double[] pull;
  private final double[] followed;

  private final RowLikelihood rows;
  private final double[] start;
  private final boolean restricted;
  private final boolean bounded;
  private final InformationScale extent;
  private final double[] work;
  private @Nullable JointInformation metric;
  private @Nullable RandomEffectSmoother bySite;
  private boolean warm;
  private int evaluations;

  public LaplaceDeviance(PreparedOutcome events, Model model) {
    this(events, model, events.family());
  }

  /** With another form of the family, such as one whose own parameters are given. */
  public LaplaceDeviance(PreparedOutcome events, Model model, OutcomeFamily family) {
    restricted = model.method() == Method.REML;
    rows = events.likelihood(family, model.link());
    start = rows.parameters;
    bounded = family.parameters().length > 0 || !family.admitsEveryPredictor(rows.link);
    mode = new ConditionalMode(rows);
    work = new double[rows.expansion.weight.length];
    variance = new double[mode.units.count];
    pull = new double[mode.units.count];
    followed = new double[mode.units.count];
    mode.linearise();
    extent = rows.problem.extentOnLink(mode.w);
  }

  /** By the weights at the fit under independence. */
  public InformationScale extent() {
    return extent;
  }

  @Override
  public int evaluations() {
    return evaluations;
  }

  /** Without the constant that {@link PreparedOutcome} holds. */
  @Override
  public double deviance(Covariance covariance) {
    return deviance(covariance, restricted ? EXACT : CLOSE);
  }

  /** The same, leaving the mode exact. */
  double settle(Covariance covariance) {
    return deviance(covariance, EXACT);
  }

  /** Whether {@link #approximation} has a cheaper deviance to offer. */
  boolean linearisable() {
    return !restricted && !rows.problem.cohort();
  }

  @Override
  public DevianceFunction approximation(Covariance at) {
    double exact = linearisable() ? deviance(at) : Double.NaN;
    if (!Double.isFinite(exact)) {
      return this;
    }
    if (bySite == null) {
      bySite = RandomEffectSmoother.overSites(mode.smoother.sites());
    }
    return new LinearisedDeviance(linearModel(), bySite, mode.w.clone(), pull.clone(), at, exact);
  }

  /** The working linear model at the last mode or, before any, at the fit under independence. */
  ProfiledDeviance linearModel() {
    double[] weight = rows.expansion.weight.clone();
    for (int row = 0; row < weight.length; row++) {
      double least = LEAST_CURVATURE * Math.abs(rows.expansion.score[row]);
      weight[row] = weight[row] > least ? weight[row] : least;
    }
    return new ProfiledDeviance(
        rows.working(pulledTargets(weight), weight), restricted ? Method.REML : Method.ML);
  }

  /** Each row's part of Wz − k at the last mode, under a weight for each row. */
  double[] pulledTargets(double[] weight) {
    double[] targets = mode.targets(weight);
    double[] slope = rows.expansion.weightSlope;
    mode.units.forEachRun(
        0,
        targets.length,
        (unit, from, to) -> {
          double half = variance[unit] / 2;
          for (int row = from; row < to; row++) {
            targets[row] -= half * slope[row];
          }
        });
    return targets;
  }

  /** The mean variance of a participant's random part at the last mode. */
  double vagueness() {
    Rows own = rows.problem.rows();
    double[] byUnit = new double[variance.length];
    mode.smoother.variances(byUnit);
    Arrays.fill(work, 0);
    mode.units.add(byUnit, work);
    return IntStream.range(0, work.length).mapToDouble(row -> own.weight(row) * work[row]).sum()
        / own.people(0, work.length);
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
      mode.reset(start);
      metric = null;
      deviance = descend(covariance, accuracy);
    }
    warm = Double.isFinite(deviance);
    if (warm && restricted) {
      metric = new JointInformation(rows, covariance, mode.units);
      int p = metric.ofBeta.columns();
      for (int k = 0; k < p; k++) {
        deviance += 2 * Math.log(metric.ofBeta.factor()[k * p + k]) - Math.log(2 * Math.PI);
      }
    }
    return Double.isFinite(deviance) ? deviance : Double.POSITIVE_INFINITY;
  }

  /** Steps β, α and b together. NaN if they do not settle. */
  private double descend(Covariance covariance, double accuracy) {
    SecantCorrection secants = new SecantCorrection();
    double[] step = new double[start.length];
    double lowest = Double.POSITIVE_INFINITY;
    ConditionalMode.Position inRange = null;
    // The last step is not taken but trusted, as far as B is the true curvature.
    double trusted =
        accuracy == EXACT ? 1e-15 : bounded ? 1e-10 : rows.problem.cohort() ? 1e-8 : 1e-6;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double penalised = lineariseInRange(inRange);
      double logdet = mode.smoother.factor(mode.w);
      double far = mode.aim();
      if (!Double.isFinite(penalised + logdet + far)) {
        return Double.NaN;
      }
      inRange = bounded ? mode.position() : null;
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
        mode.move(Arrays.stream(step).map(part -> -part).toArray(), work);
        lowest += (value - lowest) / 16;
        continue;
      }
      lowest = value + gain + Math.abs(correction);
      if (metric == null
          || (iteration == 0 && !near(metric.ofBeta.covariance(), covariance))
          || secants.many(careful)) {
        metric = new JointInformation(rows, covariance, mode.units);
        secants = new SecantCorrection();
        if (!metric.finite()) {
          return Double.NaN;
        }
      }
      double[] score = score();
      secants = metric.holdAtBound(score) ? new SecantCorrection() : secants;
      double[] direction =
          metric.bounded(secants.direction(metric, rows.parameters, score, careful), score);
      double length = rows.length(direction, work);
      double promised = Vectors.dot(score, direction);
      if (far < accuracy && (length < accuracy || promised < trusted)) {
        return value - promised + (restricted ? logdet : 0);
      }
      Arrays.setAll(step, k -> direction[k] * Math.min(1, LONGEST / 2 / length));
      mode.move(step, work);
    }
    return Double.NaN;
  }

  /** Linearises, after taking back any part of the last step that left the range of the means. */
  private double lineariseInRange(ConditionalMode.@Nullable Position last) {
    double penalised = mode.linearise();
    for (int k = 0; last != null && k < MOST_HALVINGS && !Double.isFinite(penalised); k++) {
      mode.retreat(last);
      penalised = mode.linearise();
    }
    return penalised;
  }

  /** A step of b alone, halved until it gains. */
  private void climb(double before, double far) {
    ConditionalMode.Position from = mode.position();
    mode.step(Math.min(1, LONGEST / far));
    for (int k = 0; far > 1 && k < MOST_HALVINGS && !(mode.linearise() <= before); k++) {
      mode.retreat(from);
    }
  }

  /** Sets the pull, and returns how log|I + WG| will change on the way to the mode. */
  private double pull() {
    mode.smoother.variances(variance);
    mode.units.sum(rows.expansion.weightSlope, pull);
    double change = 0;
    for (int unit = 0; unit < pull.length; unit++) {
      pull[unit] *= variance[unit] / 2;
      change += 2 * pull[unit] * (mode.next[unit] - mode.b[unit]);
    }
    return change;
  }

  /** X'V⁻¹(z − k/w − Xβ), and then the gradient in α. */
  private double[] score() {
    if (!restricted) {
      mode.smoother.mean(pull, followed);
    }
    return rows.gradient(rowScores(work), familyScore(0, work.length));
  }

  /** Overwrites out with V⁻¹(z − k/w − Xβ) at the last mode, and returns it. */
  double[] rowScores(double[] out) {
    RowExpansion own = rows.expansion;
    mode.units.forEachRun(
        0,
        out.length,
        (unit, from, to) -> {
          double half = variance[unit] / 2;
          double shift = shift(unit);
          for (int row = from; row < to; row++) {
            out[row] = own.score[row] - half * own.weightSlope[row] + shift * own.weight[row];
          }
        });
    return out;
  }

  /** How far b lies above the mode that the pull would give it. */
  private double shift(int unit) {
    return mode.b[unit] - mode.next[unit] + followed[unit];
  }

  /** The share of some clusters' rows in the gradient in α, at the last mode. */
  double[] familyScore(int first, int end) {
    ParameterDerivatives derivatives = rows.expansion.byParameter;
    double[] score = new double[derivatives.parameters()];
    if (score.length > 0) {
      mode.units.forEachRun(
          first,
          end,
          (unit, from, to) -> derivatives.addScore(variance[unit], shift(unit), from, to, score));
    }
    return score;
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
      if (Math.abs(first[k] - second[k]) > 0.02 * (first[k] + 1 / extent.perCluster())) {
        return false;
      }
    }
    return true;
  }
}
