package org.ctwedge.internal.planning;

import java.util.Arrays;
import org.ctwedge.internal.family.OutcomeSupport;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ctwedge.internal.truth.TrueVarianceModel;

/**
 * How the outcomes truly vary about their linear predictor.
 *
 * @param covariance on the link scale if it is conditional, and otherwise over the residual
 *     variance
 * @param residual σ² of a continuous outcome
 */
public record TrueOutcomeModel(
    VarianceFunction variance,
    Covariance covariance,
    boolean continuous,
    boolean conditional,
    double residual) {

  public static TrueOutcomeModel of(DataGeneratingModel truth) {
    TrueVarianceModel scatter = truth.scatter();
    return new TrueOutcomeModel(
        VarianceFunction.of(truth),
        scatter.covariance(),
        truth.continuous(),
        scatter.latent(),
        scatter.sd() * scatter.sd());
  }

  /** Each row's mean, over all the random effects. */
  double[] means(PlannedCluster cluster) {
    return conditional
        ? Arrays.stream(averaged(cluster)).mapToDouble(RandomEffectAverages::mean).toArray()
        : Arrays.stream(cluster.predictor()).map(variance.link()::mean).toArray();
  }

  private RandomEffectAverages[] averaged(PlannedCluster cluster) {
    return RandomEffectAverages.byRow(variance, cluster.predictor(), total(cluster, covariance));
  }

  /** The variance of all of each row's random effects. */
  static double[] total(PlannedCluster cluster, Covariance covariance) {
    double[] total = new double[cluster.size()];
    Arrays.setAll(total, row -> covariance.total(cluster.treated()[row]));
    return total;
  }

  /**
   * The covariance of the outcomes, each multiplied by its row's scale.
   *
   * @param linear whether the analysis follows the link's curvature, so that it adds no noise
   * @param efficient whether it also weighs by the true variance, given the random effects
   */
  TrueClusterCovariance spread(
      PlannedCluster cluster, double[] scale, boolean linear, boolean efficient) {
    int n = cluster.size();
    double[] first = new double[n];
    double[] beyond = new double[n];
    double[] person = new double[n];
    double[] visit = new double[n];
    RandomEffectAverages[] averaged = conditional ? averaged(cluster) : new RandomEffectAverages[0];
    double psi = Math.sqrt(covariance.person());
    for (int row = 0; row < n; row++) {
      double c = covariance.shared(cluster.treated()[row]);
      double square = scale[row] * scale[row];
      if (conditional) {
        RandomEffectAverages at = averaged[row];
        first[row] = scale[row] * at.slope();
        visit[row] = efficient ? first[row] * first[row] / at.information() : square * at.noise();
        person[row] = first[row] * psi;
        if (!linear) {
          double between = psi == 0 ? at.variance() : Math.min(at.variance(), at.covariance(c));
          beyond[row] = Math.max(0, square * between - first[row] * first[row] * c);
          person[row] = scale[row] * Math.sqrt(at.variance() - between);
        }
      } else {
        double unit =
            variance.family().support() == OutcomeSupport.CONTINUOUS
                ? residual
                : variance.at(variance.link().mean(cluster.predictor()[row])) / (1 + c + psi * psi);
        visit[row] = square * unit;
        first[row] = Math.sqrt(visit[row]);
        person[row] = first[row] * psi;
      }
    }
    TrueClusterCovariance spread = new TrueClusterCovariance(cluster, person, visit);
    spread.add(covariance, continuous, first);
    if (conditional && !linear) {
      Covariance squared = squared();
      Arrays.setAll(
          beyond,
          row ->
              beyond[row] == 0
                  ? 0
                  : Math.sqrt(beyond[row] / squared.shared(cluster.treated()[row])));
      spread.add(squared, continuous, beyond);
    }
    return spread;
  }

  /** The shape of the higher terms of the series: each covariance squared. */
  private Covariance squared() {
    double control = Math.pow(covariance.shared(false), 2);
    double lasting = covariance.intercept();
    return new Covariance(
        Math.max(0, control - lasting * lasting),
        2 * covariance.lambda(),
        lasting,
        0,
        Math.sqrt(Math.max(0, Math.pow(covariance.shared(true), 2) - control)));
  }
}
