package org.ctwedge.internal.numeric;

/**
 * The best linear prediction of a state of several elements, from noisy sums of them seen one by
 * one. {@link KalmanStep} is the case of one element.
 */
public final class VectorKalmanFilter {
  private final int size;
  private final double[] mean;
  private final double[] covariance;

  /** For the observation being put together, h′ times the state: its prediction, Ph and h′Ph. */
  private double predicted;

  private final double[] cross;
  private double variance;

  /** A state of mean 0, whose covariance is 0 until it is set. */
  public VectorKalmanFilter(int size) {
    this.size = size;
    mean = new double[size];
    covariance = new double[size * size];
    cross = new double[size];
  }

  public void set(int row, int column, double value) {
    covariance[row * size + column] = value;
    covariance[column * size + row] = value;
  }

  /** Lets an element of lasting variance θ decay by φ. */
  public void decay(int element, double phi, double theta) {
    double own = covariance[element * size + element];
    mean[element] *= phi;
    for (int k = 0; k < size; k++) {
      set(element, k, phi * covariance[element * size + k]);
    }
    covariance[element * size + element] = KalmanStep.predict(own, theta, 1 - phi);
  }

  /** Adds a multiple of an element to the next observation. */
  public void add(int element, double weight) {
    predicted += weight * mean[element];
    variance += weight * (2 * cross[element] + weight * covariance[element * size + element]);
    for (int k = 0; k < size; k++) {
      cross[k] += weight * covariance[element * size + k];
    }
  }

  public double predicted() {
    return predicted;
  }

  /** Takes in the observation, and starts the next. */
  public void observe(double value, double noise) {
    double precision = 1 / (variance + noise);
    for (int row = 0; row < size; row++) {
      double gain = cross[row] * precision;
      mean[row] += gain * (value - predicted);
      for (int k = 0; k < size; k++) {
        covariance[row * size + k] -= gain * cross[k];
      }
    }
    for (int k = 0; k < size; k++) {
      cross[k] = 0;
    }
    predicted = 0;
    variance = 0;
  }
}
