package org.ctwedge.trial;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** Whose periods a date is placed in. */
public enum Calendar {
  /** Period j covers the same dates in every cluster. */
  COMMON,
  /** Each cluster counts periods from its own start. */
  CLUSTER;

  /** Reads the name that R and the command line use. */
  public static Calendar parse(String text) {
    return OptionValueParser.parse("calendar", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
