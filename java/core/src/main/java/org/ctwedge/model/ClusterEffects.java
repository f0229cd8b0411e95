package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** How clusters' own levels enter the model. */
public enum ClusterEffects {
  /** Through the correlation structure. */
  RANDOM,
  /** As a coefficient for each cluster, so that only comparisons within clusters count. */
  FIXED;

  /** Reads the name that R and the command line use. */
  public static ClusterEffects parse(String text) {
    return OptionValueParser.parse("cluster effects", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
