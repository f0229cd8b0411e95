package org.ctwedge.internal.mean;

import java.util.Arrays;
import java.util.function.Function;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.rows.Rows;
import org.jspecify.annotations.Nullable;

/** A column that may differ between people in one spell. */
public sealed interface Regressor {
  String name();

  /** The working value: (value − centre) / scale. */
  double at(int row, int period);

  /**
   * Writes the working values of some rows of one period to the start of an array.
   *
   * @return false if they are all zero, and then the array may be left as it was
   */
  default boolean fill(int from, int size, int period, double[] out) {
    boolean any = false;
    for (int k = 0; k < size; k++) {
      out[k] = at(from + k, period);
      any |= out[k] != 0;
    }
    return any;
  }

  /** The same column, with the same centre and scale, for other rows. */
  Regressor on(Rows rows);

  default double centre() {
    return 0;
  }

  default double scale() {
    return 1;
  }

  /** Numbers, centred and scaled, because cross-products of raw data lose digits. */
  record Standardised(
      String name, Function<Rows, double[]> source, double[] values, double centre, double scale)
      implements Regressor {
    private static final double ROUNDING = 1e-15;

    /** A column that is constant but for rounding gets an infinite scale, and so becomes zero. */
    public static Standardised of(String name, Function<Rows, double[]> source, double[] values) {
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
      return new Standardised(name, source, values, first + sum / values.length, scale);
    }

    public boolean constant() {
      return Double.isInfinite(scale);
    }

    @Override
    public double at(int row, int period) {
      return (values[row] - centre) / scale;
    }

    @Override
    public boolean fill(int from, int size, int period, double[] out) {
      System.arraycopy(values, from, out, 0, size);
      for (int k = 0; k < size; k++) {
        out[k] = (out[k] - centre) / scale;
      }
      return true;
    }

    @Override
    public Regressor on(Rows rows) {
      return new Standardised(name, source, source.apply(rows), centre, scale);
    }
  }

  /** One level of a categorical column. */
  record Level(String name, Function<Rows, double[]> source, double[] codes, int level)
      implements Regressor {
    @Override
    public double at(int row, int period) {
      return codes[row] == level ? 1 : 0;
    }

    /** Codes are whole numbers, so arithmetic can stand in for a branch that is hard to predict. */
    @Override
    public boolean fill(int from, int size, int period, double[] out) {
      System.arraycopy(codes, from, out, 0, size);
      double own = level;
      for (int k = 0; k < size; k++) {
        double near = 1 - Math.abs(out[k] - own);
        out[k] = (near + Math.abs(near)) / 2;
      }
      return Vectors.any(out, size);
    }

    @Override
    public Regressor on(Rows rows) {
      return new Level(name, source, source.apply(rows), level);
    }
  }

  /** Time from the middle of one period, and zero in the others. */
  record Slope(String name, double[] time, int within) implements Regressor {
    @Override
    public double at(int row, int period) {
      return period == within ? time[row] - period + 0.5 : 0;
    }

    @Override
    public boolean fill(int from, int size, int period, double[] out) {
      for (int k = 0; period == within && k < size; k++) {
        out[k] = at(from + k, period);
      }
      return period == within;
    }

    @Override
    public Regressor on(Rows rows) {
      return new Slope(name, rows.times(), within);
    }
  }

  /** The intercept, where rows are scaled and so it is not the constant of the random effects. */
  record One(String name) implements Regressor {
    @Override
    public double at(int row, int period) {
      return 1;
    }

    @Override
    public boolean fill(int from, int size, int period, double[] out) {
      Arrays.fill(out, 0, size, 1);
      return true;
    }

    @Override
    public Regressor on(Rows rows) {
      return this;
    }
  }

  /** The indicator of a period or, if there are times, of one of its bins. */
  record Part(String name, int within, double @Nullable [] time, int bin, int bins)
      implements Regressor {
    @Override
    public double at(int row, int period) {
      return period == within && (time == null || Regressors.bin(time[row], period, bins) == bin)
          ? 1
          : 0;
    }

    @Override
    public boolean fill(int from, int size, int period, double[] out) {
      return period == within && Regressor.super.fill(from, size, period, out);
    }

    @Override
    public Regressor on(Rows rows) {
      return new Part(name, within, time == null ? null : rows.times(), bin, bins);
    }
  }

  /** One of the effect's columns. */
  record Treated(EffectIndicators effects, int[] slot, int column) implements Regressor {
    @Override
    public String name() {
      return effects.columnName(column);
    }

    @Override
    public double at(int row, int period) {
      return slot[row] < 0 ? 0 : effects.basis(slot[row])[column];
    }

    @Override
    public Regressor on(Rows rows) {
      return new Treated(effects, effects.slots(rows), column);
    }
  }

  /** Another column within one subgroup, and zero outside it. */
  record Within(String name, Regressor subgroup, Regressor other) implements Regressor {
    @Override
    public double at(int row, int period) {
      return subgroup.at(row, period) == 0 ? 0 : other.at(row, period);
    }

    @Override
    public boolean fill(int from, int size, int period, double[] out) {
      if (!other.fill(from, size, period, out)) {
        return false;
      }
      for (int k = 0; k < size; k++) {
        out[k] *= subgroup.at(from + k, period);
      }
      return Vectors.any(out, size);
    }

    @Override
    public double scale() {
      return other.scale();
    }

    @Override
    public Regressor on(Rows rows) {
      return new Within(name, subgroup.on(rows), other.on(rows));
    }
  }
}
