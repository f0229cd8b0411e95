package org.ctwedge.internal.truth;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.InputException;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.glm.MarginalMoments;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * How a scenario's outcomes vary about their means.
 *
 * @param covariance if {@code latent}, that of normal random effects on the link scale. Otherwise
 *     it is over a residual variance of 1, and gives the outcomes' own correlations.
 * @param sd the residual's σ for a continuous outcome, and otherwise 1
 * @param centred whether the random effects are shifted so that they leave the mean as it was
 */
public record TrueVarianceModel(
    Origin origin, Covariance covariance, double sd, boolean latent, boolean centred) {
  /** Beyond this variance on the link scale, nearly every risk is 0 or 1. */
  private static final double MOST_VARIANCE = 36;

  // The scan for ψ² strides while the IAC is still proportional to it, and then takes steps that
  // are too short to pass over the IAC's maximum.
  private static final double LEAST_VARIANCE = 1e-6;
  private static final double SMALL_VARIANCE = 0.05;
  private static final double COARSE_STEP = 8;
  private static final double FINE_STEP = 1.2;

  /** The outcome at which correlations are stated: under control, where the trend is 0. */
  public record Origin(
      Family family,
      Link link,
      double mean,
      Correlation correlation,
      OutcomeFamily distribution,
      @Nullable TrueEventTimes events) {
    /** For a family without parameters of its own. */
    public Origin(Family family, Link link, double mean, Correlation correlation) {
      this(family, link, mean, correlation, OutcomeFamily.of(family), null);
    }
  }

  /** From correlations on the outcome's scale. */
  public static TrueVarianceModel ofIccs(
      Origin origin, double icc, double iccTreated, double cac, double iac, double sd) {
    if (origin.family.correlatesOnLinkScale()) {
      return ofLatentIccs(origin, icc, iccTreated, cac, iac);
    }
    if (origin.family.counts()) {
      return ofCounts(origin, icc, iccTreated, cac, iac);
    }
    double person = iac / (1 - iac);
    double shared = icc / (1 - icc) * (1 + person);
    double effect = iccTreated / (1 - iccTreated) * (1 + person) - shared;
    return new TrueVarianceModel(
        origin, split(origin, shared, cac, effect, person), sd * Math.sqrt(1 - iac), false, false);
  }

  /** From standard deviations. In a cohort one of {@code personSd} and {@code iac} is not NaN. */
  public static TrueVarianceModel ofSds(
      Origin origin,
      double clusterSd,
      double effectSd,
      double cac,
      double personSd,
      double iac,
      double sd) {
    double shared = clusterSd * clusterSd;
    double effect = effectSd * effectSd;
    double person = Double.isNaN(personSd) ? 0 : personSd * personSd;
    if (origin.family.continuous()) {
      double residual = sd * sd * (Double.isNaN(iac) ? 1 : 1 - iac) - person;
      if (!(residual > 0)) {
        throw new InputException(
            "'person_sd' is "
                + Numbers.text(personSd)
                + ". Give less than 'sd', "
                + Numbers.text(sd)
                + ", which covers the person and the residual.");
      }
      Covariance scaled =
          split(origin, shared / residual, cac, effect / residual, sd * sd / residual - 1);
      return new TrueVarianceModel(origin, scaled, Math.sqrt(residual), false, false);
    }
    if (origin.family.binary() && !origin.link.keepsRisksInRange()) {
      throw new InputException(
          "Under the link '"
              + origin.link
              + "', 'cluster_sd' would put some clusters' risks outside (0, 1). Give 'icc', or use the link 'logit'.");
    }
    if (shared + effect + person > MOST_VARIANCE) {
      throw new InputException(
          "'cluster_sd', 'effect_sd' and 'person_sd' come to a standard deviation of "
              + Numbers.text(Math.sqrt(shared + effect + person))
              + ". They are on the scale of the "
              + origin.link
              + ": give at most 6.");
    }
    if (iac > 0 && origin.family.correlatesOnLinkScale()) {
      person =
          iac
              / (1 - iac)
              * origin.distribution.latentVariance(LinkFunction.of(origin.link), origin.mean);
    } else if (iac > 0) {
      person =
          personFor(
              iac,
              psi ->
                  new TrueVarianceModel(
                          origin, split(origin, shared, cac, effect, psi), 1, true, false)
                      .iac());
    }
    return new TrueVarianceModel(
        origin, split(origin, shared, cac, effect, person), 1, true, false);
  }

  /**
   * The correlations of ordered categories or of times are those of the latent variable behind
   * them.
   */
  private static TrueVarianceModel ofLatentIccs(
      Origin origin, double icc, double iccTreated, double cac, double iac) {
    double within =
        origin.distribution.latentVariance(LinkFunction.of(origin.link), origin.mean) / (1 - iac);
    double shared = icc / (1 - icc) * within;
    double effect = iccTreated / (1 - iccTreated) * within - shared;
    return new TrueVarianceModel(
        origin, split(origin, shared, cac, effect, iac * within), 1, true, false);
  }

  /** For Poisson counts without a cohort, ICC = m/(1 + m) with m = μ(exp τ² − 1). */
  private static TrueVarianceModel ofCounts(
      Origin origin, double icc, double iccTreated, double cac, double iac) {
    double person =
        iac == 0 ? 0 : personFor(iac, psi -> countsAt(origin, icc, icc, cac, psi).iac());
    return countsAt(origin, icc, iccTreated, cac, person);
  }

  private static TrueVarianceModel countsAt(
      Origin origin, double icc, double iccTreated, double cac, double person) {
    double shared = countVariance(origin, icc, person);
    double effect = countVariance(origin, iccTreated, person) - shared;
    if (person == 0 && Double.isNaN(shared + effect)) {
      double theta = origin.distribution.theta();
      throw new InputException(
          "With a 'theta' of "
              + Numbers.text(theta)
              + ", the ICC of the counts must be below "
              + Prose.significant(theta / (1 + theta), 3)
              + ". Give less, or 'cluster_sd' in place of 'icc'.");
    }
    double lasting = cac == 1 || shared == 0 ? cac : Math.log1p(cac * Math.expm1(shared)) / shared;
    return new TrueVarianceModel(
        origin, split(origin, shared, lasting, effect, person), 1, true, true);
  }

  /**
   * Solves ICC = μ(exp τ² − 1) / (1 + μ((1 + 1/θ)exp(τ² + ψ²) − 1)) for τ²; NaN if there is none.
   * For Poisson counts θ is infinite.
   */
  private static double countVariance(Origin origin, double icc, double person) {
    double own =
        person + (origin.family.hasTheta() ? Math.log1p(1 / origin.distribution.theta()) : 0);
    double room = 1 - icc * Math.exp(own);
    return room > 0 ? Math.log1p(icc * (1 / origin.mean + Math.expm1(own)) / room) : Double.NaN;
  }

  /** The least ψ² that gives this IAC, which need not rise with ψ² for ever. */
  private static double personFor(double iac, DoubleUnaryOperator iacAt) {
    double most = 0;
    double low = 0;
    for (double high = LEAST_VARIANCE;
        high <= MOST_VARIANCE;
        high *= high < SMALL_VARIANCE ? COARSE_STEP : FINE_STEP) {
      double reached = iacAt.applyAsDouble(high);
      if (reached >= iac) {
        return root(psi -> iacAt.applyAsDouble(psi) - iac, low, high);
      }
      most = reached > most ? reached : most;
      low = high;
    }
    throw new InputException(
        "'iac' is "
            + Numbers.text(iac)
            + ", which this outcome cannot have beside such clusters. Give from 0 to "
            + Numbers.text(Math.floor(100 * most) / 100)
            + ".");
  }

  static double root(DoubleUnaryOperator function, double low, double high) {
    return new BrentSolver(1e-14, 1e-12, 0).solve(200, function::applyAsDouble, low, high);
  }

  static Covariance split(Origin origin, double shared, double cac, double effect, double person) {
    double l22 = Math.sqrt(effect);
    // A finite rate keeps λ times a gap of 0 defined when r = 0.
    return origin.correlation.decays()
        ? new Covariance(
            shared, Math.min(Double.MAX_VALUE, Math.abs(Math.log(cac))), 0, 0, l22, person)
        : new Covariance(
            shared * (1 - cac), Double.POSITIVE_INFINITY, Math.sqrt(shared * cac), 0, l22, person);
  }

  /** The variance of all the random effects on one person. */
  public double random(boolean treated) {
    return covariance.lasting(treated) + covariance.theta() + covariance.person();
  }

  /** What is added to the stated predictor to give that of the median cluster and person. */
  public double shift(boolean treated) {
    return centred ? -random(treated) / 2 : 0;
  }

  /**
   * The mean over all random effects, from the stated predictor. Ordered categories count 1, 2 and
   * so on, and a time to an event counts as whether the event is observed.
   */
  public double mean(double predictor, boolean treated) {
    if (origin.events != null) {
      return origin.events.observed(predictor, random(treated));
    }
    if (origin.family.ordered()) {
      return 1
          + Arrays.stream(origin.distribution.cutPoints())
              .map(cut -> MarginalMoments.mean(origin.link, predictor - cut, random(treated)))
              .sum();
    }
    return latent && !centred
        ? MarginalMoments.mean(origin.link, predictor, random(treated))
        : origin.link.mean(predictor);
  }

  /** The variance of one outcome. */
  public double variance(double predictor, boolean treated) {
    if (origin.family.ordered()) {
      return ordinalVariance(predictor, treated);
    }
    double mean = mean(predictor, treated);
    if (origin.events != null) {
      return mean * (1 - mean);
    }
    return origin.family.continuous()
        ? sd * sd * (1 + random(treated))
        : origin.distribution.marginalVariance(mean, random(treated));
  }

  /** With K = Y − 1 cut points passed, K² is the sum of the first K odd numbers. */
  private double ordinalVariance(double predictor, boolean treated) {
    double[] cuts = origin.distribution.cutPoints();
    double square = 0;
    for (int k = 0; k < cuts.length; k++) {
      square +=
          (2 * k + 1) * MarginalMoments.mean(origin.link, predictor - cuts[k], random(treated));
    }
    return square - Math.pow(mean(predictor, treated) - 1, 2);
  }

  /**
   * The covariance of two outcomes in one cluster.
   *
   * @param gap in periods, or under CTD in time
   */
  public double covariance(
      double first,
      boolean firstTreated,
      double second,
      boolean secondTreated,
      double gap,
      boolean samePerson) {
    double shared = shared(firstTreated && secondTreated, gap, samePerson);
    if (origin.events != null) {
      return origin.events.covariance(
          first, random(firstTreated), second, random(secondTreated), shared);
    }
    if (latent) {
      double[] cuts = origin.family.ordered() ? origin.distribution.cutPoints() : new double[] {0};
      double sum = 0;
      for (double a : cuts) {
        for (double b : cuts) {
          sum +=
              MarginalMoments.covariance(
                  origin.link,
                  first - a + shift(firstTreated),
                  random(firstTreated),
                  second - b + shift(secondTreated),
                  random(secondTreated),
                  shared);
        }
      }
      return sum;
    }
    return shared
        * Math.sqrt(
            variance(first, firstTreated)
                / (1 + random(firstTreated))
                * variance(second, secondTreated)
                / (1 + random(secondTreated)));
  }

  private double atOrigin(boolean treated, double gap, boolean samePerson) {
    if (origin.family.correlatesOnLinkScale()) {
      double residual =
          origin.distribution.latentVariance(LinkFunction.of(origin.link), origin.mean);
      return shared(treated, gap, samePerson) / (random(treated) + residual);
    }
    double predictor = origin.link.of(origin.mean);
    return covariance(predictor, treated, predictor, treated, gap, samePerson)
        / variance(predictor, treated);
  }

  private double shared(boolean treated, double gap, boolean samePerson) {
    return covariance.lasting(treated)
        + covariance.theta() * covariance.phi(Math.abs(gap))
        + (samePerson ? covariance.person() : 0);
  }

  /**
   * At the origin, on the outcome's scale or for ordered categories and times on the latent one. So
   * are {@link #cac} and {@link #iac}.
   */
  public double icc(boolean treated) {
    return atOrigin(treated, 0, false);
  }

  public double cac(boolean treated) {
    return atOrigin(treated, 1, false) / icc(treated);
  }

  public double iac() {
    return (atOrigin(false, 1, true) - atOrigin(false, 1, false)) / (1 - icc(false));
  }
}
