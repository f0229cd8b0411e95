package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** How the correlation within clusters enters the model. */
public enum Approach {
  /** By random effects. The effect is conditional: that within one cluster. */
  MIXED,
  /**
   * By a working correlation, in generalised estimating equations. The effect is marginal: that on
   * the population.
   */
  GEE;

  /** Reads the name that R and the command line use. */
  public static Approach parse(String text) {
    return OptionValueParser.parse("approach", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
