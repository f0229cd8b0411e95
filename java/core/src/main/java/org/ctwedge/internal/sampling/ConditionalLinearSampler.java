package org.ctwedge.internal.sampling;

import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.ctwedge.internal.numeric.VectorKalmanFilter;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.ctwedge.internal.truth.DataGeneratingModel;

/**
 * Binary outcomes with given risks and correlations: the conditional linear family of Qaqish (2003,
 * Biometrika 90:455).
 *
 * <p>Each person in turn has the risk μ + √v·a, where a is the best linear prediction of their
 * standardised outcome from those so far. Outcomes are scaled to the variance that a continuous one
 * would have, so that a filter for the continuous model gives a.
 */
final class ConditionalLinearSampler {
  /** Under CTD every member of a cohort is in the state, so a visit costs their number squared. */
  private static final int MOST_MEMBERS = 50;

  private static final int INTERCEPT = 0;
  private static final int RESPONSE = 1;
  private static final int PROCESS = 2;
  private static final int MEMBERS = 3;

  private final DataGeneratingModel truth;
  private final Covariance covariance;
  private final Rows rows;
  private final UniformRandomProvider random;
  private final double[] predictor;
  private double clipped;

  private double lastPredictor = Double.NaN;
  private double risk;
  private double spread;

  ConditionalLinearSampler(
      DataGeneratingModel truth, Rows rows, double[] predictor, UniformRandomProvider random) {
    this.truth = truth;
    this.rows = rows;
    this.random = random;
    covariance = truth.covariance();
    this.predictor = predictor;
  }

  static boolean affordable(DataGeneratingModel truth) {
    return !truth.continuous()
        || truth.covariance().person() == 0
        || IntStream.range(0, truth.clusters()).allMatch(i -> truth.members(i) <= MOST_MEMBERS);
  }

  /**
   * Fills in the outcomes, and returns the total by which risks fell outside 0 to 1.
   *
   * @param y under CTD, each person's 1 − φ on entry
   */
  double draw(double[] y) {
    int[] person = covariance.person() > 0 ? rows.person() : null;
    for (int i = 0; i < rows.clusters(); i++) {
      if (person == null || truth.continuous()) {
        alongProcess(i, person == null ? 0 : truth.members(i), y);
      } else {
        overCells(i, person, y);
      }
    }
    return clipped;
  }

  /** The state is the cluster's effects, its process, and the intercepts of a cohort's members. */
  private void alongProcess(int cluster, int members, double[] y) {
    VectorKalmanFilter filter = new VectorKalmanFilter(MEMBERS + members);
    filter.set(INTERCEPT, INTERCEPT, covariance.intercept());
    filter.set(RESPONSE, RESPONSE, covariance.intervention());
    filter.set(PROCESS, PROCESS, covariance.theta());
    for (int member = 0; member < members; member++) {
      filter.set(MEMBERS + member, MEMBERS + member, covariance.person());
    }
    int[] person = rows.person();
    int first = rows.clusterSpell()[cluster];
    for (int s = first; s < rows.clusterSpell()[cluster + 1]; s++) {
      if (!truth.continuous() && s > first) {
        double gap = rows.period()[s] - rows.period()[s - 1];
        filter.decay(PROCESS, covariance.phi(gap), covariance.theta());
      }
      double sd = Math.sqrt(1 + truth.scatter().random(rows.treated()[s]));
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        if (truth.continuous()) {
          filter.decay(PROCESS, 1 - y[row], covariance.theta());
        }
        filter.add(INTERCEPT, 1);
        filter.add(PROCESS, 1);
        if (rows.treated()[s]) {
          filter.add(RESPONSE, 1);
        }
        double noise = 1 + covariance.person();
        if (person != null && person[row] < members) {
          filter.add(MEMBERS + person[row], 1);
          noise = 1;
        }
        filter.observe(outcome(row, filter.predicted(), sd, y), noise);
      }
    }
  }

  /**
   * The state is the level of each period. People are swept out: after k visits, an outcome less w
   * times the sum of those has a noise of its own, of variance 1 + w, where w = ψ²/(1 + kψ²).
   */
  private void overCells(int cluster, int[] person, double[] y) {
    int first = rows.clusterSpell()[cluster];
    int cells = rows.clusterSpell()[cluster + 1] - first;
    VectorKalmanFilter filter = new VectorKalmanFilter(cells);
    int[] stayers = new int[cells];
    for (int a = 0; a < cells; a++) {
      stayers[a] = truth.stayers(cluster, rows.period()[first + a]);
      for (int b = 0; b <= a; b++) {
        double gap = rows.period()[first + a] - rows.period()[first + b];
        boolean treated = rows.treated()[first + a] && rows.treated()[first + b];
        filter.set(a, b, covariance.lasting(treated) + covariance.theta() * covariance.phi(gap));
      }
    }
    int people = rows.firstRow(cluster + 1) - rows.firstRow(cluster);
    double[] sum = new double[people];
    int[] visits = new int[people];
    for (int a = 0; a < cells; a++) {
      double sd = Math.sqrt(1 + truth.scatter().random(rows.treated()[first + a]));
      for (int row = rows.spellRow()[first + a]; row < rows.spellRow()[first + a + 1]; row++) {
        int who = person[row];
        double w = covariance.person() / (1 + visits[who]++ * covariance.person());
        filter.add(a, 1);
        for (int b = 0; b < a; b++) {
          if (who < stayers[b]) {
            filter.add(b, -w);
          }
        }
        double scaled = outcome(row, filter.predicted() + w * sum[who], sd, y);
        filter.observe(scaled - w * sum[who], 1 + w);
        sum[who] += scaled;
      }
    }
  }

  /** Draws a row's outcome, and returns it centred and scaled to the standard deviation given. */
  private double outcome(int row, double predicted, double sd, double[] y) {
    if (predictor[row] != lastPredictor) {
      lastPredictor = predictor[row];
      risk = truth.link().mean(lastPredictor);
      spread = Math.sqrt(risk * (1 - risk));
    }
    double chance = risk + spread / sd * predicted;
    if (chance < 0 || chance > 1) {
      clipped += Math.max(-chance, chance - 1);
    }
    y[row] = random.nextDouble() < chance ? 1 : 0;
    return (y[row] - risk) * (sd / spread);
  }
}
