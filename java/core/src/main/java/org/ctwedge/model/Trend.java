package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.InputException;

/**
 * How the mean outcome changes with time, apart from the intervention.
 *
 * @param size the number of bins, the degree, or the degrees of freedom; 0 for other kinds
 */
public record Trend(Kind kind, int size) {
  public static final Trend PERIOD = new Trend(Kind.PERIOD, 0);

  /** The families of trend. */
  public enum Kind {
    /** An indicator for each period. */
    PERIOD("period", 0, 0),
    /** An indicator and a slope for each period. */
    PERIOD_LINEAR("period+linear", 0, 0),
    /** An indicator for each of several equal parts of each period. */
    PERIOD_BINS("period+bins", 1, 100),
    /** One slope. */
    LINEAR("linear", 0, 0),
    /** A polynomial. */
    POLY("poly", 1, 30),
    /** A natural cubic spline with knots at quantiles, as R's {@code splines::ns}. */
    SPLINE("spline", 1, 200),
    /** An intercept alone. */
    NONE("none", 0, 0),
    /** The terms of the simulated continuous trend, t² and sin 6πt. For studies only. */
    ORACLE("oracle", 0, 0);

    private final String label;
    private final int least;
    private final int most;

    Kind(String label, int least, int most) {
      this.label = label;
      this.least = least;
      this.most = most;
    }
  }

  public Trend {
    if (size < kind.least || size > kind.most) {
      throw new InputException(
          "The trend '"
              + kind.label
              + size
              + "' is out of range. Use a number from "
              + kind.least
              + " to "
              + kind.most
              + ".");
    }
  }

  /** Reads a name such as {@code period}, {@code period+bins4} or {@code spline4}. */
  public static Trend parse(String text) {
    String name = text.toLowerCase(Locale.ROOT);
    for (Kind kind : Kind.values()) {
      if (name.startsWith(kind.label)) {
        String rest = name.substring(kind.label.length());
        if (kind.most == 0 ? rest.isEmpty() : rest.matches("[0-9]{1,9}")) {
          return new Trend(kind, rest.isEmpty() ? 0 : Integer.parseInt(rest));
        }
      }
    }
    throw new InputException(
        "Unknown trend '"
            + text
            + "'. Use period, period+linear, period+bins4 (any count), linear,"
            + " poly2 (any degree), spline4 (any df) or none.");
  }

  /** Whether each period has a level of its own. */
  public boolean hasPeriodIndicators() {
    return kind == Kind.PERIOD || kind == Kind.PERIOD_LINEAR || kind == Kind.PERIOD_BINS;
  }

  /** Whether periods alone are not enough. Smooth trends fall back on the period's number. */
  public boolean needsTime() {
    return kind == Kind.PERIOD_LINEAR || kind == Kind.PERIOD_BINS || kind == Kind.ORACLE;
  }

  @Override
  public String toString() {
    return size == 0 ? kind.label : kind.label + size;
  }

  /** The trend in words. */
  public String describe() {
    return switch (kind) {
      case PERIOD -> "a fixed effect for each period";
      case PERIOD_LINEAR -> "a fixed effect and a linear trend for each period";
      case PERIOD_BINS -> "a fixed effect for each of " + size + " equal parts of each period";
      case LINEAR -> "a linear time trend";
      case POLY -> "a polynomial time trend of degree " + size;
      case SPLINE -> "a natural cubic spline of time with " + size + " degrees of freedom";
      case NONE -> "no time trend";
      case ORACLE -> "the terms of the true time trend";
    };
  }
}
