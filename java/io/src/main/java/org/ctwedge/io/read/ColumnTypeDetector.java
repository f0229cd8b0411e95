package org.ctwedge.io.read;

import java.util.List;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Decides whether a field holds numbers, dates or labels, and reads it so. */
final class ColumnTypeDetector {
  /** Spreadsheet serial numbers of the years 1982 to 2064. */
  private static final int FIRST_SERIAL = 30_000;

  private static final int LAST_SERIAL = 60_000;
  private static final int MANY_LEVELS = 10;

  private final NumberReader numbers;
  private final @Nullable String dateOrder;
  private final Set<Note> notes;

  ColumnTypeDetector(List<RawColumn> fields, ReadOptions options, Set<Note> notes) {
    this.numbers = new NumberReader(fields, options.decimal, notes);
    this.dateOrder = options.dateOrder;
    this.notes = notes;
  }

  Numbers numbers(RawColumn field) {
    return numbers.accept(field, numbers.scan(field));
  }

  Column time(RawColumn field) {
    NumberScan scan = numbers.scan(field);
    if (scan.bad > scan.good) {
      DateReader dates = new DateReader(field);
      if (scan.good == 0 || dates.mostlyDates()) {
        return dates.accept(dateOrder, notes);
      }
    }
    Numbers times = numbers.accept(field, scan);
    Dates compact = DateReader.compact(times);
    if (compact != null) {
      notes.add(
          Note.info(
              "compact_dates",
              Subject.FILE,
              field.title() + " was read as dates in the form 20240131."));
      return compact;
    }
    warnOfSerials(field, times, scan);
    return times;
  }

  private void warnOfSerials(RawColumn field, Numbers times, NumberScan scan) {
    boolean serials = scan.good > 0;
    for (int row = 0; serials && row < times.size(); row++) {
      serials =
          times.missing(row) || (times.get(row) >= FIRST_SERIAL && times.get(row) <= LAST_SERIAL);
    }
    if (serials) {
      notes.add(
          Note.warn(
              "serial_dates",
              Subject.FILE,
              field.title()
                  + " was read as numbers, but they look like a spreadsheet's dates. If they are, set the option 'date origin' to excel."));
    }
  }

  /** With {@code keepDistinct}, cells that would merge as numbers stay text. */
  Column guess(RawColumn field, boolean keepDistinct) {
    NumberScan scan = numbers.scan(field);
    if (scan.bad > 0 && !scan.mostlyNumbers()) {
      DateReader dates = DateReader.anyIn(field) ? new DateReader(field) : null;
      return dates != null && dates.mostlyDates() ? dates.accept(dateOrder, notes) : labels(field);
    }
    // One 07 must not turn a measurement with a bad cell into categories without a warning.
    if (scan.firstCode >= 0
        && (scan.bad == 0 || (scan.firstFraction < 0 && scan.nearMisses == 0))) {
      notes.add(
          new Note(
              scan.firstFraction >= 0,
              field.title()
                  + " was kept as text, since "
                  + field.cell(scan.firstCode)
                  + " would change if it were read as a number.",
              "codes_kept_as_text",
              Subject.FILE,
              Note.Audience.ANALYST));
      return LabelReader.strict(field, notes);
    }
    Numbers column = numbers.accept(field, scan);
    if (CellText.key(field.name()).contains("date")) {
      warnOfSerials(field, column, scan);
    }
    String merger = NumberReader.merger(field, scan);
    if (merger != null) {
      notes.add(
          Note.warn(
              "equal_as_numbers",
              Subject.FILE,
              merger
                  + (keepDistinct
                      ? " It was kept as text; convert it if it is a measurement."
                      : " It was read as numbers; if they are names, add a letter to them.")));
    }
    return merger != null && keepDistinct ? LabelReader.read(field, notes) : column;
  }

  /** Warns of many levels such as "12 kg" or "$5", which are seldom meant as categories. */
  private Labels labels(RawColumn field) {
    Labels labels = LabelReader.strict(field, notes);
    List<String> levels = labels.levels();
    if (levels.size() >= MANY_LEVELS
        && levels.subList(0, MANY_LEVELS).stream().allMatch(ColumnTypeDetector::isQuantity)) {
      notes.add(
          Note.warn(
              "units_in_cells",
              Subject.FILE,
              field.title()
                  + " was read as text, since it has cells such as "
                  + CellText.quote(levels.get(0))
                  + ". If it is a measurement, remove the units."));
    }
    return labels;
  }

  private static boolean isQuantity(String text) {
    int from = Character.getType(text.charAt(0)) == Character.CURRENCY_SYMBOL ? 1 : 0;
    int to = text.length();
    while (to > from && !CellText.isDigit(text.charAt(to - 1))) {
      to--;
    }
    return CellText.isValue(text.substring(from, to).strip());
  }

  /** A workbook's logical cells are spelled so, and so are those that it or R saves as CSV. */
  private static Column flagsIfLogical(Labels labels) {
    if (labels.levels().isEmpty() || !Set.of("TRUE", "FALSE").containsAll(labels.levels())) {
      return labels;
    }
    @Nullable Boolean[] flags = new Boolean[labels.size()];
    for (int row = 0; row < flags.length; row++) {
      flags[row] = labels.missing(row) ? null : labels.text(row).equals("TRUE");
    }
    return Flags.of(labels.name(), flags);
  }

  /**
   * As {@link #guess}, but TRUE and FALSE are logical, and a field that it refuses comes back as
   * text with a warning.
   */
  Column lenient(RawColumn field) {
    try {
      Column column = guess(field, true);
      return column instanceof Labels labels ? flagsIfLogical(labels) : column;
    } catch (InputException e) {
      notes.add(
          Note.warn(
              "unreadable_column", Subject.FILE, e.getMessage() + " The column was kept as text."));
      return LabelReader.read(field, notes);
    }
  }
}
