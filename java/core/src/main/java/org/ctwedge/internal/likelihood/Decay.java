package org.ctwedge.internal.likelihood;

/**
 * 1 − φ = 1 − exp(−λ·gap), with full relative accuracy however small the gap.
 *
 * <p>An instance holds these losses for a window of cells. It sums a series at a fraction of the
 * gap and then doubles, as 1 − φ² = (1 − φ)(2 − (1 − φ)). Those are loops without branches or
 * calls, which the compiler runs in vector lanes.
 */
public final class Decay {
  /** Below this the series is exact to rounding. */
  private static final double SMALL = 0.02;

  /** Beyond this φ is 0 to rounding. */
  private static final double LARGE = 40;

  private static final int WINDOW = Runs.LONGEST;

  final double[] loss;

  private final double[] gap;
  private final double longest;
  private double lambda = Double.NaN;
  private int from;
  private int size;

  Decay(double[] gap, double longest) {
    this.gap = gap;
    this.longest = longest;
    loss = new double[Math.min(WINDOW, gap.length)];
  }

  /** Replaces the first {@code size} gaps, none above {@code longest}, by their losses. */
  public static void losses(double[] x, int size, double rate, double longest) {
    int pairs = Math.max(0, (Math.getExponent(Math.min(LARGE, rate * longest) / SMALL) + 2) / 2);
    shrink(x, size, rate, Math.scalb(1.0, -2 * pairs));
    sum(x, size);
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

  /** Makes sure that some cells are in the window, and returns the place of the first. */
  int locate(double rate, int first, int length) {
    if (rate != lambda || first < from || first + length > from + size) {
      lambda = rate;
      from = first;
      size = Math.min(loss.length, gap.length - first);
      System.arraycopy(gap, first, loss, 0, size);
      losses(loss, size, rate, longest);
    }
    return first - from;
  }

  private static void shrink(double[] x, int size, double rate, double fraction) {
    for (int k = 0; k < size; k++) {
      x[k] = Math.min(LARGE, rate * x[k]) * fraction;
    }
  }

  private static void sum(double[] x, int size) {
    for (int k = 0; k < size; k++) {
      x[k] = series(x[k]);
    }
  }

  private static void quadruple(double[] x, int size) {
    for (int k = 0; k < size; k++) {
      x[k] = doubled(doubled(x[k]));
    }
  }
}
