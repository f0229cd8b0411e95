package org.ctwedge.simulation;

import java.util.Locale;
import org.ctwedge.internal.numeric.FastSine;
import org.ctwedge.internal.support.OptionValueParser;

/** The secular trends that have names. Wang et al. use the last two. */
public enum TrueTrend {
  /** No trend. */
  NONE,
  /** 0.5j²/J throughout period j of J. */
  DISCRETE,
  /** (0.5t² + sin 6πt)/J at time t. */
  CONTINUOUS;

  /** Reads the name that R and the command line use. */
  public static TrueTrend parse(String text) {
    return OptionValueParser.parse("true trend", text, values());
  }

  void add(double[] time, int from, int to, int period, int periods, double[] y) {
    double scale = 1.0 / periods;
    if (this == CONTINUOUS) {
      FastSine.add(time, from, to, 0.5, scale, y);
    } else if (this == DISCRETE) {
      for (int row = from; row < to; row++) {
        y[row] += scale * 0.5 * period * period;
      }
    }
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
