package org.ctwedge.internal.glm;

import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.ctwedge.internal.family.NegativeBinomialFamily;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.model.Model;

/** The profile likelihood confidence interval of a negative binomial mixed model's θ. */
public final class ThetaProfile {
  /**
   * In the family's own parameter, the log of the factor by which the variance exceeds Poisson's.
   */
  private static final double FIRST_STEP = 0.1;

  private static final double FARTHEST = 40;
  private static final double ACCURACY = 1e-6;

  private final PreparedOutcome events;
  private final Model model;
  private final MixedModelFit fit;
  private final double limit;

  private ThetaProfile(PreparedOutcome events, Model model, MixedModelFit fit, double level) {
    this.events = events;
    this.model = model;
    this.fit = fit;
    limit = Distributions.critical(level, Double.POSITIVE_INFINITY);
  }

  /** The lower and upper limits. The upper one is infinite if Poisson counts fit well enough. */
  public static double[] interval(
      PreparedOutcome events, Model model, MixedModelFit fit, double level) {
    ThetaProfile profile = new ThetaProfile(events, model, fit, level);
    return new double[] {profile.theta(profile.end(1)), profile.theta(profile.end(-1))};
  }

  private double theta(double parameter) {
    return fit.family().with(new double[] {parameter}).theta();
  }

  private double end(int direction) {
    double inside = fit.family().parameters()[0];
    for (double step = FIRST_STEP; step < FARTHEST && (inside > 0 || direction > 0); step *= 2) {
      double next = Math.max(0, inside + direction * step);
      if (excess(next) > 0) {
        return new BrentSolver(ACCURACY)
            .solve(100, this::excess, Math.min(inside, next), Math.max(inside, next));
      }
      inside = next;
    }
    return direction > 0 ? Double.POSITIVE_INFINITY : 0;
  }

  /**
   * The root of the rise in deviance is nearly linear in the parameter, so few steps find its
   * limit.
   */
  private double excess(double parameter) {
    OutcomeFamily held = NegativeBinomialFamily.of(theta(parameter));
    double deviance =
        LaplaceSearch.near(
                new LaplaceDeviance(events, model, held), fit.optimum().space(), fit.optimum().x())
            .value();
    return Math.sqrt(
            Math.max(0, Math.min(Double.MAX_VALUE, deviance - fit.optimum().solution().deviance())))
        - limit;
  }
}
