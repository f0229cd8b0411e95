package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Model;

/**
 * The sampling distribution of an analysis's estimates, for one layout of people and one working
 * covariance. With B = ΣBᵢ and h = B⁻¹c, the estimate of c'β has the mean h'Σmᵢ and the variance
 * h'(ΣMᵢ)h, whether or not the mean and the covariance of the working model are right.
 */
public final class SamplingDistribution {
  /** Scoring settles in under ten steps where there is a solution. */
  private static final int MOST_STEPS = 40;

  /** The change in a linear predictor at which scoring stops. */
  private static final double SETTLED = 1e-8;

  /**
   * A direction that keeps a smaller share of its information has lost it all, but for rounding.
   */
  private static final double SINGULAR = 1e-9;

  /** The cosine between a contrast and such a direction at which the contrast is lost with it. */
  private static final double INVOLVED = 1e-4;

  /** The relative rounding error of a fitted value, which is no misfit. */
  private static final double FITTED_ROUNDING = 1e-11;

  /**
   * The second-order terms of a binary or count outcome, whose variance moves with its mean.
   *
   * @param slope how fast the log of the standard error rises with the estimate
   * @param strain a further bias, of a mixed model whose truth has no normal random effects
   */
  public record SecondOrderTerms(double bias, double slope, double strain) {
    public static final SecondOrderTerms NONE = new SecondOrderTerms(0, 0, 0);
  }

  final int width;
  final List<LinearisedCluster> clusters = new ArrayList<>();
  final List<ClusterScoreMoments> shares = new ArrayList<>();
  double[] information;
  double[] variance;
  double[] factor;
  double[] beta;

  private final TrueOutcomeModel outcomes;
  private final Model model;
  private final Covariance working;
  private final double known;

  /** If the true covariance is a multiple of the working one, give that multiple, or else NaN. */
  public SamplingDistribution(
      List<PlannedCluster> layout,
      TrueOutcomeModel outcomes,
      Model model,
      Covariance working,
      double known) {
    this.outcomes = outcomes;
    this.model = model;
    this.working = working;
    this.known = known;
    width = layout.get(0).x().length;
    information = new double[0];
    variance = information;
    factor = information;
    beta = information;
    layout.forEach(one -> clusters.add(LinearisedCluster.start(one, outcomes, model, working)));
    solve();
    for (int step = 0; !model.family().continuous() && moved(); step++) {
      if (step == MOST_STEPS) {
        throw outside();
      }
      clusters.replaceAll(
          one ->
              LinearisedCluster.of(
                  one.cluster(), one.cluster().times(beta), outcomes, model, working));
      solve();
    }
  }

  /** Whether the working covariance is the true one, but for its scale. */
  boolean right() {
    return !Double.isNaN(known);
  }

  public boolean estimatesCorrelation() {
    return model.correlation().clustered() && !model.fixed().any();
  }

  private InputException outside() {
    return new InputException(
        "The analysis has no solution in this scenario: under the "
            + model.link()
            + " link its fitted values leave their range. Fit the true kind of effect and period"
            + " indicators, or use another link.");
  }

  private WorkingCovarianceInverse inverse(LinearisedCluster one) {
    return new WorkingCovarianceInverse(
        one.cluster(), one.weight(), working, model.correlation().continuous());
  }

  private void solve() {
    shares.clear();
    information = new double[width * width];
    variance = new double[width * width];
    double[] mean = new double[width];
    for (LinearisedCluster one : clusters) {
      Parallel.stopIfInterrupted();
      ClusterScoreMoments share = ClusterScoreMoments.of(one, inverse(one), known);
      shares.add(share);
      FlatMatrices.add(information, share.copies(), share.information());
      FlatMatrices.add(variance, share.copies(), share.variance());
      FlatMatrices.add(mean, share.copies(), share.mean());
    }
    if (!Double.isFinite(Vectors.dot(mean, mean))) {
      throw outside();
    }
    factor = information.clone();
    Cholesky.factor(factor, width, new double[width]);
    beta = FlatMatrices.solve(factor, mean);
  }

  private boolean moved() {
    for (LinearisedCluster one : clusters) {
      double[] predictor = one.cluster().times(beta);
      for (int row = 0; row < predictor.length; row++) {
        if (Math.abs(predictor[row] - one.predictor()[row]) > SETTLED) {
          return true;
        }
      }
    }
    return false;
  }

  public double expected(double[] contrast) {
    return Vectors.dot(contrast, beta);
  }

  public double variance(double[] contrast) {
    return Vectors.quadratic(variance, FlatMatrices.solve(factor, contrast));
  }

  /** c'B⁻¹c, which times σ² is the model-based variance. */
  public double unscaled(double[] contrast) {
    return Vectors.dot(contrast, FlatMatrices.solve(factor, contrast));
  }

  /**
   * An estimate that falls short of its mean moves the fitted values by Xh/c'h times as much, and
   * with them each row's share of the variance.
   */
  public SecondOrderTerms skew(double[] contrast) {
    if (model.family().continuous()) {
      return SecondOrderTerms.NONE;
    }
    double[] h = FlatMatrices.solve(factor, contrast);
    double bias = 0;
    double slope = 0;
    double strain = 0;
    for (LinearisedCluster one : clusters) {
      PlannedCluster cluster = one.cluster();
      double[] shift = cluster.times(h);
      double[] scaled = new double[shift.length];
      for (int k = 0; k < width; k++) {
        FlatMatrices.add(scaled, h[k], one.x()[k]);
      }
      double[] w = inverse(one).solve(scaled);
      for (int row = 0; row < w.length; row++) {
        double noise = w[row] * w[row] * one.truth().visit[row] / cluster.people()[row];
        bias -= cluster.copies() * noise * shift[row] * one.curvature(row) / 2;
        slope += cluster.copies() * noise * shift[row] * one.tilt(row) / 2;
      }
      if (model.conditional() && !outcomes.conditional()) {
        strain += cluster.copies() * Vectors.dot(w, one.strain(working));
      }
    }
    double unit = Vectors.dot(contrast, h);
    return new SecondOrderTerms(bias / unit, slope / unit / variance(contrast), strain);
  }

  /** The variance without one copy of a cluster's people in one period; infinite if it is lost. */
  public double varianceWithout(double[] contrast, int cluster, int period) {
    Parallel.stopIfInterrupted();
    PlannedCluster rest = clusters.get(cluster).cluster().without(period);
    double[] less = information.clone();
    FlatMatrices.add(less, -1, shares.get(cluster).information());
    double[] spread = variance.clone();
    FlatMatrices.add(spread, -1, shares.get(cluster).variance());
    if (rest.size() > 0) {
      LinearisedCluster one =
          LinearisedCluster.of(rest, rest.times(beta), outcomes, model, working);
      ClusterScoreMoments after = ClusterScoreMoments.of(one, inverse(one), known);
      FlatMatrices.add(less, 1, after.information());
      FlatMatrices.add(spread, 1, after.variance());
    }
    double[] root = factorOfPart(less);
    return estimable(root, contrast)
        ? Vectors.quadratic(spread, FlatMatrices.solve(root, contrast))
        : Double.POSITIVE_INFINITY;
  }

  /** The factor of a part of B, which passes over the directions that it does not inform. */
  double[] factorOfPart(double[] part) {
    double[] floor = new double[width];
    for (int k = 0; k < width; k++) {
      floor[k] =
          SINGULAR * Math.pow(factor[k * width + k], 2)
              + FlatMatrices.ROUNDING * information[k * width + k];
    }
    double[] root = part.clone();
    Cholesky.factor(root, width, floor);
    return root;
  }

  /** Whether a contrast has no share in any direction that a factor passed over. */
  boolean estimable(double[] root, double[] contrast) {
    for (int column = 0; column < width; column++) {
      if (Cholesky.skipped(root, width, column)) {
        double[] direction = Cholesky.regression(root, width, column);
        direction[column] = -1;
        double most = Math.sqrt(Vectors.quadratic(information, direction) * unscaled(contrast));
        if (Math.abs(Vectors.dot(contrast, direction)) > INVOLVED * most) {
          return false;
        }
      }
    }
    return true;
  }

  /** The most by which the columns miss the true mean, in standard deviations of one outcome. */
  public double misfit() {
    double most = 0;
    for (LinearisedCluster one : clusters) {
      double[] residual = residual(one);
      for (int row = 0; row < residual.length; row++) {
        double miss = Math.abs(residual[row]) - FITTED_ROUNDING * Math.abs(one.response()[row]);
        most = Math.max(most, miss / Math.sqrt(one.truth().visit[row]));
      }
    }
    return most;
  }

  /** The expected working response, less the fit to it. */
  double[] residual(LinearisedCluster one) {
    double[] residual = one.response().clone();
    for (int k = 0; k < width; k++) {
      FlatMatrices.add(residual, -beta[k], one.x()[k]);
    }
    return residual;
  }
}
