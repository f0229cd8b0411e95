package org.ctwedge.internal.likelihood;

/** 1 − φ = 1 − exp(−λ·gap), with full relative accuracy however small the gap. */
public final class Decay {
  /** Below this the series is exact to rounding, and cheaper than the exponential. */
  private static final double SMALL = 0.08;

  private Decay() {}

  /** 1 − exp(−x). */
  public static double loss(double x) {
    if (x > SMALL) {
      return 1 - Math.exp(-x);
    }
    double x2 = x * x;
    double low = (1 - x * (1.0 / 2)) + x2 * (1.0 / 6 - x * (1.0 / 24));
    double high = (1.0 / 120 - x * (1.0 / 720)) + x2 * (1.0 / 5040 - x * (1.0 / 40_320));
    return x * (low + x2 * x2 * high);
  }

  static void losses(double lambda, double[] gap, int first, int length, double[] out) {
    for (int k = 0; k < length; k++) {
      out[k] = loss(lambda * gap[first + k]);
    }
  }
}
