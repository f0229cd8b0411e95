package org.ctwedge.io.read;

import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import javax.xml.stream.XMLStreamException;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;

/** Spells a workbook's cells as text. Only its format tells a date from a number. */
final class WorkbookCellFormats {
  /** The serial numbers of 1970-01-01. */
  private static final int EPOCH_1900 = 25_569;

  private static final int EPOCH_1904 = 24_107;
  private static final int SECONDS_A_DAY = 86_400;

  /** A time that is past the calendar's first year has a date, though its format may hide it. */
  private static final int FIRST_TIMESTAMP = 367;

  /** The serial number of 29 February 1900, which Excel counts though it never was. */
  private static final int FALSE_LEAP_DAY = 60;

  private enum Kind {
    NUMBER,
    ZERO_PADDED,
    DATE,
    TIME_OF_DAY,
    ELAPSED
  }

  private record Style(Kind kind, int width) {}

  private static final Style PLAIN = new Style(Kind.NUMBER, 0);

  private final boolean date1904;
  private final List<Style> styles = new ArrayList<>();

  WorkbookCellFormats(boolean date1904) {
    this.date1904 = date1904;
  }

  /** Takes the cells' own formats. Conditional formats reuse the same numbers for other codes. */
  void readStyles(WorkbookXml xml) throws XMLStreamException {
    Map<Integer, Style> custom = new HashMap<>();
    while (xml.nextWithin(0)) {
      int list = xml.depth();
      if (xml.is("numFmts")) {
        while (xml.next("numFmt", list)) {
          String code = xml.attribute("formatCode");
          custom.put(id(xml), new Style(kind(code), code.length()));
        }
      } else if (xml.is("cellXfs")) {
        while (xml.next("xf", list)) {
          styles.add(custom.getOrDefault(id(xml), new Style(builtIn(id(xml)), 0)));
        }
      }
    }
  }

  private static int id(WorkbookXml xml) {
    String id = xml.attribute("numFmtId");
    return id.isEmpty() ? 0 : Integer.parseInt(id);
  }

  private Style style(int index) {
    return index < styles.size() ? styles.get(index) : PLAIN;
  }

  void addNumber(String stored, int styleIndex, int column, CellGrid grid) {
    double value = NumberParser.parse(stored, '.');
    if (!Double.isFinite(value)) {
      grid.add(column, stored, false);
      return;
    }
    Style style = style(styleIndex);
    String text =
        switch (style.kind) {
          case DATE -> date(value);
          case TIME_OF_DAY -> value >= FIRST_TIMESTAMP ? date(value) : clock(value);
          case ELAPSED -> clock(value);
          case ZERO_PADDED -> padded(value, style.width);
          case NUMBER -> Numbers.text(value);
        };
    grid.add(column, text, style.kind == Kind.NUMBER || style.kind == Kind.ZERO_PADDED);
  }

  /** A date stored as ISO 8601 text, spelled as one stored as a number is. */
  String isoDate(String stored, int styleIndex) {
    if (stored.indexOf('T') < 0) {
      return stored;
    }
    try {
      // Excel writes more decimals of a second than Java reads.
      LocalDateTime time =
          LocalDateTime.parse(stored.replaceFirst("(\\.\\d{1,9})\\d*Z?$|Z$", "$1"));
      double clock = (double) time.toLocalTime().toNanoOfDay() / 1e9 / SECONDS_A_DAY;
      double day = (double) time.toLocalDate().toEpochDay();
      double serial = day + (date1904 ? EPOCH_1904 : EPOCH_1900);
      serial -= !date1904 && serial <= FALSE_LEAP_DAY ? 1 : 0;
      // A time without a date is put on one of the calendar's first days.
      return switch (style(styleIndex).kind) {
        case ELAPSED -> clock(Math.max(0, serial) + clock);
        case TIME_OF_DAY -> serial >= FIRST_TIMESTAMP ? Dates.text(day + clock) : clock(clock);
        default -> Dates.text(day + clock);
      };
    } catch (DateTimeParseException unusual) {
      return stored;
    }
  }

  private String date(double serial) {
    if (date1904) {
      return Dates.text(serial - EPOCH_1904);
    }
    if (serial >= FALSE_LEAP_DAY && serial < FALSE_LEAP_DAY + 1) {
      return "1900-02-29";
    }
    return Dates.text(serial - EPOCH_1900 + (serial < FALSE_LEAP_DAY ? 1 : 0));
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

  /** The formats that a workbook names by number alone, East Asian and Thai ones included. */
  private static Kind builtIn(int id) {
    return switch (id) {
      case 18, 19, 20, 21, 32, 33, 45, 47, 75, 76, 78, 80 -> Kind.TIME_OF_DAY;
      case 46, 79 -> Kind.ELAPSED;
      default ->
          (id >= 14 && id <= 22)
                  || (id >= 27 && id <= 36)
                  || (id >= 50 && id <= 58)
                  || (id >= 71 && id <= 81)
              ? Kind.DATE
              : Kind.NUMBER;
    };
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
    if (code.contains("[")) {
      return Kind.ELAPSED;
    }
    if (code.contains("y") || code.contains("d")) {
      return Kind.DATE;
    }
    if (code.contains("h") || code.contains("s")) {
      return Kind.TIME_OF_DAY;
    }
    return code.contains("m") ? Kind.DATE : Kind.NUMBER;
  }
}
