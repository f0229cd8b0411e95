package org.ctwedge.internal.glm;

import org.ctwedge.internal.likelihood.ProfiledDeviance;
import org.ctwedge.internal.likelihood.smoother.RandomEffectSmoother;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.structure.DevianceFunction;

/**
 * Laplace's deviance with each row's log-likelihood taken as quadratic, and log|I + WG| as linear
 * in the predictors, about one mode. It costs a pass over the cells and none over the rows, and its
 * value and gradient are exact at the covariance of that mode.
 *
 * <p>With k the derivative of log|I + WG|/2 by the predictors and H = G⁻¹ + W, it is a constant
 * plus
 *
 * <pre>(the deviance of the working linear model of z − k/w) + k'H⁻¹k</pre>
 */
final class LinearisedDeviance implements DevianceFunction {
  private final ProfiledDeviance linear;
  private final RandomEffectSmoother sites;
  private final double[] weight;
  private final double[] pull;
  private final double[] work;
  private final double constant;

  /** The smoother has a row for each site, and the weights and the pull k are totals by site. */
  LinearisedDeviance(
      ProfiledDeviance linear,
      RandomEffectSmoother sites,
      double[] weight,
      double[] pull,
      Covariance at,
      double exact) {
    this.linear = linear;
    this.sites = sites;
    this.weight = weight;
    this.pull = pull;
    work = new double[pull.length];
    constant = exact - variable(at);
  }

  @Override
  public double deviance(Covariance covariance) {
    double deviance = constant + variable(covariance);
    return Double.isNaN(deviance) ? Double.POSITIVE_INFINITY : deviance;
  }

  private double variable(Covariance covariance) {
    sites.use(covariance);
    sites.factor(weight);
    sites.mean(pull, work);
    return linear.deviance(covariance) + Vectors.dot(pull, work);
  }

  @Override
  public int evaluations() {
    return linear.evaluations();
  }
}
