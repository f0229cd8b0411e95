package org.ctwedge.results;

import java.util.Locale;
import org.ctwedge.internal.support.OptionValueParser;

/**
 * How p-values are adjusted, so that the familywise type I error rate holds over several outcomes.
 */
public enum Adjustment {
  NONE,
  /** Bonferroni's bound, stepping down from the smallest p-value. */
  HOLM,
  /** Each p-value times the number of outcomes. */
  BONFERRONI,
  /** A step-down randomisation test, which gains from correlation between the outcomes. */
  ROMANO_WOLF;

  public static Adjustment parse(String text) {
    return OptionValueParser.parse("adjust", text.replace('_', '-'), values());
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
