package org.ctwedge.internal.planning;

import static org.ctwedge.support.Checks.close;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.planning.SandwichDistribution.LeverageCorrection;
import org.ctwedge.internal.planning.SandwichDistribution.VarianceMoments;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Method;
import org.ctwedge.model.Model;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;

/** The moments that power rests on, against their textbook formulas in dense matrices. */
class PlanningMomentsTest {
  private static final double TOLERANCE = 1e-9;
  private static final double RESIDUAL = 1.7;
  private static final double[] EFFECT = {0, 0, 0, 1};
  private static final Covariance TRUE = new Covariance(0.2, 0.4, 0.1, 0, 0.3);
  private static final Covariance WORKING =
      new Covariance(0.1, Double.POSITIVE_INFINITY, 0.35, -0.1, 0.2);

  /** Three periods of three rows. The true mean has noise that the columns cannot fit. */
  private static List<PlannedCluster> layout(boolean cohort) {
    Random random = new Random(cohort ? 1 : 2);
    List<PlannedCluster> clusters = new ArrayList<>();
    for (int i = 0; i < 4; i++) {
      int n = 9;
      PlannedCluster one =
          new PlannedCluster(
              1 + i % 2,
              new int[n],
              new double[n],
              new boolean[n],
              new double[n],
              new int[n],
              new int[n],
              cohort ? new double[] {2, 5} : new double[0],
              new double[n],
              new double[4][n]);
      for (int row = 0; row < n; row++) {
        one.period()[row] = 1 + row / 3;
        one.time()[row] = (row + random.nextDouble()) / 3;
        one.treated()[row] = row / 3 > i % 3;
        one.stratum()[row] = cohort && row % 3 < 2 ? row % 3 : PlannedCluster.ONCE;
        one.people()[row] = !cohort ? 1 : row % 3 < 2 ? one.members()[row % 3] : 3;
        one.x()[row / 3][row] = 1;
        one.x()[3][row] = one.treated()[row] ? 1 : 0;
        one.predictor()[row] = 0.5 * one.x()[3][row] + 0.3 * random.nextGaussian();
      }
      clusters.add(one);
    }
    return clusters;
  }

  private static SimpleMatrix covariance(PlannedCluster one, Covariance of, boolean continuous) {
    SimpleMatrix dense = new SimpleMatrix(one.size(), one.size());
    for (int a = 0; a < one.size(); a++) {
      for (int b = 0; b < one.size(); b++) {
        double gap =
            Math.abs(
                continuous ? one.time()[a] - one.time()[b] : one.period()[a] - one.period()[b]);
        double first = one.treated()[a] ? 1 : 0;
        double second = one.treated()[b] ? 1 : 0;
        boolean samePeople =
            a == b
                || (one.stratum()[a] == one.stratum()[b]
                    && one.stratum()[a] != PlannedCluster.ONCE);
        dense.set(
            a,
            b,
            of.theta() * (gap == 0 ? 1 : Math.exp(-of.lambda() * gap))
                + (of.l11() + first * of.l21()) * (of.l11() + second * of.l21())
                + first * second * of.l22() * of.l22()
                + ((samePeople ? of.person() : 0) + (a == b ? 1 : 0)) / one.people()[a]);
      }
    }
    return dense;
  }

  /** The whole trial, with every copy of a cluster written out. */
  private static final class DenseTrial {
    final SimpleMatrix x = new SimpleMatrix(54, 4);
    final SimpleMatrix mean = new SimpleMatrix(54, 1);
    final SimpleMatrix sigma = new SimpleMatrix(54, 54);
    final SimpleMatrix v = new SimpleMatrix(54, 54);
    final SimpleMatrix weighted;
    final SimpleMatrix information;
    final SimpleMatrix residualMaker;
    final SamplingDistribution sampling;

    DenseTrial(boolean cohort, Model model) {
      Covariance truth = TRUE.withPerson(cohort ? 0.6 : 0);
      Covariance working = WORKING.withPerson(cohort ? 0.3 : 0);
      int at = 0;
      for (PlannedCluster one : layout(cohort)) {
        for (int copy = 0; copy < one.copies(); copy++, at += one.size()) {
          x.insertIntoThis(at, 0, new SimpleMatrix(one.x()).transpose());
          mean.insertIntoThis(at, 0, new SimpleMatrix(one.predictor()));
          sigma.insertIntoThis(at, at, covariance(one, truth, true).scale(RESIDUAL));
          v.insertIntoThis(at, at, covariance(one, working, false));
        }
      }
      weighted = x.transpose().mult(v.invert());
      information = weighted.mult(x);
      residualMaker = SimpleMatrix.identity(54).minus(x.mult(information.solve(weighted)));
      TrueOutcomeModel outcomes =
          new TrueOutcomeModel(
              new VarianceFunction(
                  OutcomeFamily.of(Family.GAUSSIAN), LinkFunction.of(Link.IDENTITY)),
              truth,
              true,
              false,
              RESIDUAL);
      sampling = new SamplingDistribution(layout(cohort), outcomes, model, working, Double.NaN);
    }

    /** The matrix A of a sandwich y'Ay. */
    SimpleMatrix sandwich(boolean leftOut) {
      SimpleMatrix form = new SimpleMatrix(54, 54);
      for (int at = 0; at < 54; at += 9) {
        SimpleMatrix own = weighted.cols(at, at + 9);
        SimpleMatrix bread =
            leftOut ? information.minus(own.mult(x.rows(at, at + 9))) : information;
        SimpleMatrix d = bread.solve(own).rows(3, 4).mult(residualMaker.rows(at, at + 9));
        form = form.plus(d.transpose().mult(d));
      }
      return form;
    }
  }

  @Test
  void theWorkingInverseAndDeterminantAreThoseOfTheMatrix() {
    Covariance working = new Covariance(0.2, 0.7, 0.3, -0.1, 0.2, 0.5);
    for (boolean continuous : new boolean[] {false, true}) {
      PlannedCluster one = layout(true).get(0);
      double[] weight = new double[one.size()];
      Arrays.fill(weight, 1);
      WorkingCovarianceInverse inverse =
          new WorkingCovarianceInverse(one, weight, working, continuous);
      SimpleMatrix dense = covariance(one, working, continuous);
      close(Math.log(dense.determinant()), inverse.logDeterminant(), TOLERANCE);
      SimpleMatrix solved = dense.solve(new SimpleMatrix(one.predictor()));
      for (int row = 0; row < one.size(); row++) {
        close(solved.get(row), inverse.solve(one.predictor())[row], TOLERANCE);
      }
    }
  }

  @Test
  void aMisspecifiedEstimateAndItsSandwichesHaveTheirDenseMoments() {
    for (boolean cohort : new boolean[] {false, true}) {
      DenseTrial trial = new DenseTrial(cohort, Model.of(Correlation.NE));
      SimpleMatrix estimator = trial.information.solve(trial.weighted).rows(3, 4);
      close(estimator.dot(trial.mean), trial.sampling.expected(EFFECT), TOLERANCE);
      close(estimator.mult(trial.sigma).dot(estimator), trial.sampling.variance(EFFECT), TOLERANCE);
      close(trial.information.invert().get(3, 3), trial.sampling.unscaled(EFFECT), TOLERANCE);
      for (LeverageCorrection correction :
          List.of(LeverageCorrection.NONE, LeverageCorrection.WHOLE)) {
        SimpleMatrix form = trial.sandwich(correction == LeverageCorrection.WHOLE);
        SimpleMatrix product = form.mult(trial.sigma);
        SimpleMatrix square = product.mult(product);
        SimpleMatrix moved = form.mult(trial.mean);
        double mean = product.trace() + trial.mean.dot(moved);
        double variance = 2 * square.trace() + 4 * trial.mean.dot(product.mult(moved));
        double third = 8 * square.mult(product).trace() + 24 * trial.mean.dot(square.mult(moved));
        VarianceMoments found =
            new SandwichDistribution(trial.sampling, correction, new double[0][]).moments(EFFECT);
        close(mean, found.mean(), TOLERANCE);
        close(variance, found.variance(), TOLERANCE);
        close(2 * estimator.mult(trial.sigma).dot(moved), found.covariance(), TOLERANCE);
        close(third * mean / (2 * variance * variance), found.excess(), TOLERANCE);
      }
    }
  }

  @Test
  void theExpectedDevianceHasTheMeanResidualSumOfSquares() {
    for (Method method : List.of(Method.REML, Method.ML)) {
      Model model = Model.of(Correlation.NE).with(method);
      DenseTrial trial = new DenseTrial(false, model);
      SimpleMatrix projection = trial.v.solve(trial.residualMaker);
      double divisor = method == Method.REML ? 50 : 54;
      double scale =
          (projection.mult(trial.sigma).trace() + trial.mean.dot(projection.mult(trial.mean)))
              / divisor;
      ExpectedDeviance.ExpectedFit found =
          new ExpectedDeviance(trial.sampling, model, false).at(WORKING);
      close(scale, found.scale(), TOLERANCE);
      // Each of the 18 cluster-periods is reduced to the mean of 3, which takes log 3 from log|V|.
      close(
          Math.log(trial.v.determinant())
              - 18 * Math.log(3)
              + divisor * Math.log(scale)
              + (method == Method.REML ? Math.log(trial.information.determinant()) : 0),
          found.deviance(),
          TOLERANCE);
    }
  }

  @Test
  void averagesOverARandomEffectAreTheirIntegrals() {
    for (Family family : List.of(Family.BINOMIAL, Family.POISSON)) {
      Link link = family.defaultLink();
      double[] sums = new double[4];
      for (int k = -900; k <= 900; k++) {
        double mu = link.mean(-0.7 + 0.8 * k / 100);
        double weight = Math.exp(-k * k / 2e4) / Math.sqrt(2 * Math.PI) / 100;
        FlatMatrices.add(
            sums, weight, new double[] {mu, mu * mu, link.slope(mu), family.variance(mu)});
      }
      RandomEffectAverages found =
          RandomEffectAverages.of(
              new VarianceFunction(OutcomeFamily.of(family), LinkFunction.of(link)), -0.7, 0.64);
      close(sums[0], found.mean(), TOLERANCE);
      close(sums[1] - sums[0] * sums[0], found.variance(), TOLERANCE);
      close(sums[2], found.information(), TOLERANCE);
      close(sums[3], found.noise(), TOLERANCE);
    }
  }

  @Test
  void aScaledChiSquaredVarianceGivesTheNoncentralT() {
    for (double df : new double[] {3, 9, 40}) {
      WaldTestPower test = new WaldTestPower(5, 4, 4, 2 / df, 0, 1);
      close(Distributions.power(2.5, df, 0.05), test.power(Distributions.critical(0.95, df)), 1e-5);
    }
  }
}
