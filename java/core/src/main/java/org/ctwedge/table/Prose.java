package org.ctwedge.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.Locale;

/**
 * Numbers and lists as they stand in a sentence. Thousands have no separator, since many readers
 * take a comma for the decimal mark.
 */
public final class Prose {
  private Prose() {}

  /** Rounded to some significant digits, without trailing zeros. */
  public static String significant(double value, int digits) {
    return Numbers.text(
        Double.isFinite(value)
            ? BigDecimal.valueOf(value).round(new MathContext(digits)).doubleValue()
            : value);
  }

  /** With exactly this many decimals. */
  public static String decimals(double value, int decimals) {
    return Double.isFinite(value)
        ? String.format(Locale.ROOT, "%." + decimals + "f", value)
        : Numbers.text(value);
  }

  /** A share as a percentage with this many decimals. */
  public static String percent(double share, int decimals) {
    return decimals(100 * share, decimals) + "%";
  }

  /** A share that the user gave, as a percentage with all its digits. */
  public static String percent(double share) {
    return Numbers.text(BigDecimal.valueOf(share).movePointRight(2).doubleValue()) + "%";
  }

  /** "1 cluster" or "2 clusters", for a noun whose plural ends in s. */
  public static String count(long number, String noun) {
    return number + " " + noun + (number == 1 ? "" : "s");
  }

  /** "a, b and c". */
  public static String list(List<String> items) {
    int last = items.size() - 1;
    return last < 1
        ? String.join("", items)
        : String.join(", ", items.subList(0, last)) + " and " + items.get(last);
  }

  /** The first few items, and how many more there are: "a, b and 448 more". */
  public static String list(List<String> items, int most) {
    return items.size() <= most
        ? list(items)
        : String.join(", ", items.subList(0, most)) + " and " + (items.size() - most) + " more";
  }
}
