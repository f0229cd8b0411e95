package org.ctwedge.internal.rows;

import org.ctwedge.table.Dates;
import org.jspecify.annotations.Nullable;

/**
 * One period's moments, in days since 1970-01-01: from its first, up to the first after it.
 *
 * @param cluster whose period it is, or null on the common calendar
 */
public record PeriodDates(@Nullable String cluster, int period, double from, double to) {
  public String firstDay() {
    return Dates.text(Math.floor(from));
  }

  public String lastDay() {
    return Dates.text(Math.ceil(to) - 1);
  }

  /** Trial time: every period has length 1, whatever its length in days. */
  public double time(double moment) {
    return period - 1 + (to > from ? (moment - from) / (to - from) : 0.5);
  }
}
