package org.ctwedge.simulation;

import java.util.Locale;
import org.ctwedge.internal.Choices;
import org.ctwedge.internal.mean.Curves;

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
    return Choices.parse("true trend", text, values());
  }

  double at(double time, int period, int periods) {
    if (this == CONTINUOUS) {
      return (0.5 * time * time + Curves.wave(time)) / periods;
    }
    return this == DISCRETE ? 0.5 * period * period / periods : 0;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
