package org.ctwedge.internal.numeric;

/**
 * The Kalman filter for an AR(1) process of variance θ that is seen with noise. With a the estimate
 * of the process and P the variance of its error, a mean m of weight n does
 *
 * <pre>
 *   P ← φ²P + θ(1 − φ²)
 *   F = P + 1/n             e = m − φa
 *   P ← P/(nF)              a ← m − e/(nF)
 * </pre>
 *
 * <p>P does not depend on the means, so one instance serves every series that shares the times and
 * weights. Loops over many processes at once call the static forms.
 */
public final class KalmanStep {
  private static final double LARGE = 1e100;

  private final double theta;
  private double variance;
  private double prior;
  private double phi;
  private double inflation;
  private double kept;
  private double weight;

  /** Before anything is seen, when P = θ. */
  public KalmanStep(double theta) {
    this.theta = theta;
    variance = theta;
  }

  /** P after a step that loses 1 − φ. */
  public static double predict(double variance, double theta, double loss) {
    return variance + Autoregression.renewed(loss) * (theta - variance);
  }

  /** Moves to the next mean, which has the weight n and comes after a loss of 1 − φ. */
  public void advance(double loss, double n) {
    phi = 1 - loss;
    prior = predict(variance, theta, loss);
    inflation = inflation(n, prior);
    kept = 1 / inflation;
    weight = n * kept;
    variance = prior * kept;
  }

  /**
   * The same for a long series at once. It fills in each step's predicted P and 1/(nF), and returns
   * Σ log nF.
   *
   * <p>This second form holds P as top/bottom, so that no step waits for a division. The benchmark
   * {@code Kernels.kalman} shows that it pays. The bottom is the product of nF.
   */
  public static double variances(
      double theta, double[] loss, double[] n, double[] prior, double[] kept) {
    double top = theta;
    double bottom = 1;
    double log = 0;
    for (int k = 0; k < n.length; k++) {
      double squared = (1 - loss[k]) * (1 - loss[k]);
      double fresh = theta * Autoregression.renewed(loss[k]);
      double before = bottom;
      bottom = (1 + n[k] * fresh) * before + (n[k] * squared) * top;
      top = squared * top + fresh * before;
      prior[k] = top / before;
      kept[k] = before / bottom;
      if (bottom > LARGE) {
        log += Math.log(bottom);
        top /= bottom;
        bottom = 1;
      }
    }
    return log + Math.log(bottom);
  }

  public double phi() {
    return phi;
  }

  /** P before this mean was seen. */
  public double prior() {
    return prior;
  }

  /** nF, from the predicted P. */
  public static double inflation(double n, double prior) {
    return 1 + n * prior;
  }

  /** nF, the step's factor of the determinant. */
  public double inflation() {
    return inflation;
  }

  /** 1/(nF), the share of the prediction that the new estimate keeps. */
  public double kept() {
    return kept;
  }

  /** 1/F, the precision of the innovation. */
  public double weight() {
    return weight;
  }

  /** e, from the last estimate. */
  public static double innovation(double mean, double phi, double estimate) {
    return mean - phi * estimate;
  }

  /** The new a, from e. */
  public static double estimate(double mean, double kept, double innovation) {
    return mean - kept * innovation;
  }
}
