package org.ctwedge.internal.numeric;

/** The logarithm of a product of positive factors, with as few logarithms as overflow allows. */
public final class LogProduct {
  private static final double LARGE = 1e100;

  private double log;
  private double product = 1;
  private int power;

  public void reset() {
    log = 0;
    product = 1;
  }

  /** Multiplies by factor^exponent. Neighbouring factors mostly share their exponent. */
  public void times(double factor, int exponent) {
    if (exponent != power || product > LARGE || product < 1 / LARGE) {
      log = log();
      product = 1;
      power = exponent;
    }
    product *= factor;
  }

  /** Multiplies by a factor that is given by its logarithm. */
  public void timesExp(double logarithm) {
    log += logarithm;
  }

  public double log() {
    return product == 1 ? log : log + power * Math.log(product);
  }
}
