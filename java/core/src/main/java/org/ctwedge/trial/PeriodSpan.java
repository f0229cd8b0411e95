package org.ctwedge.trial;

import java.util.List;
import org.ctwedge.internal.rows.PeriodDates;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * The dates that make up one period.
 *
 * @param cluster whose period it is, or null on the common calendar
 * @param from its first moment, in days since 1970-01-01
 * @param to the first moment after it
 */
public record PeriodSpan(@Nullable String cluster, int period, double from, double to) {
  public String firstDay() {
    return new PeriodDates(cluster, period, from, to).firstDay();
  }

  public String lastDay() {
    return new PeriodDates(cluster, period, from, to).lastDay();
  }

  public static Table table(List<PeriodSpan> spans) {
    return Table.from(spans)
        .text("cluster", PeriodSpan::cluster)
        .integer("period", PeriodSpan::period)
        .text("first.day", PeriodSpan::firstDay)
        .text("last.day", PeriodSpan::lastDay)
        .number("days", span -> span.to - span.from)
        .build();
  }
}
