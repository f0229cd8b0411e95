package org.ctwedge.io.write;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Locale;
import org.ctwedge.table.Numbers;

/** Rounds a column of numbers for reading, to one number of decimals where that is legible. */
final class ColumnRounding {
  private static final int SIGNIFICANT = 4;
  private static final int MOST_DECIMALS = 6;
  private static final double SMALLEST_P = 1e-4;
  private static final double LARGEST_FIXED = 1e15;

  private ColumnRounding() {}

  static String[] texts(Numbers column) {
    boolean pValues = column.name().endsWith("p.value");
    int decimals = pValues ? 4 : decimals(column);
    String[] texts = new String[column.size()];
    for (int row = 0; row < texts.length; row++) {
      double value = column.get(row);
      texts[row] = pValues && value >= 0 && value < SMALLEST_P ? "<0.0001" : text(value, decimals);
    }
    return texts;
  }

  /** Enough for four digits of the largest value and three of the smallest; no needless zeros. */
  private static int decimals(Numbers column) {
    double largest = 0;
    for (int row = 0; row < column.size(); row++) {
      largest =
          isOrdinary(column.get(row)) ? Math.max(largest, Math.abs(column.get(row))) : largest;
    }
    int decimals = 0;
    for (int row = 0; row < column.size(); row++) {
      double value = column.get(row);
      if (isOrdinary(value)) {
        int wanted =
            Math.max(SIGNIFICANT - 1 - magnitude(largest), SIGNIFICANT - 2 - magnitude(value));
        int held =
            BigDecimal.valueOf(value).round(new MathContext(12)).stripTrailingZeros().scale();
        decimals = Math.max(decimals, Math.min(wanted, held));
      }
    }
    return Math.min(decimals, MOST_DECIMALS);
  }

  private static boolean isOrdinary(double value) {
    return Math.abs(value) >= 1e-4 && Math.abs(value) < LARGEST_FIXED;
  }

  private static int magnitude(double value) {
    return (int) Math.floor(Math.log10(Math.abs(value)));
  }

  private static String text(double value, int decimals) {
    if (!Double.isFinite(value)) {
      return Numbers.text(value);
    }
    // A value that is not zero never looks like zero.
    return value == 0 || isOrdinary(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_EVEN).toPlainString()
        : String.format(Locale.ROOT, "%.2e", value);
  }
}
