package org.ctwedge.search.internal.wording;

import org.ctwedge.table.Prose;

/** Powers and costs as the search's sentences give them. */
public final class PowerAndCostText {
  /** Keeps a power of exactly 90% from being rounded down to 89.9%. */
  private static final double ROUNDING = 1e-9;

  private PowerAndCostText() {}

  /** A whole number as it is, and any other with two decimals, as money has. */
  public static String amount(double value) {
    return Prose.decimals(value, value == Math.rint(value) ? 0 : 2);
  }

  /** Rounded down, so that a power that falls short never reads as the target. */
  public static String power(double share) {
    return Prose.percent(Math.floor(1000 * share + ROUNDING) / 1000, 1);
  }
}
