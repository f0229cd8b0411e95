package org.ctwedge.io.read;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;
import org.jspecify.annotations.Nullable;

/**
 * A cell that has the form of a date.
 *
 * @param dayFirst days since 1970 if the day is before the month; NaN if there is no such date
 * @param monthFirst the same if the month is first; forms with only one reading have both equal
 * @param needsOrder whether the form leaves the order open, as 03/02/2014 does
 * @param shortYear whether the year has two digits
 * @param zoned whether a time zone follows
 */
record DateText(
    double dayFirst, double monthFirst, boolean needsOrder, boolean shortYear, boolean zoned) {
  /** Years outside these are slips or codes for "unknown", such as 9999. */
  private static final int FIRST_YEAR = 1800;

  private static final int LAST_YEAR = 2200;

  /** As in R and POSIX, 68 is 2068 and 69 is 1969. */
  private static final int PIVOT = 69;

  private static final int LONGEST = 50;

  /** Null if the text does not have the form of a date. */
  static @Nullable DateText parse(String text) {
    if (text.length() < 6 || text.length() > LONGEST) {
      return null;
    }
    Scanner in = new Scanner(text);
    String a = in.part();
    String firstGap = in.gap();
    String b = in.part();
    String secondGap = in.gap();
    String c = in.part();
    if (a.isEmpty() || b.isEmpty() || number(c) < 0) {
      return null;
    }
    double time = in.time();
    boolean zoned = in.zone();
    if (!in.done()) {
      return null;
    }
    boolean named = month(a) > 0 || month(b) > 0;
    if (!named
        && (number(a) < 0
            || number(b) < 0
            || !firstGap.equals(secondGap)
            || firstGap.isBlank()
            || firstGap.contains(","))) {
      return null;
    }
    if (a.length() == 4 && number(a) >= 0 && c.length() <= 2) {
      double day = day(number(a), named ? month(b) : number(b), number(c)) + time;
      return new DateText(day, day, false, false, zoned);
    }
    boolean shortYear = c.length() == 2;
    if (!shortYear && c.length() != 4) {
      return null;
    }
    int year = number(c) + (shortYear ? number(c) < PIVOT ? 2000 : 1900 : 0);
    if (named) {
      double day =
          time + (month(a) > 0 ? day(year, month(a), number(b)) : day(year, month(b), number(a)));
      return new DateText(day, day, false, shortYear, zoned);
    }
    return a.length() > 2 || b.length() > 2
        ? null
        : new DateText(
            day(year, number(b), number(a)) + time,
            day(year, number(a), number(b)) + time,
            true,
            shortYear,
            zoned);
  }

  /** Days since 1970, or NaN. */
  static double day(int year, int month, int day) {
    boolean valid =
        year >= FIRST_YEAR
            && year <= LAST_YEAR
            && month >= 1
            && month <= 12
            && day >= 1
            && day <= Month.of(month).length(Year.isLeap(year));
    return valid ? (double) LocalDate.of(year, month, day).toEpochDay() : Double.NaN;
  }

  private static int number(String part) {
    return !part.isEmpty() && part.length() <= 4 && CellText.isDigit(part.charAt(0))
        ? Integer.parseInt(part)
        : -1;
  }

  /** From 1, for an English name or its first three or more letters; otherwise 0. */
  private static int month(String part) {
    if (part.length() >= 3 && !CellText.isDigit(part.charAt(0))) {
      for (Month month : Month.values()) {
        if (month.name().regionMatches(true, 0, part, 0, part.length())) {
          return month.getValue();
        }
      }
    }
    return 0;
  }

  /** Takes the parts of a date from left to right. */
  private static final class Scanner {
    private final String text;
    private int at;
    private boolean timed;

    Scanner(String text) {
      this.text = text;
    }

    boolean done() {
      return at == text.length();
    }

    /** A word, or digits without their ordinal ending. */
    String part() {
      String digits = digits();
      if (!digits.isEmpty()) {
        at += sees("st") || sees("nd") || sees("rd") || sees("th") ? 2 : 0;
        return digits;
      }
      int from = at;
      while (!done() && Character.isLetter(text.charAt(at))) {
        at++;
      }
      return text.substring(from, at);
    }

    String gap() {
      int from = at;
      at += !done() && "-/.,".indexOf(text.charAt(at)) >= 0 ? 1 : 0;
      spaces();
      return text.substring(from, at);
    }

    /** The fraction of a day: 0 if there is no time, NaN if there is no such time. */
    double time() {
      int from = at;
      at += sees("T") || sees(":") || sees(",") ? 1 : 0;
      spaces();
      int hour = number(digits());
      if (hour < 0 || !take(":")) {
        at = from;
        return 0;
      }
      timed = true;
      int minute = number(digits());
      double second = take(":") ? number(digits()) : 0;
      boolean valid = minute >= 0 && minute < 60 && second >= 0 && second < 60;
      if (take(".") || take(",")) {
        second += Double.parseDouble("0." + digits());
      }
      spaces();
      boolean afternoon = take("pm");
      if (afternoon || take("am")) {
        valid &= hour <= 12;
        hour = hour % 12 + (afternoon ? 12 : 0);
      }
      return valid && hour < 24 ? (hour * 3600 + minute * 60 + second) / 86_400 : Double.NaN;
    }

    boolean zone() {
      spaces();
      boolean named = timed && (take("Z") || take("UTC") || take("GMT"));
      if (timed && (take("+") || take("-"))) {
        return !digits().isEmpty() && (!take(":") || !digits().isEmpty());
      }
      return named;
    }

    private String digits() {
      int from = at;
      while (!done() && CellText.isDigit(text.charAt(at))) {
        at++;
      }
      return text.substring(from, at);
    }

    private void spaces() {
      while (!done() && text.charAt(at) == ' ') {
        at++;
      }
    }

    private boolean sees(String word) {
      return text.regionMatches(true, at, word, 0, word.length());
    }

    private boolean take(String word) {
      boolean seen = sees(word);
      at += seen ? word.length() : 0;
      return seen;
    }
  }
}
