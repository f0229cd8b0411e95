package org.ctwedge.internal.rows;

import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import org.ctwedge.InputException;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/**
 * The date from which a program numbers its days.
 *
 * @param day the date that has the number 0, in days since 1970-01-01
 */
public record DateOrigin(long day) {
  /** From 1970 these are the years 1997 to 2189, and in a spreadsheet 1927 to 2119. */
  private static final double FIRST_SERIAL = 10_000;

  private static final double LAST_SERIAL = 80_000;

  public static DateOrigin parse(String text) {
    String date =
        switch (text.strip().toLowerCase(Locale.ROOT)) {
          case "excel" -> "1899-12-30";
          case "excel1904" -> "1904-01-01";
          case "stata", "sas" -> "1960-01-01";
          case "r" -> "1970-01-01";
          default -> text.strip();
        };
    try {
      return new DateOrigin(LocalDate.parse(date).toEpochDay());
    } catch (DateTimeParseException unknown) {
      throw new InputException(
          "Unknown date origin '"
              + text
              + "'. Use excel, excel1904, stata, sas, r, or the date of day 0, as in 2023-12-31.",
          unknown);
    }
  }

  /** Numbers as dates if there is an origin, and any other column as it is. */
  public static Column dates(Column column, @Nullable DateOrigin origin) {
    if (origin == null || !(column instanceof Numbers numbers)) {
      return column;
    }
    double[] days = numbers.toArray();
    for (int row = 0; row < days.length; row++) {
      days[row] += origin.day;
    }
    return Dates.of(column.name(), days);
  }

  /** Whether every value could be a day's serial number. */
  public static boolean serials(Column column) {
    int present = 0;
    for (int row = 0; column instanceof Numbers numbers && row < numbers.size(); row++) {
      if (numbers.get(row) < FIRST_SERIAL || numbers.get(row) > LAST_SERIAL) {
        return false;
      }
      present += numbers.missing(row) ? 0 : 1;
    }
    return present > 0;
  }

  /** What to tell the user whose column holds {@link #serials}. */
  public static String advice(Column column) {
    int row = 0;
    while (column.missing(row)) {
      row++;
    }
    double value = Math.floor(((Numbers) column).get(row));
    return ("The numbers in column '%s' look like dates: %s is %s in a spreadsheet, %s in Stata or"
            + " SAS, and %s in R. To read them so, set the option 'date origin' to excel, stata,"
            + " sas or r.")
        .formatted(
            column.name(),
            Numbers.text(value),
            Dates.text(value + parse("excel").day),
            Dates.text(value + parse("stata").day),
            Dates.text(value));
  }
}
