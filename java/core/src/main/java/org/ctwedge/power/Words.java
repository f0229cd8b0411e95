package org.ctwedge.power;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/** Numbers as a protocol gives them. */
final class Words {
  private Words() {}

  static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  /** To four significant digits. */
  static String number(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value).round(new MathContext(4)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }

  static String numbers(List<? extends Number> values) {
    return String.join(", ", values.stream().map(value -> number(value.doubleValue())).toList());
  }
}
