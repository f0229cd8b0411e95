package org.ctwedge.internal.family;

/** η = log μ. Its averages are those of the lognormal distribution. */
enum LogLink implements LinkFunction {
  INSTANCE;

  @Override
  public String label() {
    return "log";
  }

  @Override
  public String scale() {
    return "log scale";
  }

  @Override
  public String ratioOf(String mean) {
    return mean;
  }

  @Override
  public boolean multiplicative() {
    return true;
  }

  @Override
  public boolean takesExposure() {
    return true;
  }

  @Override
  public double predictor(double mean) {
    return Math.log(mean);
  }

  @Override
  public double mean(double predictor) {
    return Math.exp(predictor);
  }

  @Override
  public double interiorMean(double predictor) {
    return mean(Math.max(-300, predictor));
  }

  @Override
  public double slope(double mean) {
    return mean;
  }

  @Override
  public double curvature(double mean) {
    return 1;
  }

  @Override
  public double thirdDerivativeRatio(double mean) {
    return 1;
  }

  @Override
  public void logMean(double predictor, double[] out) {
    out[0] = predictor;
    out[1] = 1;
    out[2] = 0;
    out[3] = 0;
  }

  @Override
  public double averageMean(double predictor, double variance) {
    return Math.exp(predictor + variance / 2);
  }

  @Override
  public double averageSlope(double predictor, double variance) {
    return averageMean(predictor, variance);
  }

  @Override
  public double predictorOfAverage(double mean, double variance) {
    return Math.log(mean) - variance / 2;
  }

  @Override
  public double covariance(
      double first, double firstVariance, double second, double secondVariance, double shared) {
    return averageMean(first, firstVariance)
        * averageMean(second, secondVariance)
        * Math.expm1(shared);
  }
}
