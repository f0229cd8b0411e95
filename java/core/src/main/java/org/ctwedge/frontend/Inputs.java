package org.ctwedge.frontend;

import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.support.OptionValueParser;

/** Checks a front end's own options, and refuses them in the words that the core uses. */
public final class Inputs {
  private Inputs() {}

  /** The value whose {@code toString} is the text, in any letter case. */
  public static <T> T choice(String option, String text, T[] values) {
    return OptionValueParser.parse(option, text, values);
  }

  /** The value, if it lies above 0 and below 1. */
  public static double probability(String option, double value) {
    return Distributions.probability(option, value);
  }
}
