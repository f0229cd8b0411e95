package org.ctwedge.model;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** What the effect of the intervention may depend on. */
public enum Effect {
  /** One effect throughout. */
  CONSTANT,
  /** One effect for each period since the cluster started the intervention. */
  EXPOSURE,
  /** One effect for each calendar period. */
  CALENDAR;

  /** Reads the name that R and the command line use. */
  public static Effect parse(String text) {
    return OptionValueParser.parse("effect", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
