package org.ctwedge.io.write;

import java.util.Locale;
import org.ctwedge.frontend.Inputs;

/** How a table is written. */
public enum Format {
  /** Aligned and rounded, for a person at a terminal. */
  TABLE,
  CSV,
  JSON;

  public static Format parse(String text) {
    return Inputs.choice("format", text, values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
