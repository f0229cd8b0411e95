package org.ctwedge.internal.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.rows.Rows;

/**
 * What a Cox model predicts. A participant's cumulative hazard is their stratum's baseline times
 * their relative hazard. Where a coefficient is infinite, relative hazards are within about a
 * millionth of their limits.
 */
public final class CoxHazards {
  /**
   * One stratum's baseline, with Efron's correction for ties.
   *
   * @param increments what the cumulative hazard gains at each of the event times
   */
  public record Baseline(double[] times, double[] increments) {}

  private final LeastSquaresProblem problem;
  private final BaselineStrata strata;
  private final CoxData data;
  private final double[] beta;

  CoxHazards(LeastSquaresProblem problem, BaselineStrata strata, CoxData data, double[] beta) {
    this.problem = problem;
    this.strata = strata;
    this.data = data;
    this.beta = beta;
  }

  private PartialLikelihood likelihood() {
    PartialLikelihood likelihood = new PartialLikelihood(data);
    likelihood.move(beta);
    return likelihood;
  }

  /** By stratum. One without events has no times. */
  public List<Baseline> baselines() {
    PartialLikelihood likelihood = likelihood();
    int[] first = data.sets().firstSlot();
    List<Baseline> baselines = new ArrayList<>();
    for (int s = 0; s < data.sets().strata(); s++) {
      baselines.add(
          new Baseline(
              Arrays.copyOfRange(data.sets().time(), first[s], first[s + 1]),
              IntStream.range(first[s], first[s + 1]).mapToDouble(likelihood::hazard).toArray()));
    }
    return baselines;
  }

  /** Each row's place among the baselines, or −1 if the fit had no such stratum. */
  public int[] stratumOf(Rows rows) {
    return strata.of(rows);
  }

  /** For rows whose periods and exposure times the model covers, with their offsets. */
  public double[] relativeHazards(Rows rows) {
    double[] predictor = problem.matrix(rows).times(beta, new double[rows.size()]);
    double[] offset = rows.offset();
    double[] own = problem.rows().offset();
    double origin = own == null ? 0 : own[0];
    Arrays.setAll(
        predictor, row -> Math.exp(predictor[row] + (offset == null ? 0 : offset[row]) - origin));
    return predictor;
  }

  /** For each of the fit's rows, its cumulative hazard while at risk. It is not weighted. */
  public double[] expectedEvents() {
    double[] expected = likelihood().expected(PartialLikelihood.CONSTANT);
    Arrays.setAll(expected, row -> expected[row] / data.weight()[row]);
    return expected;
  }

  /** Each row's event less its expected events. */
  public double[] martingaleResiduals() {
    double[] residuals = expectedEvents();
    Arrays.setAll(residuals, row -> (data.sets().event()[row] ? 1 : 0) - residuals[row]);
    return residuals;
  }
}
