package org.ctwedge.io.read;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.ctwedge.Note;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.dhatim.fastexcel.reader.Cell;
import org.jspecify.annotations.Nullable;

/** Spells a workbook's cells as text. Only its format tells a date from a number. */
final class WorkbookCells {
  /** The serial numbers of 1970-01-01. */
  private static final int EPOCH_1900 = 25_569;

  private static final int EPOCH_1904 = 24_107;
  private static final int SECONDS_A_DAY = 86_400;

  private enum Kind {
    NUMBER,
    ZERO_PADDED,
    DATE,
    CLOCK
  }

  private final boolean date1904;
  private final Map<String, Kind> kinds = new HashMap<>();
  private @Nullable String firstEmptyFormula;

  WorkbookCells(boolean date1904) {
    this.date1904 = date1904;
  }

  void add(Cell cell, Grid grid) {
    Object value = cell.getValue();
    int column = cell.getColumnIndex();
    if (value instanceof BigDecimal) {
      addNumber(cell, Double.parseDouble(cell.getRawValue()), grid);
    } else if (value instanceof Boolean flag) {
      grid.add(column, flag ? "TRUE" : "FALSE", false);
    } else if (cell.getRawValue() != null && !cell.getRawValue().isEmpty()) {
      grid.add(column, cell.getRawValue(), false);
    } else if (cell.getFormula() != null && cell.getRawValue() == null) {
      // Never calculated, which is not the same as missing.
      grid.add(column, "=" + cell.getFormula(), false);
    } else if (cell.getFormula() != null && firstEmptyFormula == null) {
      firstEmptyFormula = cell.getAddress().toString();
    }
  }

  /** The library does not tell a result of "" from the empty one that scripts leave. */
  void report(Set<Note> notes) {
    if (firstEmptyFormula != null) {
      notes.add(
          Note.warn(
              "Formulas with an empty result, as in "
                  + firstEmptyFormula
                  + ", were read as missing. If they were never calculated, open the workbook and save it again."));
    }
  }

  private void addNumber(Cell cell, double value, Grid grid) {
    String format = cell.getDataFormatString() == null ? "" : cell.getDataFormatString();
    Kind kind =
        format.isEmpty()
            ? builtIn(cell.getDataFormatId())
            : kinds.computeIfAbsent(format, WorkbookCells::kind);
    String text =
        switch (kind) {
          case DATE -> date(value);
          case CLOCK -> clock(value);
          case ZERO_PADDED -> padded(value, format.length());
          case NUMBER -> Numbers.text(value);
        };
    grid.add(cell.getColumnIndex(), text, kind == Kind.NUMBER || kind == Kind.ZERO_PADDED);
  }

  private String date(double serial) {
    if (date1904) {
      return Dates.text(serial - EPOCH_1904);
    }
    // Excel counts a 29 February 1900, which never was.
    if (serial >= 60 && serial < 61) {
      return "1900-02-29";
    }
    return Dates.text(serial - EPOCH_1900 + (serial < 60 ? 1 : 0));
  }

  /** Left as a number, 36:00 would be read as 1.5 without a word. */
  private static String clock(double days) {
    long seconds = Math.round(Math.abs(days) * SECONDS_A_DAY);
    return (days < 0 ? "-" : "")
        + seconds / 3600
        + ":"
        + padded(Math.floorMod(seconds / 60, 60), 2)
        + ":"
        + padded(Math.floorMod(seconds, 60), 2);
  }

  private static String padded(double value, int width) {
    String text = Numbers.text(value);
    return value >= 0 && value == Math.rint(value)
        ? "0".repeat(Math.max(0, width - text.length())) + text
        : text;
  }

  /** The East Asian formats, which the library has no text for. */
  private static Kind builtIn(@Nullable Integer id) {
    if (id == null || id < 27 || (id > 36 && id < 50) || id > 58) {
      return Kind.NUMBER;
    }
    return id == 32 || id == 33 ? Kind.CLOCK : Kind.DATE;
  }

  private static Kind kind(String format) {
    if (format.replace("0", "").isEmpty()) {
      return Kind.ZERO_PADDED;
    }
    // Drop literal text, padding, colours and locales, but keep elapsed time such as [h].
    String code =
        format
            .toLowerCase(Locale.ROOT)
            .replaceAll(
                "\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+\\])[^\\]]*\\]|general|standard|am/pm", "");
    if (code.contains("y") || code.contains("d")) {
      return Kind.DATE;
    }
    if (code.contains("h") || code.contains("s")) {
      return Kind.CLOCK;
    }
    return code.contains("m") ? Kind.DATE : Kind.NUMBER;
  }
}
