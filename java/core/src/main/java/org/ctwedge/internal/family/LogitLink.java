package org.ctwedge.internal.family;

/** η = log(μ/(1 − μ)). */
enum LogitLink implements LinkFunction {
  INSTANCE;

  @Override
  public String label() {
    return "logit";
  }

  @Override
  public String scale() {
    return "log odds";
  }

  @Override
  public String ratioOf(String mean) {
    return "odds";
  }

  @Override
  public String binaryRegression() {
    return "logistic";
  }

  @Override
  public double predictor(double mean) {
    return Math.log(mean / (1 - mean));
  }

  @Override
  public double mean(double predictor) {
    return 1 / (1 + Math.exp(-predictor));
  }

  @Override
  public double interiorMean(double predictor) {
    return mean(Math.max(-300, Math.min(35, predictor)));
  }

  @Override
  public double slope(double mean) {
    return mean * (1 - mean);
  }

  @Override
  public double curvature(double mean) {
    return 1 - 2 * mean;
  }

  @Override
  public double thirdDerivativeRatio(double mean) {
    return 1 - 6 * mean * (1 - mean);
  }

  @Override
  public double latentVariance(double risk) {
    return Math.PI * Math.PI / 3;
  }
}
