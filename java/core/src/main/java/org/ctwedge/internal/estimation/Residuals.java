package org.ctwedge.internal.estimation;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.cox.CoxModel;
import org.ctwedge.internal.family.LinkFunction;
import org.ctwedge.internal.family.OutcomeFamily;
import org.ctwedge.internal.family.RowExpansion;
import org.ctwedge.internal.likelihood.LeastSquaresProblem;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Approach;

/**
 * Fitted values and residuals, for the rows as given. Conditional ones count the predicted random
 * effects, which GEE does not have.
 */
public final class Residuals {
  private final FittedModel fit;
  private final Rows rows;
  private final OutcomeFamily family;
  private final double[] predictor;

  /** Found first in a linear model, where it would lose digits as a difference. */
  private final double[] response;

  public Residuals(FittedModel fit, boolean conditional) {
    this.fit = fit;
    rows = fit.rows();
    family = fit.family();
    double[] y = rows.outcomes();
    double[] random =
        conditional && fit.model().approach() == Approach.MIXED
            ? new PredictedRandomEffects(fit).byRow()
            : new double[fit.problem().rows().size()];
    predictor = new double[y.length];
    if (fit.model().family().continuous()) {
      response = linear(fit);
      Arrays.setAll(response, row -> response[row] - random[row]);
      Arrays.setAll(predictor, row -> y[row] - response[row]);
      return;
    }
    CoxModel cox = fit.cox();
    if (cox != null) {
      double[] expected = cox.hazards().expectedEvents();
      Arrays.setAll(predictor, row -> Math.log(expected[row]));
      response = cox.hazards().martingaleResiduals();
      return;
    }
    double[] fixed =
        fit.problem().matrix().times(fit.optimum().solution().whole(), new double[random.length]);
    double[] offset = rows.offset();
    response = new double[y.length];
    for (int row = 0; row < y.length; row++) {
      int own = fit.rowOf(row);
      predictor[row] =
          own < 0
              ? fit.model().link().of(family.linkedOutcome(y[row]))
              : fixed[own] + random[own] + (offset == null ? 0 : offset[row]);
      response[row] = y[row] - family.expectation(fit.model().link().mean(predictor[row]));
    }
  }

  /** y − offset − Xβ. */
  static double[] linear(FittedModel fit) {
    LeastSquaresProblem problem = fit.problem();
    double[] residuals = problem.rows().outcomes().clone();
    double[] beta = fit.optimum().solution().beta();
    problem.forEachRow(
        (row, x) ->
            residuals[row] =
                (residuals[row] - Vectors.dot(x, problem.offset()))
                    - problem.outcomeScale() * Vectors.dot(x, beta));
    return residuals;
  }

  public double[] predictors() {
    return predictor;
  }

  /** The expected outcomes. For an ordinal outcome, each is the mean of its categories' values. */
  public double[] means() {
    return Arrays.stream(linkedMeans()).map(family::expectation).toArray();
  }

  private double[] linkedMeans() {
    return Arrays.stream(predictor).map(fit.model().link()::mean).toArray();
  }

  public double[] response() {
    return response;
  }

  /** Over the standard deviation that the family gives a row's mean, but for any free scale. */
  public double[] pearson() {
    double[] values = linkedMeans();
    Arrays.setAll(
        values,
        row ->
            response[row] == 0
                ? 0
                : response[row] * Math.sqrt(rows.weight(row) / family.variance(values[row])));
    return values;
  }

  /** The signed roots of each row's share of the deviance. */
  public double[] deviance() {
    if (fit.model().family().continuous()) {
      return pearson();
    }
    double[] values = linkedMeans();
    for (int row = 0; row < values.length; row++) {
      double share = rows.weight(row) * family.unitDeviance(rows.outcomes()[row], values[row]);
      values[row] = Math.signum(response[row]) * Math.sqrt(Math.max(0, share));
    }
    return values;
  }

  /**
   * Each row's score, the derivative of its log-likelihood by its predictor, and its weight in the
   * working model. Both are 0 where the mean is 0 or 1 in the limit.
   */
  public RowExpansion derivatives() {
    LinkFunction link = LinkFunction.of(fit.model().link());
    RowExpansion expansion =
        new RowExpansion(rows.outcomes(), rows.count(), family.parameters().length);
    System.arraycopy(predictor, 0, expansion.predictor, 0, predictor.length);
    if (family.weightsAreObserved(link)) {
      family.expand(link, expansion);
    } else {
      family.expect(link, expansion);
    }
    for (int row = 0; row < predictor.length; row++) {
      if (fit.rowOf(row) < 0) {
        expansion.score[row] = 0;
        expansion.weight[row] = 0;
      }
    }
    return expansion;
  }

  /** The mean square of the Pearson residuals, over the rows less the coefficients. */
  public double dispersion() {
    double[] pearson = pearson();
    return Vectors.dot(pearson, pearson) / (informative() - fit.problem().fixed().length);
  }

  private long informative() {
    return IntStream.range(0, rows.size()).filter(row -> fit.rowOf(row) >= 0).count();
  }
}
