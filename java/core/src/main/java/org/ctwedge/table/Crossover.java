package org.ctwedge.table;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/** What becomes of a participant who is still followed when their cluster changes condition. */
public enum Crossover {
  /** The condition and the period are those at entry, throughout. */
  ENTRY("the condition at entry, throughout"),
  /** Follow-up is split at each period's start, and takes the current condition and period. */
  SWITCH("the cluster's current condition"),
  /** Follow-up is split in the same way, and ends when the cluster changes condition. */
  CENSOR("censored at the switch");

  private final String words;

  Crossover(String words) {
    this.words = words;
  }

  /** Reads the name that R and the command line use. */
  public static Crossover parse(String text) {
    return OptionValueParser.parse("crossover", text, values());
  }

  /** For a menu. */
  public String words() {
    return words;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
