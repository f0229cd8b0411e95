package org.ctwedge.power;

import java.util.List;
import java.util.Map;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.internal.planning.Limit;
import org.ctwedge.internal.planning.Outcomes;
import org.ctwedge.internal.planning.Roster;
import org.ctwedge.internal.planning.Sampling;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Box;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.Extent;
import org.ctwedge.internal.structure.Scale;
import org.ctwedge.internal.structure.Structure;
import org.ctwedge.internal.truth.Estimand;
import org.ctwedge.internal.truth.Scatter;
import org.ctwedge.internal.truth.Truth;
import org.ctwedge.model.Family;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ctwedge.model.RandomIntervention;
import org.ctwedge.simulation.Variation;
import org.jspecify.annotations.Nullable;

/** The covariance that an analysis will work with: the true one, or the limit of its estimates. */
final class Working {
  /** Enough clusters, over the draws, to settle the limit. */
  private static final int DISCRETE_CLUSTERS = 200;

  private static final int CONTINUOUS_CLUSTERS = 20;
  private static final int MOST_DRAWS = 20;

  /** The weights of a binary or count fit move a little with its variance components. */
  private static final int ROUNDS = 3;

  /** A held correlation this near the true one is the true one, rounded. */
  private static final double SAME = 0.005;

  private final Truth truth;
  private final Model model;
  private final Outcomes outcomes;
  private final double known;
  private Covariance covariance;
  private double scale;
  private @Nullable Limit limit;

  /**
   * Finds it.
   *
   * @param endless whether to take the limit of many clusters
   * @param wobbles whether the variability of the estimated components is wanted
   */
  Working(Plan plan, Layouts layouts, boolean endless, boolean wobbles) {
    truth = layouts.truth;
    model = plan.analysis().model();
    outcomes = Outcomes.of(truth);
    boolean exact =
        canBeTrue(plan, truth)
            && sameScale(truth, model)
            && layouts.fits
            && !model.fixed().any()
            && (endless || model.method() == Method.REML);
    covariance = model.conditional() ? Estimand.onLinkScale(truth) : truth.covariance();
    scale =
        truth.family() == Family.GAUSSIAN
            ? outcomes.residual()
            : model.conditional() ? 1 : 1 / (1 + truth.scatter().random(false));
    boolean uniform = truth.family() == Family.GAUSSIAN || covariance.intervention() == 0;
    known = exact && uniform ? scale : Double.NaN;
    if (exact && uniform && !wobbles) {
      return;
    }
    int wanted = model.correlation().continuous() ? CONTINUOUS_CLUSTERS : DISCRETE_CLUSTERS;
    int draws = Math.min(Math.min(layouts.count, MOST_DRAWS), 1 + (wanted - 1) / truth.clusters());
    Rows rows = layouts.draw(0).rows();
    double people = rows.people(0, rows.size());
    Box space =
        new Structure(model.correlation(), model.randomIntervention(), truth.cohort())
            .box(
                Extent.of(rows, people, people, Extent.LARGEST_RATIO), model.fixed(), Scale.LINEAR);
    int rounds = exact || model.family() == Family.GAUSSIAN ? 1 : ROUNDS;
    for (int round = 0; round < rounds; round++) {
      List<Sampling> samplings =
          IntStream.range(0, draws).mapToObj(k -> sampling(layouts.draw(k))).toList();
      Limit found = new Limit(samplings, model, space, endless, limit);
      limit = found;
      if (Double.isNaN(known)) {
        covariance = found.covariance();
        scale = found.scale();
      }
    }
  }

  /** Whether the truth's random effects are on the scale that the analysis takes them to be. */
  private static boolean sameScale(Truth truth, Model model) {
    return truth.family() == model.family() && truth.scatter().latent() == model.conditional();
  }

  /** Whether the analysis's structure holds the true one, so that its own variance is valid. */
  static boolean canBeTrue(Plan plan, Truth truth) {
    Model model = plan.analysis().model();
    Variation variation = plan.scenario().variation();
    Covariance own = truth.covariance();
    boolean nests =
        model.correlation() == variation.correlation()
            || own.theta() + own.intercept() == 0
            || (variation.cac() == 1 && model.correlation().clustered());
    return nests
        && (own.intervention() == 0 || model.randomIntervention() != RandomIntervention.NONE)
        && model.fixed().values().entrySet().stream().allMatch(held -> agrees(held, truth));
  }

  private static boolean agrees(Map.Entry<String, Double> held, Truth truth) {
    Scatter scatter = truth.scatter();
    Covariance link = Estimand.onLinkScale(truth);
    double shared = link.theta() + link.intercept();
    double value =
        switch (held.getKey()) {
          case "icc" -> scatter.icc(false);
          case "icc_treated" -> scatter.icc(true);
          case "cac" -> shared == 0 ? held.getValue() : scatter.cac(false);
          case "iac" -> scatter.iac();
          default -> shared / (shared + link.person() + Math.PI * Math.PI / 3);
        };
    return Math.abs(value - held.getValue()) <= SAME * value + 1e-12;
  }

  Sampling sampling(Roster roster) {
    return new Sampling(roster.clusters(), outcomes, model, covariance, known);
  }

  /** On the outcome's scale, at the baseline. */
  double icc() {
    return model.conditional() ? atBaseline().icc(false) : covariance.icc(false);
  }

  double cac() {
    if (!model.correlation().hasProcess()) {
      return 1;
    }
    return model.conditional() ? atBaseline().cac(false) : covariance.cac(false);
  }

  /** The working model's random effects, about the predictor that gives the true mean there. */
  private Scatter atBaseline() {
    double mean = truth.scatter().mean(truth.intercept(), false);
    double near = model.link().of(mean);
    DoubleFunction<Scatter> about =
        predictor ->
            new Scatter(
                new Scatter.Origin(
                    model.family(),
                    model.link(),
                    model.link().mean(predictor),
                    model.correlation()),
                covariance,
                1,
                true,
                false);
    Scatter any = about.apply(near);
    double reach = 10 + 5 * any.random(false);
    return about.apply(
        new BrentSolver(1e-10)
            .solve(500, at -> any.mean(at, false) / mean - 1, near - reach, near + reach, near));
  }

  /** σ². */
  double scale() {
    return scale;
  }

  Limit.Wobble wobble(double[] contrast) {
    return limit == null ? new Limit.Wobble(0, 0, 0) : limit.wobble(contrast);
  }
}
