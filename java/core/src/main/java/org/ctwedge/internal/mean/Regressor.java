package org.ctwedge.internal.mean;

/** A column that may differ between people in one spell. */
public sealed interface Regressor {
  String name();

  /** The working value: (value − centre) / scale. */
  double at(int row, int period);

  default double centre() {
    return 0;
  }

  default double scale() {
    return 1;
  }

  /** Numbers, centred and scaled, because cross-products of raw data lose digits. */
  record Standardised(String name, double[] values, double centre, double scale)
      implements Regressor {
    private static final double ROUNDING = 1e-15;

    /** A column that is constant but for rounding gets an infinite scale, and so becomes zero. */
    public static Standardised of(String name, double[] values) {
      double first = values[0];
      double sum = 0;
      double spread = 0;
      for (double value : values) {
        sum += value - first;
        spread += Math.abs(value - first);
      }
      spread /= values.length;
      // A power of two divides without error.
      double scale =
          spread > ROUNDING * Math.abs(first)
              ? Math.scalb(1.0, Math.getExponent(spread))
              : Double.POSITIVE_INFINITY;
      return new Standardised(name, values, first + sum / values.length, scale);
    }

    public boolean constant() {
      return Double.isInfinite(scale);
    }

    @Override
    public double at(int row, int period) {
      return (values[row] - centre) / scale;
    }
  }

  /** One level of a categorical covariate. */
  record Level(String name, double[] codes, int level) implements Regressor {
    @Override
    public double at(int row, int period) {
      return codes[row] == level ? 1 : 0;
    }
  }

  /** Time from the middle of one period, and zero in the others. */
  record Slope(String name, double[] time, int within) implements Regressor {
    @Override
    public double at(int row, int period) {
      return period == within ? time[row] - period + 0.5 : 0;
    }
  }
}
