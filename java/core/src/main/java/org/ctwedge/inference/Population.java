package org.ctwedge.inference;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/**
 * Whose mean a standardised mean is. The two differ when cluster size is associated with the
 * outcome.
 */
public enum Population {
  /** The average cluster's, as the fitted model weighs the clusters. */
  CLUSTERS,
  /** The average participant's, so that a large cluster counts for more than a small one. */
  PARTICIPANTS;

  public static Population parse(String text) {
    return OptionValueParser.parse("population", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
