package org.ctwedge.internal.family;

/** η = μ. */
enum IdentityLink implements LinkFunction {
  INSTANCE;

  @Override
  public String label() {
    return "identity";
  }

  @Override
  public String scale() {
    return "outcome's scale";
  }

  @Override
  public String ratioOf(String mean) {
    return "";
  }

  @Override
  public boolean additive() {
    return true;
  }

  @Override
  public double predictor(double mean) {
    return mean;
  }

  @Override
  public double mean(double predictor) {
    return predictor;
  }

  @Override
  public double interiorMean(double predictor) {
    return predictor;
  }

  @Override
  public double slope(double mean) {
    return 1;
  }

  @Override
  public double curvature(double mean) {
    return 0;
  }

  @Override
  public double thirdDerivativeRatio(double mean) {
    return 0;
  }

  @Override
  public double averageMean(double predictor, double variance) {
    return predictor;
  }

  @Override
  public double averageSlope(double predictor, double variance) {
    return 1;
  }

  @Override
  public double predictorOfAverage(double mean, double variance) {
    return mean;
  }

  @Override
  public double covariance(
      double first, double firstVariance, double second, double secondVariance, double shared) {
    return shared;
  }
}
