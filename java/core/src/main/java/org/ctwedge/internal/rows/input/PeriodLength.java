package org.ctwedge.internal.rows.input;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;

/** How long every period lasts: some days, or some calendar months. */
public record PeriodLength(int count, ChronoUnit unit) {
  private static final Pattern FORM =
      Pattern.compile("([1-9]\\d{0,3})? *(?:(day|week|month|quarter|year)s?)?");

  /** Reads "28", "28 days", "4 weeks", "month", "1 quarter" and the like. */
  public static PeriodLength parse(String text) {
    Matcher match = FORM.matcher(text.strip().toLowerCase(Locale.ROOT));
    if (text.isBlank() || !match.matches()) {
      throw new InputException(
          "The period length is '"
              + text
              + "'. Give a whole number of days, or a length such as '4 weeks' or '1 month'.");
    }
    int count = match.group(1) == null ? 1 : Integer.parseInt(match.group(1));
    return switch (match.group(2) == null ? "day" : match.group(2)) {
      case "week" -> new PeriodLength(7 * count, ChronoUnit.DAYS);
      case "month" -> new PeriodLength(count, ChronoUnit.MONTHS);
      case "quarter" -> new PeriodLength(3 * count, ChronoUnit.MONTHS);
      case "year" -> new PeriodLength(12 * count, ChronoUnit.MONTHS);
      default -> new PeriodLength(count, ChronoUnit.DAYS);
    };
  }

  /** Period starts from {@code first}, up to the first one after {@code last}. */
  public double[] starts(double first, double last) {
    LocalDate day = LocalDate.ofEpochDay((long) Math.floor(first));
    double[] starts = new double[Rows.MOST_PERIODS + 1];
    for (int j = 0; j < starts.length; j++) {
      starts[j] = day.plus((long) j * count, unit).toEpochDay() + (first - Math.floor(first));
      if (starts[j] > last) {
        return Arrays.copyOf(starts, j + 1);
      }
    }
    throw new InputException(
        "Periods of "
            + count
            + " "
            + unit.toString().toLowerCase(Locale.ROOT)
            + " from "
            + day
            + " would number over "
            + Rows.MOST_PERIODS
            + ". Check the period length, whose plain number is days, and the dates.");
  }
}
