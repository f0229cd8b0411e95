package org.ctwedge.internal.sampling;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.Set;
import org.apache.commons.math3.analysis.solvers.BrentSolver;
import org.apache.commons.math3.special.Erf;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.ctwedge.internal.numeric.Autoregression;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.decomposition.chol.CholeskyDecompositionInner_DDRM;

/**
 * Binary outcomes with given risks and correlations, as normal variables that fall below a
 * threshold (after Emrich and Piedmonte, 1991). It serves where {@link ConditionalLinearSampler}
 * would take risks outside 0 to 1, as in a cohort with rare events.
 *
 * <p>Each normal variable is a weighted sum of the cluster's level, its response to the
 * intervention, the person and noise. The weights depend on the risk, so that every risk and the
 * ICC at every risk are exact. Other correlations are close, and {@link #error} says how close.
 */
public final class ThresholdSampler {
  /** Predictors at which the weights are solved. Between them they are interpolated. */
  private static final int KNOTS = 33;

  /** Intervals of Simpson's rule, for an integrand that is smooth. */
  private static final int STEPS = 32;

  /** Correlations are checked over at most this many periods, beyond which they are small. */
  private static final int LONGEST_GAP = 6;

  /** An error in a smaller correlation matters little, and is judged against this one. */
  private static final double SMALL_CORRELATION = 0.04;

  /** Correlations of the noise shrink by this factor until they form a valid matrix. */
  private static final double SHRINKAGE = 0.9;

  private static final double NO_NOISE = 1e-6;

  private static final int CLUSTER = 0;
  private static final int RESPONSE = 1;
  private static final int PERSON = 2;

  private final DataGeneratingModel truth;
  private final double lowest;
  private final double width;

  /** The correlation of the cluster's level a period apart. */
  private final double lasting;

  /** Each part's share of the variance: by condition, then at even steps of the predictor. */
  private final double[][][] shares = new double[2][KNOTS][];

  /** The correlation of one person's noise, by the periods between visits, and its lower factor. */
  private final double[] echo;

  private final double[][] factor;

  private record Pair(
      double first,
      boolean firstTreated,
      double second,
      boolean secondTreated,
      int gap,
      boolean samePerson) {}

  public ThresholdSampler(DataGeneratingModel truth) {
    this.truth = truth;
    DoubleSummaryStatistics range = truth.predictorRange();
    lowest = range.getMin();
    width = Math.max(1e-12, range.getMax() - lowest) / (KNOTS - 1);
    Covariance asked = truth.covariance();
    double middle = range.getAverage();
    lasting =
        asked.icc(false) == 0
            ? 1
            : latent(middle, asked.icc(false) * asked.cac(false))
                / latent(middle, asked.icc(false));
    for (int k = 0; k < KNOTS; k++) {
      shares[0][k] = solve(lowest + k * width, false);
      shares[1][k] = solve(lowest + k * width, true);
    }
    echo = new double[truth.periods()];
    factor = solveEcho(middle);
  }

  /**
   * A decay among normal variables would make a person's own correlation fall too fast. Noise that
   * is correlated at longer gaps makes up for it, as far as any correlation matrix can.
   */
  private double[][] solveEcho(double predictor) {
    Covariance asked = truth.covariance();
    double[] own = solve(predictor, false);
    double noise = 1 - own[CLUSTER] - own[PERSON];
    echo[0] = 1;
    for (int gap = 2; asked.person() > 0 && noise > NO_NOISE && gap < echo.length; gap++) {
      double shared = asked.intercept() + asked.theta() * asked.phi(gap) + asked.person();
      double wanted = latent(predictor, shared / (1 + truth.scatter().random(false)));
      echo[gap] = (wanted - own[CLUSTER] * phi(gap) - own[PERSON]) / noise;
    }
    while (true) {
      DMatrixRMaj matrix = new DMatrixRMaj(echo.length, echo.length);
      Arrays.setAll(matrix.data, k -> echo[Math.abs(k / echo.length - k % echo.length)]);
      if (new CholeskyDecompositionInner_DDRM(true).decompose(matrix)) {
        return matrix.get2DData();
      }
      Arrays.setAll(echo, gap -> gap == 0 ? 1 : SHRINKAGE * echo[gap]);
    }
  }

  /** Each row's standard normal noise. */
  private double[] noises(Rows rows, NormalizedGaussianSampler normal) {
    double[] noise = new double[rows.size()];
    int[] person = rows.person();
    for (int i = 0; i < rows.clusters(); i++) {
      double[][] draws = new double[truth.members(i)][echo.length];
      for (double[] member : draws) {
        Arrays.setAll(member, j -> normal.sample());
      }
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          noise[row] =
              person != null && person[row] < draws.length
                  ? Vectors.dot(factor[rows.period()[s] - 1], draws[person[row]])
                  : normal.sample();
        }
      }
    }
    return noise;
  }

  private double[] solve(double predictor, boolean treated) {
    Covariance asked = truth.covariance();
    double total = 1 + truth.scatter().random(treated);
    double cluster = latent(predictor, (asked.intercept() + asked.theta()) / total);
    double response = Math.max(0, latent(predictor, asked.icc(treated)) - cluster);
    double own = (asked.lasting(treated) + asked.theta() * asked.r() + asked.person()) / total;
    double person = asked.person() == 0 ? 0 : latent(predictor, own) - cluster * lasting - response;
    return new double[] {cluster, response, Math.max(0, Math.min(person, 1 - cluster - response))};
  }

  /** The correlation of normal variables that gives this one to two outcomes of one risk. */
  private double latent(double predictor, double correlation) {
    double top = Math.nextDown(1.0);
    return correlation == 0 || correlation(predictor, predictor, top) <= correlation
        ? Math.ceil(correlation)
        : new BrentSolver(1e-9)
            .solve(200, rho -> correlation(predictor, predictor, rho) - correlation, 0, top);
  }

  /** Plackett's integral for the covariance of two such outcomes, by Simpson's rule. */
  private double correlation(double first, double second, double rho) {
    double a = threshold(first);
    double b = threshold(second);
    double step = Math.asin(Math.min(rho, 1 - 1e-12)) / STEPS;
    double sum = 0;
    for (int k = 0; k <= STEPS; k++) {
      double sine = Math.sin(k * step);
      double height = Math.exp(-(a - b) * (a - b) / (2 * (1 - sine * sine)) - a * b / (1 + sine));
      sum += (k == 0 || k == STEPS ? 1 : 2 + 2 * (k % 2)) * height;
    }
    return sum * step / (6 * Math.PI) / spread(first) / spread(second);
  }

  private double threshold(double predictor) {
    return Math.sqrt(2) * Erf.erfInv(2 * truth.link().mean(predictor) - 1);
  }

  private double spread(double predictor) {
    return Math.sqrt(truth.scatter().variance(predictor, false));
  }

  /** Fills in the roots of the three shares, and returns that of the noise's. */
  private double weights(double predictor, boolean treated, double[] weights) {
    double at = Math.max(0, Math.min(KNOTS - 1, (predictor - lowest) / width));
    int k = Math.min(KNOTS - 2, (int) at);
    double[][] own = shares[treated ? 1 : 0];
    double noise = 1;
    for (int part = 0; part < weights.length; part++) {
      double share = own[k][part] + (at - k) * (own[k + 1][part] - own[k][part]);
      weights[part] = Math.sqrt(share);
      noise -= share;
    }
    return Math.sqrt(Math.max(0, noise));
  }

  private double phi(double gap) {
    return gap == 0
        ? 1
        : truth.scatter().origin().correlation().decays() ? Math.pow(lasting, gap) : lasting;
  }

  /** The worst error in a correlation between two periods, as a share of the one asked for. */
  public double error() {
    Set<Pair> pairs = new HashSet<>();
    double[] control = new double[truth.periods()];
    Arrays.setAll(control, j -> Arrays.stream(truth.control(j + 1)).average().orElseThrow());
    for (int i = 0; i < truth.clusters(); i++) {
      for (int a = 1; a <= truth.periods(); a++) {
        for (int b = a + 1; b <= Math.min(truth.periods(), a + LONGEST_GAP); b++) {
          for (int g = 0; g < truth.groups().count(); g++) {
            if (truth.size()[i][a - 1] > 0
                && truth.size()[i][b - 1] > 0
                && truth.groups().share(i, g) > 0) {
              for (boolean same :
                  new boolean[] {false, truth.stayers(i, a) > 0 && truth.stayers(i, b) > 0}) {
                pairs.add(
                    new Pair(
                        control[a - 1] + truth.departure(i, a, g),
                        truth.treated()[i][a - 1],
                        control[b - 1] + truth.departure(i, b, g),
                        truth.treated()[i][b - 1],
                        b - a,
                        same));
              }
            }
          }
        }
      }
    }
    return pairs.stream().mapToDouble(this::error).max().orElse(0);
  }

  private double error(Pair pair) {
    double[] a = new double[3];
    double[] b = new double[3];
    double noise =
        weights(pair.first, pair.firstTreated, a) * weights(pair.second, pair.secondTreated, b);
    double rho =
        a[CLUSTER] * b[CLUSTER] * phi(pair.gap)
            + a[RESPONSE] * b[RESPONSE]
            + (pair.samePerson ? a[PERSON] * b[PERSON] + noise * echo[pair.gap] : 0);
    double asked =
        truth
                .scatter()
                .covariance(
                    pair.first,
                    pair.firstTreated,
                    pair.second,
                    pair.secondTreated,
                    pair.gap,
                    pair.samePerson)
            / spread(pair.first)
            / spread(pair.second);
    return Math.abs(correlation(pair.first, pair.second, rho) - asked)
        / Math.max(SMALL_CORRELATION, asked);
  }

  /** Replaces each row's standard normal draw for its person by its outcome. */
  void draw(Rows rows, double[] predictor, NormalizedGaussianSampler normal, double[] y) {
    double[] time = rows.times();
    double[] noises = noises(rows, normal);
    boolean decays = truth.scatter().origin().correlation().decays();
    double[] weights = new double[3];
    for (int i = 0; i < rows.clusters(); i++) {
      double intercept = normal.sample();
      double response = normal.sample();
      double level = intercept;
      double before =
          truth.continuous() ? time[rows.firstRow(i)] : rows.period()[rows.clusterSpell()[i]];
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        if (!decays) {
          level = Math.sqrt(lasting) * intercept + Math.sqrt(1 - lasting) * normal.sample();
        }
        double threshold = 0;
        double noise = 0;
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double now = truth.continuous() ? time[row] : rows.period()[s];
          if (decays && now > before) {
            level = Autoregression.draw(level, 1, 1 - phi(now - before), normal.sample());
            before = now;
          }
          if (row == rows.spellRow()[s] || predictor[row] != predictor[row - 1]) {
            threshold = threshold(predictor[row]);
            noise = weights(predictor[row], rows.treated()[s], weights);
          }
          double sum =
              weights[CLUSTER] * level + weights[RESPONSE] * response + weights[PERSON] * y[row];
          y[row] = sum + noise * noises[row] < threshold ? 1 : 0;
        }
      }
    }
  }
}
