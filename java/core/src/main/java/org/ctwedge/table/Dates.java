package org.ctwedge.table;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;

/** A column of dates, as days since 1970-01-01 on the local clock. A fraction is a time of day. */
public final class Dates implements Column {
  private static final double SECONDS_A_DAY = 86_400;

  private final String name;
  private final double[] days;

  private Dates(String name, double[] days) {
    this.name = name;
    this.days = days;
  }

  /** NaN is missing. */
  public static Dates of(String name, double... days) {
    return new Dates(name, days.clone());
  }

  /** A day in ISO form, with its time if it has one. */
  public static String text(double day) {
    if (!(Math.abs(day) < 1e9)) {
      return Numbers.text(day);
    }
    return day == Math.rint(day)
        ? LocalDate.ofEpochDay((long) day).toString()
        : LocalDateTime.ofEpochSecond(Math.round(day * SECONDS_A_DAY), 0, ZoneOffset.UTC)
            .format(DateTimeFormatter.ISO_LOCAL_DATE_TIME);
  }

  @Override
  public String text(int row) {
    return text(days[row]);
  }

  public double day(int row) {
    return days[row];
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public int size() {
    return days.length;
  }

  @Override
  public boolean missing(int row) {
    return Double.isNaN(days[row]);
  }
}
