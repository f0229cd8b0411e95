package org.ctwedge.table;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Map;

/** A column of numbers, in which NaN is missing. */
public final class Numbers implements Column {
  private final String name;
  private final double[] values;
  private final boolean integer;
  private final Map<Double, String> labels;

  private Numbers(String name, double[] values, boolean integer, Map<Double, String> labels) {
    this.labels = labels;
    this.name = name;
    this.values = values;
    this.integer = integer;
  }

  public static Numbers of(String name, double... values) {
    return new Numbers(name, values.clone(), false, Map.of());
  }

  /** Counts or indices. As in R, {@link Integer#MIN_VALUE} is missing. */
  public static Numbers ofIntegers(String name, int... values) {
    double[] wide = new double[values.length];
    for (int i = 0; i < wide.length; i++) {
      wide[i] = values[i] == Integer.MIN_VALUE ? Double.NaN : values[i];
    }
    return new Numbers(name, wide, true, Map.of());
  }

  /** The same numbers, with the value labels that Stata, SPSS and SAS attach to codes. */
  public Numbers labelled(Map<Double, String> valueLabels) {
    return new Numbers(name, values, integer, Map.copyOf(valueLabels));
  }

  /** What some of the values stand for; usually empty. */
  public Map<Double, String> valueLabels() {
    return labels;
  }

  /** A number as people write it: 7 and not 7.0, 0.0001 and not 1.0E-4. */
  public static String text(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NA" : value > 0 ? "Inf" : "-Inf";
    }
    double size = Math.abs(value);
    if (size < 1e18 && value == Math.rint(value)) {
      return Long.toString((long) value);
    }
    return size < 1e-6 || size >= 1e18
        ? Double.toString(value).replace('E', 'e')
        : BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }

  @Override
  public String text(int row) {
    return text(values[row]);
  }

  public double get(int row) {
    return values[row];
  }

  public double[] toArray() {
    return Arrays.copyOf(values, values.length);
  }

  /** Whether the column was made from integers. */
  public boolean integer() {
    return integer;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int size() {
    return values.length;
  }

  @Override
  public boolean missing(int row) {
    return Double.isNaN(values[row]);
  }
}
