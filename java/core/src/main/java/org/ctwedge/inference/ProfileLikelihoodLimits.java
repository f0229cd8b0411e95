package org.ctwedge.inference;

import java.util.HashMap;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.optimise.BoundedNewtonOptimiser;
import org.ctwedge.internal.optimise.CorrelationProfile;
import org.ctwedge.internal.structure.CovarianceSearchSpace;
import org.ctwedge.internal.structure.DevianceFunction;

/**
 * Profile likelihood limits of a fit's correlations, on the scale on which its variances add up.
 */
final class ProfileLikelihoodLimits {
  private static final int CAC_STEPS = 8;
  private static final double ACCURACY = 1e-6;

  private final FittedModel fit;
  private final CovarianceSearchSpace space;
  private final double residual;
  private final double z;

  /** A limit is where the deviance has risen by z². */
  ProfileLikelihoodLimits(FittedModel fit, CovarianceSearchSpace space, double z) {
    this.fit = fit;
    this.space = space;
    this.z = z;
    residual = fit.scales().residual();
  }

  /** The profile's square root is nearly straight, which the root finder likes. */
  private DoubleUnaryOperator excess(DoubleUnaryOperator profile) {
    Map<Double, Double> known = new HashMap<>();
    double least = fit.optimum().solution().deviance();
    return value ->
        known.computeIfAbsent(
            value, at -> Math.sqrt(Math.max(0, profile.applyAsDouble(at) - least)) - z);
  }

  private DoubleUnaryOperator excess(boolean cac, boolean treated) {
    return excess(
        new CorrelationProfile(
                fit.objective(), fit.structure(), space, fit.covariance(), residual, cac, treated)
            ::at);
  }

  /** The limit on the side of a bound, which is 0 or 1. */
  double icc(boolean treated, double estimate, int bound) {
    return share(excess(false, treated), space.perCluster(), estimate, bound);
  }

  double iac(double estimate, int bound) {
    DevianceFunction objective = fit.objective();
    double n = space.extent().perPerson();
    DoubleUnaryOperator profile =
        variance -> {
          double[] lower = space.lower();
          double[] upper = space.upper();
          lower[space.person()] = Math.log1p(n * variance);
          upper[space.person()] = lower[space.person()];
          return new BoundedNewtonOptimiser(
                  x -> objective.deviance(space.covariance(x)), lower, upper)
              .minimise(fit.optimum().x())
              .value();
        };
    return share(excess(profile), n, estimate, bound);
  }

  /** The limit of v/(v + residual), for a variance v that rows of total weight n share. */
  private double share(DoubleUnaryOperator byVariance, double n, double estimate, int bound) {
    DoubleUnaryOperator excess = x -> byVariance.applyAsDouble(Math.expm1(x) / n);
    DoubleUnaryOperator share = x -> Math.expm1(x) / (n * residual + Math.expm1(x));
    double inside = Math.log1p(n * residual * estimate / (1 - estimate));
    if (bound == 0) {
      return excess.applyAsDouble(0) <= 0 ? 0 : share.applyAsDouble(root(excess, 0, inside));
    }
    for (double step = 1; inside < Math.log1p(n * space.extent().largest()); step *= 1.5) {
      if (excess.applyAsDouble(inside + step) > 0) {
        return share.applyAsDouble(root(excess, inside + step, inside));
      }
      inside += step;
    }
    return 1;
  }

  /** Walks in from a bound, so that a second dip in the profile lies inside the interval. */
  double cac(boolean treated, double estimate, int bound) {
    DoubleUnaryOperator excess = excess(true, treated);
    if (excess.applyAsDouble(bound) <= 0) {
      return bound;
    }
    double growth = 1 + space.perCell() * fit.covariance().theta();
    DoubleUnaryOperator cac = share -> Math.exp(-space.lambda(share, growth));
    double centre = estimate <= cac.applyAsDouble(1) ? 1 : shareOf(cac, estimate);
    DoubleUnaryOperator byShare = cac.andThen(excess);
    double outside = 1 - bound;
    for (int step = 1; step < CAC_STEPS; step++) {
      double share = bound == 0 ? 1 - (double) step / CAC_STEPS : (double) step / CAC_STEPS;
      if ((share - centre) * (outside - centre) <= 0) {
        break;
      }
      if (byShare.applyAsDouble(share) <= 0) {
        return cac.applyAsDouble(root(byShare, outside, share));
      }
      outside = share;
    }
    return cac.applyAsDouble(root(byShare, outside, centre));
  }

  private static double shareOf(DoubleUnaryOperator cac, double value) {
    return new BrentSolver(1e-15, 1e-13, 0)
        .solve(500, share -> cac.applyAsDouble(share) - value, 0, 1);
  }

  /** The inside is the estimate or a point found to be inside, whatever rounding now says. */
  private static double root(DoubleUnaryOperator excess, double outside, double inside) {
    return new BrentSolver(ACCURACY)
        .solve(
            500,
            x ->
                x == inside
                    ? Math.min(-ACCURACY, excess.applyAsDouble(x))
                    : x == outside
                        ? Math.max(ACCURACY, Math.min(1e3, excess.applyAsDouble(x)))
                        : Math.min(1e3, excess.applyAsDouble(x)),
            Math.min(inside, outside),
            Math.max(inside, outside));
  }
}
