package org.ctwedge.search;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as they stand in a sentence. */
final class Words {
  private Words() {}

  static String figure(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }

  static String amount(double value) {
    return String.format(Locale.ROOT, value == Math.rint(value) ? "%,.0f" : "%,.2f", value);
  }

  /** Rounded down, so that a power that falls short never reads as the target. */
  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", Math.floor(1000 * share + 1e-9) / 10);
  }

  /** A power that was asked for, with all its digits. */
  static String target(double share) {
    return BigDecimal.valueOf(share).movePointRight(2).stripTrailingZeros().toPlainString() + "%";
  }

  static String count(long number, String noun) {
    return amount((double) number) + " " + noun + (number == 1 ? "" : "s");
  }

  static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }
}
