package org.ctwedge.io.read;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.table.Prose;
import org.jspecify.annotations.Nullable;

/**
 * Warns of formulas whose stored results may never have been calculated. A script that writes a
 * workbook cannot calculate them, and stores nothing or 0 in their place.
 */
final class UncalculatedFormulas {
  /** What a workbook says of its own calculation. */
  enum Calculation {
    /** It has the calculation chain that Excel writes. */
    DONE,
    /** It asks to be calculated when it is opened. */
    PENDING,
    UNKNOWN
  }

  private static final int MOST_NAMED = 5;
  private static final String REMEDY =
      "open the workbook in a spreadsheet program, recalculate it and save it again.";

  private final Calculation calculation;
  private final Map<Integer, Integer> firstZeroLines = new TreeMap<>();
  private final BitSet columnsWithResults = new BitSet();
  private @Nullable String firstEmpty;

  UncalculatedFormulas(Calculation calculation) {
    this.calculation = calculation;
  }

  void add(int column, int line, String result) {
    if (result.isEmpty()) {
      firstEmpty = firstEmpty == null ? WorksheetReader.address(column, line) : firstEmpty;
    } else if (NumberParser.parse(result, '.') == 0) {
      firstZeroLines.putIfAbsent(column, line);
    } else {
      columnsWithResults.set(column);
    }
  }

  void report(Set<Note> notes) {
    if (firstEmpty != null) {
      notes.add(
          Note.warn(
              "empty_formulas",
              Subject.FILE,
              "Formulas with an empty result, as in "
                  + firstEmpty
                  + ", were read as missing. If they were never calculated, "
                  + REMEDY));
    }
    if (calculation == Calculation.DONE
        || (calculation == Calculation.UNKNOWN && !columnsWithResults.isEmpty())) {
      return;
    }
    List<String> cells =
        firstZeroLines.entrySet().stream()
            .filter(zero -> !columnsWithResults.get(zero.getKey()))
            .map(zero -> WorksheetReader.address(zero.getKey(), zero.getValue()))
            .toList();
    if (!cells.isEmpty()) {
      notes.add(
          Note.warn(
              "uncalculated_formulas",
              Subject.FILE,
              "The formulas from "
                  + Prose.list(cells, MOST_NAMED)
                  + " down all have the stored result 0, and were read as 0. They may never have"
                  + " been calculated. To get their values, "
                  + REMEDY));
    }
  }
}
