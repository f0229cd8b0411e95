package org.ctwedge.internal.truth;

import java.util.function.DoubleUnaryOperator;
import org.ctwedge.internal.family.NormalAverage;

/**
 * Constant hazards of the event, of a competing event and of loss to follow-up. Each is cumulative
 * over the longest follow-up, and a scenario's predictor is the logarithm of the first.
 *
 * @param periodLength in the unit of follow-up if hazards follow the calendar, and otherwise 0
 */
public record TrueEventTimes(
    double length, double competing, double censoring, double periodLength) {
  /** Times at which the Cox score is summed. Its integrand is smooth. */
  private static final int POINTS = 40;

  /** No risk that a double can tell from 1 needs a larger cumulative hazard. */
  private static final double LARGEST_HAZARD = 1e17;

  /** The cumulative hazard of one of two events, from both their risks. */
  public static double hazardOf(double risk, double otherRisk) {
    return risk == 0 ? 0 : -Math.log1p(-risk - otherRisk) * risk / (risk + otherRisk);
  }

  /** The cumulative incidence of the event, if nobody were lost. */
  public double risk(double hazard) {
    return share(hazard, hazard + competing);
  }

  /** The cumulative hazard that gives this risk. */
  public double hazard(double risk) {
    double least = -Math.log1p(-risk);
    return competing == 0
        ? least
        : Math.exp(
            TrueVarianceModel.root(
                log -> risk(Math.exp(log)) - risk, Math.log(least), Math.log(LARGEST_HAZARD)));
  }

  private static double share(double own, double all) {
    return -Math.expm1(-all) * own / all;
  }

  /** The chance that the event is observed, averaged over a normal frailty. */
  double observed(double predictor, double variance) {
    return average(
        variance,
        u -> share(Math.exp(predictor + u), Math.exp(predictor + u) + competing + censoring));
  }

  /**
   * The covariance of two participants' indicators of that, if their frailties share some variance.
   */
  double covariance(
      double first, double firstVariance, double second, double secondVariance, double shared) {
    return average(
            shared,
            u ->
                observed(first + u, firstVariance - shared)
                    * observed(second + u, secondVariance - shared))
        - observed(first, firstVariance) * observed(second, secondVariance);
  }

  /**
   * The log hazard ratio at which a Cox model of two equal arms has an expected score of 0, where
   * it leaves out frailties of these variances. They make the hazards non-proportional.
   */
  double coxLimit(double control, double controlVariance, double treated, double treatedVariance) {
    double[][] without = curves(control, controlVariance);
    double[][] with = curves(treated, treatedVariance);
    DoubleUnaryOperator score =
        beta -> {
          double ratio = Math.exp(beta);
          double sum = 0;
          for (int k = 0; k < POINTS; k++) {
            double atRisk = without[0][k] + ratio * with[0][k];
            sum +=
                atRisk > 0
                    ? (with[1][k] * without[0][k] - ratio * without[1][k] * with[0][k]) / atRisk
                    : 0;
          }
          return sum;
        };
    double reach = Math.abs(treated - control) + controlVariance + treatedVariance + 1;
    return TrueVarianceModel.root(score, -reach, reach);
  }

  /** The share at risk, and the density of observed events, through the follow-up. */
  private double[][] curves(double predictor, double variance) {
    double[][] curves = new double[2][POINTS];
    for (int k = 0; k < POINTS; k++) {
      double time = (k + 0.5) / POINTS;
      DoubleUnaryOperator atRisk =
          u -> Math.exp(-time * (Math.exp(predictor + u) + competing + censoring));
      curves[0][k] = average(variance, atRisk);
      curves[1][k] = average(variance, u -> Math.exp(predictor + u) * atRisk.applyAsDouble(u));
    }
    return curves;
  }

  private static double average(double variance, DoubleUnaryOperator function) {
    return variance <= 0 ? function.applyAsDouble(0) : NormalAverage.of(variance, function);
  }
}
