package org.ctwedge.internal.numeric;

/**
 * 1 − φ = 1 − exp(−λ·gap), with full relative accuracy however small the gap.
 *
 * <p>It sums a series at a fraction of the gap and then doubles, as 1 − φ² = (1 − φ)(2 − (1 − φ)).
 * Those are loops without branches or calls, which the compiler runs in vector lanes.
 */
public final class ExponentialDecay {
  /** Below this the series is exact to rounding. */
  private static final double SMALL = 0.02;

  /** Beyond this φ is 0 to rounding. */
  private static final double LARGE = 40;

  private ExponentialDecay() {}

  /** Replaces the first {@code size} gaps, none above {@code longest}, by their losses. */
  public static void losses(double[] x, int size, double rate, double longest) {
    losses(x, x, size, rate, longest);
  }

  /** The same, into another array. */
  public static void losses(double[] gap, double[] x, int size, double rate, double longest) {
    int pairs = Math.max(0, (Math.getExponent(Math.min(LARGE, rate * longest) / SMALL) + 2) / 2);
    double fraction = Math.scalb(1.0, -2 * pairs);
    if (rate * longest <= LARGE) {
      sum(gap, x, size, rate * fraction);
    } else {
      cap(gap, x, size, rate);
      sum(x, x, size, fraction);
    }
    for (int pair = 0; pair < pairs; pair++) {
      quadruple(x, size);
    }
  }

  private static double series(double x) {
    return x
        * (1
            - x
                * (1.0 / 2
                    - x
                        * (1.0 / 6
                            - x
                                * (1.0 / 24
                                    - x * (1.0 / 120 - x * (1.0 / 720 - x * (1.0 / 5040)))))));
  }

  private static double doubled(double loss) {
    return loss * (2 - loss);
  }

  private static void cap(double[] gap, double[] x, int size, double rate) {
    for (int k = 0; k < size; k++) {
      x[k] = Math.min(LARGE, rate * gap[k]);
    }
  }

  private static void sum(double[] gap, double[] x, int size, double rate) {
    for (int k = 0; k < size; k++) {
      x[k] = series(gap[k] * rate);
    }
  }

  private static void quadruple(double[] x, int size) {
    for (int k = 0; k < size; k++) {
      x[k] = doubled(doubled(x[k]));
    }
  }
}
