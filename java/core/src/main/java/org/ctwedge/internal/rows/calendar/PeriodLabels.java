package org.ctwedge.internal.rows.calendar;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.temporal.IsoFields;
import java.util.Arrays;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.util.ArithmeticUtils;
import org.jspecify.annotations.Nullable;

/** Finds the numbers behind period labels. Gaps are kept, since correlation decays across them. */
public final class PeriodLabels {
  private static final Pattern COUNTED = Pattern.compile("(\\D*?)(\\d{1,9})(\\D*)");
  private static final Pattern YEAR_MONTH = Pattern.compile("((?:19|20)\\d\\d)[-/.m_ ]?(\\d\\d?)");
  private static final Pattern MONTH_YEAR =
      Pattern.compile("(\\d\\d?|[a-z]{3,9})[-/. ]+((?:19|20)\\d\\d)");
  private static final Pattern QUARTER = Pattern.compile("((?:19|20)\\d\\d)[- ]?q([1-4])");
  private static final Pattern YEAR_WEEK =
      Pattern.compile(
          "((?:19|20)\\d\\d)(?:[-/._ ]|[-_ ]?w(?:eek ?|k)?|(?=\\d\\d))(0?[1-9]|[1-4]\\d|5[0-3])");
  private static final int LONGEST_WEEKS = 13;
  private static final List<String> MONTHS =
      List.of(
          "january",
          "february",
          "march",
          "april",
          "may",
          "june",
          "july",
          "august",
          "september",
          "october",
          "november",
          "december");

  private PeriodLabels() {}

  /** One number for each label, or null if they have no clear order. */
  static int @Nullable [] numbers(List<String> labels) {
    String[] keys = keys(labels);
    int[] numbers = calendar(keys);
    if (numbers == null) {
      numbers = weeks(keys);
    }
    if (numbers == null) {
      numbers = days(keys);
    }
    if (numbers == null) {
      numbers = shortYears(keys);
    }
    if (numbers == null) {
      return counted(keys);
    }
    int first = Arrays.stream(numbers).min().orElse(0);
    return Arrays.stream(numbers).map(number -> number - first + 1).toArray();
  }

  /** 7, P7 or "period 7": one number, amid the same text in every label. */
  private static int @Nullable [] counted(String[] keys) {
    int[] numbers = new int[keys.length];
    String frame = null;
    for (int i = 0; i < keys.length; i++) {
      if (keys[i].matches("-\\d{1,9}")) {
        numbers[i] = Integer.parseInt(keys[i]);
        continue;
      }
      Matcher match = COUNTED.matcher(keys[i]);
      if (!match.matches()) {
        return null;
      }
      String own = match.group(1) + "#" + match.group(3);
      if (frame != null && !frame.equals(own)) {
        return null;
      }
      frame = own;
      numbers[i] = Integer.parseInt(match.group(2));
    }
    // "Jan-24" is a month, not the 24th of something.
    return frame != null && month(frame.replaceAll("[^a-z]", "")) > 0 ? null : numbers;
  }

  /** Months or quarters, counted from year 0. */
  private static int @Nullable [] calendar(String[] keys) {
    int[] numbers = new int[keys.length];
    int quarters = 0;
    for (int i = 0; i < keys.length; i++) {
      Matcher quarter = QUARTER.matcher(keys[i]);
      Matcher yearFirst = YEAR_MONTH.matcher(keys[i]);
      Matcher yearLast = MONTH_YEAR.matcher(keys[i]);
      if (quarter.matches()) {
        quarters++;
        numbers[i] = 4 * Integer.parseInt(quarter.group(1)) + Integer.parseInt(quarter.group(2));
        continue;
      }
      boolean first = yearFirst.matches();
      if (!first && !yearLast.matches()) {
        return null;
      }
      int month = month(first ? yearFirst.group(2) : yearLast.group(1));
      // Five digits in a row are a count, such as a day number.
      if (month < 1 || month > 12 || keys[i].matches("\\d{5}")) {
        return null;
      }
      numbers[i] = 12 * Integer.parseInt(first ? yearFirst.group(1) : yearLast.group(2)) + month;
    }
    return quarters == 0 ? inSteps(numbers) : quarters == keys.length ? numbers : null;
  }

  /** Whether the labels are calendar dates, so that a gap between them is a real one. */
  public static boolean dated(List<String> labels) {
    String[] keys = keys(labels);
    return calendar(keys) != null || weeks(keys) != null || days(keys) != null;
  }

  private static String[] keys(List<String> labels) {
    return labels.stream()
        .map(label -> label.strip().toLowerCase(Locale.ROOT))
        .toArray(String[]::new);
  }

  /** 202352 or 2023-W52, when they run over a new year. Within one year they are plain counts. */
  private static int @Nullable [] weeks(String[] keys) {
    int[] year = new int[keys.length];
    int[] week = new int[keys.length];
    for (int i = 0; i < keys.length; i++) {
      Matcher match = YEAR_WEEK.matcher(keys[i]);
      if (!match.matches()) {
        return null;
      }
      year[i] = Integer.parseInt(match.group(1));
      week[i] = Integer.parseInt(match.group(2));
    }
    int first = Arrays.stream(year).min().orElse(0);
    int[] before = new int[Arrays.stream(year).max().orElse(0) - first + 1];
    for (int y = 1; y < before.length; y++) {
      int length = LocalDate.of(first + y - 1, 12, 28).get(IsoFields.WEEK_OF_WEEK_BASED_YEAR);
      for (int i = 0; i < keys.length; i++) {
        length = year[i] == first + y - 1 ? Math.max(length, week[i]) : length;
      }
      before[y] = before[y - 1] + length;
    }
    int[] numbers = new int[keys.length];
    Arrays.setAll(numbers, i -> before[year[i] - first] + week[i]);
    // Codes that restart each year need not be weeks: 202313 may be the last of 13 periods.
    int[] sorted = Arrays.stream(numbers).sorted().toArray();
    for (int i = 1; i < sorted.length; i++) {
      if (sorted[i] - sorted[i - 1] > LONGEST_WEEKS) {
        return null;
      }
    }
    return before.length > 1 ? inSteps(numbers) : null;
  }

  /** Nov-23, as a spreadsheet shows a month. Days of a month would not follow evenly. */
  private static int @Nullable [] shortYears(String[] keys) {
    String[] full = new String[keys.length];
    for (int i = 0; i < keys.length; i++) {
      if (!keys[i].matches("[a-z]{3,9}[- ]\\d\\d")) {
        return null;
      }
      full[i] = keys[i].replaceFirst("[- ]", " 20");
    }
    int[] numbers = calendar(full);
    long months = Arrays.stream(keys).map(key -> key.substring(0, 3)).distinct().count();
    if (numbers == null || months < 3) {
      return null;
    }
    IntSummaryStatistics range = Arrays.stream(numbers).summaryStatistics();
    return range.getMax() - range.getMin() == keys.length - 1 ? numbers : null;
  }

  private static int month(String text) {
    if (text.matches("\\d+")) {
      return Integer.parseInt(text);
    }
    for (int m = 0; m < MONTHS.size(); m++) {
      if (text.length() >= 3 && MONTHS.get(m).startsWith(text)) {
        return m + 1;
      }
    }
    return 0;
  }

  /** Each period's first day: whole months apart, or a regular number of days. */
  private static int @Nullable [] days(String[] keys) {
    int[] days = new int[keys.length];
    int[] months = new int[keys.length];
    boolean monthly = true;
    if (Arrays.stream(keys).anyMatch(key -> key.length() != 8 && key.length() != 10)) {
      return null;
    }
    try {
      for (int i = 0; i < keys.length; i++) {
        LocalDate date = date(keys[i]);
        days[i] = (int) date.toEpochDay();
        months[i] = 12 * date.getYear() + date.getMonthValue();
        monthly &= date.getDayOfMonth() == date(keys[0]).getDayOfMonth();
      }
    } catch (DateTimeException notDates) {
      return null;
    }
    return monthly ? inSteps(months) : step(days) > 1 ? inSteps(days) : null;
  }

  /** 2024-01-31 or 20240131. */
  private static LocalDate date(String key) {
    return LocalDate.parse(key.replaceFirst("^((?:19|20)\\d\\d)(\\d\\d)(\\d\\d)$", "$1-$2-$3"));
  }

  /** Labels two months apart throughout are periods of two months. */
  private static int[] inSteps(int[] values) {
    int step = Math.max(1, step(values));
    return Arrays.stream(values).map(value -> (value - values[0]) / step).toArray();
  }

  private static int step(int[] values) {
    int step = 0;
    for (int value : values) {
      step = ArithmeticUtils.gcd(step, value - values[0]);
    }
    return step;
  }
}
