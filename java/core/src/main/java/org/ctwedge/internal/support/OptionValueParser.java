package org.ctwedge.internal.support;

import java.util.StringJoiner;
import org.ctwedge.InputException;

/** Reads an option's value, spelled as its {@code toString} spells it, in any letter case. */
public final class OptionValueParser {
  private OptionValueParser() {}

  public static <T> T parse(String option, String text, T[] values) {
    StringJoiner known = new StringJoiner(", ");
    for (T value : values) {
      if (value.toString().equalsIgnoreCase(text)) {
        return value;
      }
      known.add(value.toString());
    }
    throw new InputException("Unknown " + option + " '" + text + "'. Use one of: " + known + ".");
  }
}
