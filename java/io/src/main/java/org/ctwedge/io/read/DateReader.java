package org.ctwedge.io.read;

import java.util.Arrays;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Reads a field as dates, settling the order of day and month for the whole column. */
final class DateReader {
  private static final String SET_ORDER = "Set " + ReadOptions.DATE_ORDER + " to dmy or mdy.";

  private final RawColumn field;
  private final double[] dayFirst;
  private final double[] monthFirst;
  private int good;
  private int bad;

  // The first row of each kind, or −1.
  private int unreadable = -1;
  private int onlyDayFirst = -1;
  private int onlyMonthFirst = -1;
  private int eitherWay = -1;
  private int open = -1;
  private int fixed = -1;
  private int shortYear = -1;
  private int zoned = -1;

  DateReader(RawColumn field) {
    this.field = field;
    dayFirst = new double[field.size()];
    monthFirst = new double[field.size()];
    Arrays.fill(dayFirst, Double.NaN);
    Arrays.fill(monthFirst, Double.NaN);
    ColumnCells.Cursor cell = field.cursor();
    for (int row = 0; row < dayFirst.length; row++) {
      if (!cell.next().missingValue()) {
        take(row, DateText.parse(cell.text()));
      }
    }
  }

  /** Whether any cell has the form of a date. */
  static boolean anyIn(RawColumn field) {
    ColumnCells.Cursor cell = field.cursor();
    for (int row = 0; row < field.size(); row++) {
      if (cell.next().end - cell.start >= 6 && DateText.parse(cell.text()) != null) {
        return true;
      }
    }
    return false;
  }

  private void take(int row, @Nullable DateText date) {
    if (date == null || (Double.isNaN(date.dayFirst()) && Double.isNaN(date.monthFirst()))) {
      unreadable = bad++ == 0 ? row : unreadable;
      return;
    }
    good++;
    dayFirst[row] = date.dayFirst();
    monthFirst[row] = date.monthFirst();
    onlyDayFirst = first(onlyDayFirst, row, Double.isNaN(date.monthFirst()));
    onlyMonthFirst = first(onlyMonthFirst, row, Double.isNaN(date.dayFirst()));
    eitherWay = first(eitherWay, row, Math.abs(date.dayFirst() - date.monthFirst()) > 0);
    open = first(open, row, date.needsOrder());
    fixed = first(fixed, row, !date.needsOrder());
    shortYear = first(shortYear, row, date.shortYear());
    zoned = first(zoned, row, date.zoned());
  }

  private static int first(int known, int row, boolean applies) {
    return known < 0 && applies ? row : known;
  }

  boolean mostlyDates() {
    return good > 0 && good >= bad;
  }

  /** The dates, unless a cell is bad or the order is in doubt. */
  Dates accept(@Nullable String option, Set<Note> notes) {
    if (bad > 0) {
      throw field.bad(unreadable, bad, "is not a date such as 2024-01-31");
    }
    boolean dmy = option == null ? detectDayFirst() : option.equals("dmy");
    int misfit = dmy ? onlyMonthFirst : onlyDayFirst;
    if (misfit >= 0) {
      throw new InputException(
          field.title()
              + " has "
              + field.cell(misfit)
              + ", which is not a date in the order "
              + option
              + ". Correct it, or change "
              + ReadOptions.DATE_ORDER
              + ".");
    }
    double[] days = dmy ? dayFirst : monthFirst;
    if (open >= 0) {
      notes.add(
          Note.info(
              "date_order",
              Subject.FILE,
              reading(open, days) + ", with the " + (dmy ? "day" : "month") + " first."));
    }
    if (open >= 0 && fixed >= 0) {
      notes.add(Note.warn("mixed_date_forms", Subject.FILE, mixture() + " Check those dates."));
    }
    if (shortYear >= 0) {
      notes.add(
          Note.warn(
              "two_digit_year",
              Subject.FILE,
              reading(shortYear, days)
                  + ". Two-digit years are taken as 1969 to 2068; write four digits if that is wrong."));
    }
    if (zoned >= 0) {
      notes.add(
          Note.info(
              "time_zone_ignored",
              Subject.FILE,
              reading(zoned, days) + ": times are taken as written, without their zone."));
    }
    return Dates.of(field.name(), days);
  }

  private boolean detectDayFirst() {
    if (onlyDayFirst >= 0 && onlyMonthFirst >= 0) {
      throw new InputException(
          field.title()
              + " has "
              + field.cell(onlyDayFirst)
              + " with the day first, but "
              + field.cell(onlyMonthFirst)
              + " with the month first. Write all its dates one way, such as 2024-01-31.");
    }
    if (eitherWay >= 0 && onlyDayFirst < 0 && onlyMonthFirst < 0) {
      throw new InputException(
          field.title()
              + " has dates such as "
              + field.cell(eitherWay)
              + ", and all of them fit with the day first or the month first. "
              + SET_ORDER);
    }
    if (open >= 0 && shortYear >= 0 && field.text(open).indexOf('-') > 0) {
      throw new InputException(
          field.title()
              + " has "
              + field.cell(open)
              + ", where the year may be first or last. Write four-digit years. Or, if it is last: "
              + SET_ORDER);
    }
    if (open >= 0 && fixed >= 0 && field.grid().delimiter == CellGrid.WORKBOOK) {
      throw new InputException(
          mixture() + " Enter the dates again one way. Or, if they are right: " + SET_ORDER);
    }
    return onlyMonthFirst < 0;
  }

  private String mixture() {
    return field.title()
        + " mixes "
        + field.cell(fixed)
        + " with "
        + field.cell(open)
        + ". A spreadsheet that converts only some dates may swap their day and month.";
  }

  private String reading(int row, double[] days) {
    return field.title()
        + " has "
        + field.cell(row)
        + ", which was read as "
        + Dates.text(days[row]);
  }

  /** The same column as dates if every number is one in the form 20240131; otherwise null. */
  static @Nullable Dates compact(Numbers numbers) {
    double[] days = numbers.toArray();
    boolean any = false;
    for (int row = 0; row < days.length; row++) {
      if (!numbers.missing(row)) {
        int digits = (int) days[row];
        days[row] =
            digits == days[row]
                ? DateText.day(digits / 10_000, digits / 100 % 100, digits % 100)
                : Double.NaN;
        if (Double.isNaN(days[row])) {
          return null;
        }
        any = true;
      }
    }
    return any ? Dates.of(numbers.name(), days) : null;
  }
}
