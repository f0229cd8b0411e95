package org.ctwedge.io.read;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Numbers;
import org.jspecify.annotations.Nullable;

/** Reads fields as numbers, settling the decimal mark for a whole column at a time. */
final class NumberReader {
  /** A column with more distinct values is a measurement, whatever its trailing zeros. */
  private static final int MOST_IDENTIFIERS = 10_000;

  private final List<RawColumn> fields;
  private final char option;
  private final Set<Note> notes;
  private @Nullable Set<Character> marksInFile;

  NumberReader(List<RawColumn> fields, char option, Set<Note> notes) {
    this.fields = fields;
    this.option = option;
    this.notes = notes;
  }

  /** The scan with the mark that fits the most cells. */
  NumberScan scan(RawColumn field) {
    NumberScan scan = NumberScan.of(field, option == ReadOptions.UNSET ? '.' : option);
    if (scan.bad == 0 || option != ReadOptions.UNSET) {
      return scan;
    }
    NumberScan comma = NumberScan.of(field, ',');
    return comma.bad < scan.bad ? comma : scan;
  }

  /** The numbers of a scan, unless a cell is bad or the mark is in doubt. */
  Numbers accept(RawColumn field, NumberScan scanned) {
    NumberScan scan = scanned;
    if (scan.bad > 0) {
      boolean otherMark =
          !Double.isNaN(
              NumberParser.parse(field.text(scan.firstBad), NumberParser.other(scan.mark)));
      throw field.bad(
          scan.firstBad,
          scan.bad,
          "is not a number"
              + (otherMark
                  ? " with the decimal mark '"
                      + scan.mark
                      + "' "
                      + (option == ReadOptions.UNSET
                          ? "of the other cells"
                          : "from " + ReadOptions.DECIMAL)
                  : ""));
    }
    if (option == ReadOptions.UNSET && scan.dependsOnMark()) {
      scan = settle(field, scan);
    }
    if (scan.mark == ',' && scan.firstFraction >= 0) {
      notes.add(
          Note.info(
              "decimal_comma", Subject.FILE, field.title() + " was read with decimal commas."));
    }
    if (scan.firstGrouped >= 0) {
      notes.add(
          Note.info(
              "thousands_separator",
              Subject.FILE,
              reading(field, scan, scan.firstGrouped) + ", with a thousands separator."));
    }
    return Numbers.of(field.name(), scan.values);
  }

  private NumberScan settle(RawColumn field, NumberScan scan) {
    if (NumberScan.probe(field, NumberParser.other(scan.mark)).bad > 0) {
      // Beside 2.5 alone, 1,234 may be a thousand or a slip for 1.234.
      if (scan.firstTwoFaced >= 0 && !scan.provesGrouping) {
        throw ambiguous(field, scan.firstTwoFaced);
      }
      return scan;
    }
    // Every mark in the column has three digits after it, so only the rest of the file can tell.
    int row = scan.firstTwoFaced >= 0 ? scan.firstTwoFaced : scan.firstFraction;
    Set<Character> marks = marksInFile();
    boolean commaDelimited = field.grid().delimiter == ',';
    if (scan.firstTwoFaced < 0 && !marks.contains(',') && (commaDelimited || marks.contains('.'))) {
      return scan;
    }
    boolean mixed = scan.firstTwoFaced >= 0 && scan.firstFraction >= 0;
    if (mixed || marks.size() != 1 || (commaDelimited && marks.contains(','))) {
      throw ambiguous(field, row);
    }
    NumberScan settled = marks.contains(scan.mark) ? scan : NumberScan.of(field, ',');
    notes.add(
        Note.warn(
            "decimal_mark_guessed",
            Subject.FILE,
            reading(field, settled, row)
                + ", since other columns have the decimal mark '"
                + settled.mark
                + "'. If that is wrong, set "
                + ReadOptions.DECIMAL
                + "."));
    return settled;
  }

  /** The marks of the columns that are numbers with one mark only. */
  private Set<Character> marksInFile() {
    if (marksInFile == null) {
      marksInFile = new HashSet<>();
      for (RawColumn field : fields) {
        boolean point = NumberScan.probe(field, '.').bad == 0;
        if (point != (NumberScan.probe(field, ',').bad == 0)) {
          marksInFile.add(point ? '.' : ',');
        }
      }
    }
    return marksInFile;
  }

  private static String reading(RawColumn field, NumberScan scan, int row) {
    return field.title()
        + " has "
        + field.cell(row)
        + ", which was read as "
        + Numbers.text(scan.values[row]);
  }

  private static InputException ambiguous(RawColumn field, int row) {
    return new InputException(
        field.title()
            + " has "
            + field.cell(row)
            + ", where the mark may separate decimals or thousands. Set "
            + ReadOptions.DECIMAL
            + " to the decimal mark, '.' or ','.");
  }

  /** Describes two cells such as 1.1 and 1.10 that may name different things, if there are any. */
  static @Nullable String merger(RawColumn field, NumberScan scan) {
    if (scan.firstFraction < 0 && !scan.exponents) {
      return null;
    }
    Map<Double, Integer> firstRows = new HashMap<>();
    Map<Double, String> spellings = new HashMap<>();
    String found = null;
    ColumnCells.Cursor cell = field.cursor();
    for (int row = 0; row < field.size(); row++) {
      double value = scan.values[row];
      cell.next();
      if (value < 0 || firstRows.size() > MOST_IDENTIFIERS) {
        return null;
      }
      if (Double.isNaN(value)) {
        continue;
      }
      Integer earlier = firstRows.putIfAbsent(value, row);
      String text = cell.text();
      String spelling = spellings.putIfAbsent(value, text);
      // 2 and 2.0 are one number, and so are R's 1e+05 and 100000; 1E2 and 100 may be wells.
      if (found == null
          && earlier != null
          && !text.equals(spelling)
          && (value != Math.rint(value)
              || isBareExponent(text)
              || (spelling != null && isBareExponent(spelling)))) {
        found =
            field.title()
                + " has "
                + field.cell(earlier)
                + " and "
                + field.cell(row)
                + ", which are the same as numbers.";
      }
    }
    return found;
  }

  private static boolean isBareExponent(String text) {
    int at = Math.max(text.indexOf('e'), text.indexOf('E'));
    return at >= 0 && CellText.isDigit(text.charAt(at + 1));
  }
}
