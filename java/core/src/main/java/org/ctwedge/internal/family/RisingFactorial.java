package org.ctwedge.internal.family;

/**
 * Σ log(1 + jk) over j from 0 up to a count, and its derivatives by k. As a difference of log-gamma
 * functions it would lose every digit as k goes to 0. An instance is one thread's workspace.
 */
final class RisingFactorial {
  /** Beyond this count the Euler–Maclaurin formula takes over, with an error below 1e-10. */
  private static final int SUMMED = 512;

  /** Below this, a series of so many terms replaces a difference that would lose digits. */
  private static final double SMALL = 0.1;

  private static final int TERMS = 15;

  private final double k;
  private final double[][] table = new double[3][SUMMED + 1];
  private final double[] atTableEnd = new double[3];
  private int filled;

  RisingFactorial(double k) {
    this.k = k;
    antiderivatives(SUMMED, atTableEnd);
  }

  /** Overwrites out with the sum, its first derivative and minus its second. */
  void at(double count, double[] out) {
    int index = (int) Math.min(SUMMED, Math.rint(count));
    for (; filled < index; filled++) {
      double term = filled / (1 + filled * k);
      table[0][filled + 1] = table[0][filled] + Math.log1p(filled * k);
      table[1][filled + 1] = table[1][filled] + term;
      table[2][filled + 1] = table[2][filled] + term * term;
    }
    boolean beyond = count > SUMMED;
    if (beyond) {
      antiderivatives(count, out);
    }
    for (int order = 0; order < 3; order++) {
      out[order] = table[order][index] + (beyond ? out[order] - atTableEnd[order] : 0);
    }
  }

  /** For each of the three terms f(j): ∫f − f/2 + f′/12. */
  private void antiderivatives(double j, double[] out) {
    double x = j * k;
    double log = Math.log1p(x);
    double shrink = 1 / (1 + x);
    double third = remainder(x, log);
    double second = x < SMALL ? 0.5 - x * third : (1 - log / x) / x;
    double term = j * shrink;
    out[0] = j * (log - x * second) - log / 2 + k * shrink / 12;
    out[1] = j * j * second - term / 2 + shrink * shrink / 12;
    out[2] = j * j * j * (shrink - 2 * third) - term * term / 2 + term * shrink * shrink / 6;
  }

  /** (log(1 + x) − x + x²/2)/x³, given that logarithm. */
  static double remainder(double x, double log) {
    if (x >= SMALL) {
      return (0.5 - (1 - log / x) / x) / x;
    }
    double sum = 0;
    for (int i = TERMS; i >= 0; i--) {
      sum = 1.0 / (i + 3) - x * sum;
    }
    return sum;
  }
}
