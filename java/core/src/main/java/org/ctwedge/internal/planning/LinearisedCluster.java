package org.ctwedge.internal.planning;

import java.util.Arrays;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Model;

/**
 * One cluster in the working linear model of an analysis, taken about a linear predictor η.
 *
 * <pre>
 *           scale of X   weight   expected response
 *   GEE     μ′/√v        1        (ημ′ + E y − μ)/√v
 *   mixed   1            μ′²/v    η + (E y − μ)/μ′
 * </pre>
 *
 * <p>Under a mixed model, μ, μ′ and the weight are averaged over its random effects.
 *
 * @param x the scaled columns
 * @param fitted μ
 */
record LinearisedCluster(
    PlannedCluster cluster,
    double[] predictor,
    double[] fitted,
    double[][] x,
    double[] weight,
    double[] response,
    TrueClusterCovariance truth,
    VarianceFunction variance) {

  /** About the predictor that fits each row's mean exactly, or nearly so under a mixed model. */
  static LinearisedCluster start(
      PlannedCluster cluster, TrueOutcomeModel outcomes, Model model, Covariance working) {
    LinkFunction link = outcomes.variance().assumedBy(model).link();
    boolean same =
        link.equals(outcomes.variance().link()) && outcomes.conditional() == model.conditional();
    double[] predictor =
        same
            ? cluster.predictor()
            : Arrays.stream(outcomes.means(cluster)).map(link::predictor).toArray();
    return of(cluster, predictor, outcomes, model, working);
  }

  static LinearisedCluster of(
      PlannedCluster cluster,
      double[] predictor,
      TrueOutcomeModel outcomes,
      Model model,
      Covariance working) {
    int n = cluster.size();
    double[] weight = new double[n];
    Arrays.fill(weight, 1);
    double[] mean = outcomes.means(cluster);
    VarianceFunction variance = outcomes.variance().assumedBy(model);
    LinkFunction link = variance.link();
    if (model.family().continuous()) {
      return new LinearisedCluster(
          cluster,
          mean,
          mean,
          cluster.x(),
          weight,
          mean,
          outcomes.spread(cluster, weight, false, false),
          variance);
    }
    double[] fitted = new double[n];
    double[] response = new double[n];
    double[] scale = new double[n];
    double[][] x = cluster.x();
    if (model.conditional()) {
      RandomEffectAverages[] at =
          RandomEffectAverages.byRow(variance, predictor, TrueOutcomeModel.total(cluster, working));
      for (int row = 0; row < n; row++) {
        fitted[row] = at[row].mean();
        weight[row] = at[row].information();
        scale[row] = 1 / at[row].slope();
        response[row] = predictor[row] + (mean[row] - fitted[row]) * scale[row];
      }
    } else {
      x = new double[x.length][n];
      for (int row = 0; row < n; row++) {
        fitted[row] = link.mean(predictor[row]);
        scale[row] = 1 / Math.sqrt(variance.at(fitted[row]));
        double slope = link.slope(fitted[row]);
        response[row] = (predictor[row] * slope + mean[row] - fitted[row]) * scale[row];
        for (int k = 0; k < x.length; k++) {
          x[k][row] = cluster.x()[k][row] * slope * scale[row];
        }
      }
    }
    TrueClusterCovariance truth =
        outcomes.spread(
            cluster,
            scale,
            model.conditional(),
            model.conditional() && variance.equals(outcomes.variance()));
    return new LinearisedCluster(cluster, predictor, fitted, x, weight, response, truth, variance);
  }

  /**
   * How far a mixed model's predictor lies from η when the truth is marginal. One ICC is a larger
   * variance of the log odds where the risk is further from ½, and at the same risk that moves the
   * mean log odds. The model sees this in a cluster's change from period to period, as far as it
   * can tell each cluster-period's own level; a level that lasts drops out of the comparison.
   */
  double[] strain(Covariance working) {
    RandomEffectAverages[] at =
        RandomEffectAverages.byRow(variance, predictor, TrueOutcomeModel.total(cluster, working));
    double[] information = new double[cluster.period()[cluster.size() - 1] + 1];
    for (int row = 0; row < at.length; row++) {
      information[cluster.period()[row]] += cluster.people()[row] * weight[row];
    }
    double[] strain = new double[at.length];
    for (int row = 0; row < at.length; row++) {
      double shared = working.shared(cluster.treated()[row]);
      if (shared > 0) {
        double implied = at[row].covariance(shared) / (at[row].slope() * at[row].slope());
        double seen = 1 - 1 / (1 + shared * information[cluster.period()[row]]);
        double change = Math.min(shared, 2 * (shared - working.lagged(cluster.treated()[row])));
        strain[row] =
            -seen
                * at[row].second()
                / at[row].slope()
                / 2
                * change
                * (truth.together[row] / implied - 1);
      }
    }
    return strain;
  }

  /** μ″/μ′. */
  double curvature(int row) {
    return variance.link().curvature(fitted[row]);
  }

  /** How fast the log of an outcome's variance on the link scale, v/μ′², rises with η. */
  double tilt(int row) {
    double mu = fitted[row];
    return variance.slope(mu) * variance.link().slope(mu) / variance.at(mu) - 2 * curvature(row);
  }
}
