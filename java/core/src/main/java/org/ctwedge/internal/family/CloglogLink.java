package org.ctwedge.internal.family;

import java.util.Arrays;

/** η = log(−log(1 − μ)): the log of the cumulative hazard by which the risk is μ. */
enum CloglogLink implements LinkFunction {
  INSTANCE;

  /** Beyond this predictor the risk is within rounding of 1. */
  private static final double HIGHEST = 3.5;

  /** Beyond this cumulative hazard its exponential overflows. */
  private static final double CERTAIN = 700;

  private static double hazard(double mean) {
    return -Math.log1p(-mean);
  }

  @Override
  public String label() {
    return "cloglog";
  }

  @Override
  public String scale() {
    return "log hazard";
  }

  @Override
  public String ratioOf(String mean) {
    return "hazard";
  }

  @Override
  public String binaryRegression() {
    return "complementary log-log";
  }

  @Override
  public boolean takesExposure() {
    return true;
  }

  @Override
  public double predictor(double mean) {
    return Math.log(hazard(mean));
  }

  @Override
  public double mean(double predictor) {
    return -Math.expm1(-Math.exp(predictor));
  }

  @Override
  public double interiorMean(double predictor) {
    return mean(Math.max(-300, Math.min(HIGHEST, predictor)));
  }

  @Override
  public double slope(double mean) {
    return mean == 1 ? 0 : (1 - mean) * hazard(mean);
  }

  @Override
  public double curvature(double mean) {
    return 1 - hazard(Math.min(mean, Math.nextDown(1.0)));
  }

  @Override
  public double thirdDerivativeRatio(double mean) {
    double bend = curvature(mean);
    return bend * bend + bend - 1;
  }

  @Override
  public void logMean(double predictor, double[] out) {
    double hazard = Math.min(CERTAIN, Math.exp(predictor));
    double odds = Math.expm1(hazard);
    double first = hazard / odds;
    out[0] = -Math.log1p(1 / odds);
    out[1] = first;
    out[2] = first * (1 - hazard - first);
    out[3] = out[2] * (1 - hazard - first) - first * (hazard + out[2]);
  }

  @Override
  public void logComplement(double predictor, double[] out) {
    Arrays.fill(out, -Math.exp(predictor));
  }

  @Override
  public double latentVariance(double risk) {
    return Math.PI * Math.PI / 6;
  }

  @Override
  public double smoothness() {
    return 0.5;
  }
}
