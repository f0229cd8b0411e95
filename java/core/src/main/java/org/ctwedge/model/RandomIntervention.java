package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** Whether the effect of the intervention differs between clusters. */
public enum RandomIntervention {
  /** The same effect in every cluster. */
  NONE,
  /** A random effect, independent of the rest. */
  INDEPENDENT,
  /** A random effect, correlated with the cluster intercept. */
  CORRELATED;

  /** Reads the name that R and the command line use. */
  public static RandomIntervention parse(String text) {
    return OptionValueParser.parse("random intervention", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
