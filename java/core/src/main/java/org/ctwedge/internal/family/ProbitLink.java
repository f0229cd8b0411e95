package org.ctwedge.internal.family;

import org.apache.commons.math3.special.Erf;

/** η = Φ⁻¹(μ), where Φ is the standard normal distribution function and φ its density. */
enum ProbitLink implements LinkFunction {
  INSTANCE;

  /** Beyond this, Φ is within rounding of 1. */
  private static final double FARTHEST = 7.5;

  /** Below this Φ underflows, and φ/Φ has reached its asymptotic series. */
  private static final double TAIL = -35;

  private static final double LOG_ROOT_TWO_PI = Math.log(2 * Math.PI) / 2;

  private static double density(double x) {
    return Math.exp(-x * x / 2 - LOG_ROOT_TWO_PI);
  }

  @Override
  public String label() {
    return "probit";
  }

  @Override
  public String scale() {
    return "probit scale";
  }

  @Override
  public String ratioOf(String mean) {
    return "";
  }

  @Override
  public String binaryRegression() {
    return "probit";
  }

  @Override
  public boolean keepsRisksInRange() {
    return true;
  }

  @Override
  public double predictor(double mean) {
    return Math.sqrt(2) * Erf.erfInv(2 * mean - 1);
  }

  @Override
  public double mean(double predictor) {
    return Erf.erfc(-predictor / Math.sqrt(2)) / 2;
  }

  @Override
  public double interiorMean(double predictor) {
    return mean(Math.max(-FARTHEST, Math.min(FARTHEST, predictor)));
  }

  @Override
  public double slope(double mean) {
    return density(predictor(mean));
  }

  @Override
  public double curvature(double mean) {
    return -predictor(mean);
  }

  @Override
  public double thirdDerivativeRatio(double mean) {
    return predictor(mean) * predictor(mean) - 1;
  }

  @Override
  public void logMean(double predictor, double[] out) {
    double ratio;
    if (predictor < TAIL) {
      double inverse = 1 / (predictor * predictor);
      ratio = -predictor * (1 + inverse * (1 - inverse * (2 - 10 * inverse)));
      out[0] = -predictor * predictor / 2 - LOG_ROOT_TWO_PI - Math.log(ratio);
    } else {
      double mean = mean(predictor);
      ratio = density(predictor) / mean;
      out[0] = Math.log(mean);
    }
    out[1] = ratio;
    out[2] = -ratio * (predictor + ratio);
    out[3] = -out[2] * (predictor + ratio) - ratio * (1 + out[2]);
  }

  @Override
  public void logComplement(double predictor, double[] out) {
    logMean(-predictor, out);
    out[1] = -out[1];
    out[3] = -out[3];
  }

  @Override
  public double latentVariance(double risk) {
    return 1;
  }

  @Override
  public double averageMean(double predictor, double variance) {
    return mean(predictor / Math.sqrt(1 + variance));
  }

  @Override
  public double averageSlope(double predictor, double variance) {
    return density(predictor / Math.sqrt(1 + variance)) / Math.sqrt(1 + variance);
  }

  @Override
  public double predictorOfAverage(double mean, double variance) {
    return predictor(mean) * Math.sqrt(1 + variance);
  }
}
