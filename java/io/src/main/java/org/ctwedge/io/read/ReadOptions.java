package org.ctwedge.io.read;

import java.nio.charset.Charset;
import java.util.Locale;
import org.ctwedge.InputException;
import org.jspecify.annotations.Nullable;

/** What a file cannot always say about itself. Immutable; whatever is not set is detected. */
public final class ReadOptions {
  static final String SHEET = "--sheet (sheet in R)";
  static final String DATE_ORDER = "--date-order (date_order in R)";
  static final String DECIMAL = "--decimal (decimal in R)";
  static final String DELIMITER = "--delimiter (delimiter in R)";
  static final String ENCODING = "--encoding (encoding in R)";
  static final String HEADER_ROW = "--header-row (header_row in R)";

  /** The value of a character or a row number that is not set. */
  static final char UNSET = 0;

  final @Nullable String sheet;
  final boolean sheetIsPosition;
  final @Nullable String dateOrder;
  final char decimal;
  final char delimiter;
  final @Nullable Charset encoding;
  final int headerRow;

  private ReadOptions(
      @Nullable String sheet,
      boolean sheetIsPosition,
      @Nullable String dateOrder,
      char decimal,
      char delimiter,
      @Nullable Charset encoding,
      int headerRow) {
    this.sheet = sheet;
    this.sheetIsPosition = sheetIsPosition;
    this.dateOrder = dateOrder;
    this.decimal = decimal;
    this.delimiter = delimiter;
    this.encoding = encoding;
    this.headerRow = headerRow;
  }

  public static ReadOptions defaults() {
    return new ReadOptions(null, false, null, UNSET, UNSET, null, UNSET);
  }

  /** A sheet's name or, if no sheet has that name, its position from 1. */
  public ReadOptions withSheet(String text) {
    if (text.isBlank()) {
      throw invalid(text, SHEET, "a sheet's name or its number from 1");
    }
    return new ReadOptions(text, false, dateOrder, decimal, delimiter, encoding, headerRow);
  }

  /** A sheet's position from 1, hidden sheets included, whatever the sheets are named. */
  public ReadOptions withSheetAt(int position) {
    String text = Integer.toString(position);
    if (position < 1) {
      throw invalid(text, SHEET, "a sheet's name or its number from 1");
    }
    return new ReadOptions(text, true, dateOrder, decimal, delimiter, encoding, headerRow);
  }

  /** "dmy" or "mdy". */
  public ReadOptions withDateOrder(String text) {
    String order = text.strip().toLowerCase(Locale.ROOT);
    if (!order.equals("dmy") && !order.equals("mdy")) {
      throw invalid(text, DATE_ORDER, "dmy or mdy");
    }
    return new ReadOptions(sheet, sheetIsPosition, order, decimal, delimiter, encoding, headerRow);
  }

  /** "." or ",". */
  public ReadOptions withDecimal(String text) {
    if (!text.equals(".") && !text.equals(",")) {
      throw invalid(text, DECIMAL, "'.' or ','");
    }
    return new ReadOptions(
        sheet, sheetIsPosition, dateOrder, text.charAt(0), delimiter, encoding, headerRow);
  }

  /** One punctuation mark, a space, or "tab". */
  public ReadOptions withDelimiter(String text) {
    String mark = text.equalsIgnoreCase("tab") || text.equals("\\t") ? "\t" : text;
    if (mark.length() != 1 || !canDelimit(mark.charAt(0))) {
      throw invalid(text, DELIMITER, "tab or one mark such as ',', ';' or '|'");
    }
    return new ReadOptions(
        sheet, sheetIsPosition, dateOrder, decimal, mark.charAt(0), encoding, headerRow);
  }

  /** The name of a character set, such as "UTF-8" or "windows-1250". */
  public ReadOptions withEncoding(String text) {
    Charset charset;
    try {
      charset = Charset.forName(text.strip());
    } catch (IllegalArgumentException e) {
      throw invalid(text, ENCODING, "a name such as UTF-8, UTF-16LE or windows-1252");
    }
    return new ReadOptions(
        sheet, sheetIsPosition, dateOrder, decimal, delimiter, charset, headerRow);
  }

  /** The row that holds the column names, from 1, as the file shows it. */
  public ReadOptions withHeaderRow(int row) {
    if (row < 1) {
      throw invalid(Integer.toString(row), HEADER_ROW, "a row number from 1");
    }
    return new ReadOptions(sheet, sheetIsPosition, dateOrder, decimal, delimiter, encoding, row);
  }

  static boolean canDelimit(char c) {
    return "\t ,;|:^~!@$%&*/\\".indexOf(c) >= 0;
  }

  private static InputException invalid(String text, String option, String allowed) {
    return new InputException(
        "Cannot use " + CellText.quote(text) + ". Set " + option + " to " + allowed + ".");
  }
}
