package org.ctwedge.io.read;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** The rows of a file that are not empty, as trimmed text, before any of them has a meaning. */
final class CellGrid {
  /** The delimiter of a workbook, whose rows have no length of their own. */
  static final char WORKBOOK = 0;

  final char delimiter;

  /** A workbook's merged cells. */
  final List<MergedCells.Block> merges = new ArrayList<>();

  private final List<ColumnCells> columns = new ArrayList<>();
  private int[] lines = new int[64];
  private short[] widths = new short[64];
  private int rows;
  private boolean rowHasText;
  private long bytes;
  private int emptyRows;
  private int pendingEmptyRows;

  CellGrid(char delimiter) {
    this.delimiter = delimiter;
  }

  /** Adds trimmed text that is not empty to the open row, unless it goes beyond ASCII. */
  boolean addAscii(int column, char[] text, int from, int to) {
    boolean added = grow(column).addAscii(rows, text, from, to);
    if (added) {
      count(to - from);
    }
    return added;
  }

  void add(int column, String text, boolean storedNumber) {
    put(column, rows, CellText.clean(text), storedNumber);
  }

  /** Empties a column, so that it can be put again from the top, and returns what it held. */
  ColumnCells restart(int column) {
    return columns.set(column, new ColumnCells());
  }

  void put(int column, int row, String text, boolean storedNumber) {
    byte[] utf8 = text.getBytes(StandardCharsets.UTF_8);
    if (utf8.length > 0) {
      grow(column).add(row, utf8, storedNumber);
      count(utf8.length);
    }
  }

  private void count(int length) {
    rowHasText = true;
    bytes += length;
    if (bytes > FileLimits.TEXT_BYTES) {
      throw FileLimits.exceeded(
          "The table's text", FileLimits.TEXT_BYTES, "bytes", FileLimits.TRIM);
    }
  }

  private ColumnCells grow(int column) {
    while (columns.size() <= column) {
      checkWidth(column + 1);
      columns.add(new ColumnCells());
    }
    return columns.get(column);
  }

  static void checkWidth(int width) {
    if (width > FileLimits.COLUMNS) {
      throw FileLimits.exceeded("A row", FileLimits.COLUMNS, "columns", FileLimits.TRIM);
    }
  }

  /** Closes the open row, which has {@code width} cells, blank ones included. */
  void endRow(int line, int width) {
    if (line > FileLimits.ROWS) {
      throw FileLimits.exceeded("The file", FileLimits.ROWS, "rows", FileLimits.TRIM);
    }
    if (!rowHasText) {
      pendingEmptyRows++;
      return;
    }
    if ((long) rows * columns.size() > FileLimits.CELLS) {
      throw FileLimits.exceeded("The table", FileLimits.CELLS, "cells", FileLimits.TRIM);
    }
    if (rows == lines.length) {
      lines = Arrays.copyOf(lines, 2 * rows);
      widths = Arrays.copyOf(widths, 2 * rows);
    }
    lines[rows] = line;
    widths[rows++] = (short) width;
    rowHasText = false;
    emptyRows += pendingEmptyRows;
    pendingEmptyRows = 0;
  }

  int rows() {
    return rows;
  }

  /** The number of columns up to the last that holds any text. */
  int columns() {
    return columns.size();
  }

  /** How many empty rows lie above the last row with text. */
  int emptyRows() {
    return emptyRows;
  }

  /** The number that an editor or a spreadsheet shows beside the row. */
  int line(int row) {
    return lines[row];
  }

  /** The row with a number, or a negative value if that row is empty. */
  int rowAt(int line) {
    return Arrays.binarySearch(lines, 0, rows, line);
  }

  int width(int row) {
    return widths[row];
  }

  ColumnCells column(int column) {
    return columns.get(column);
  }

  /** The cells of a row that are not blank. */
  List<String> filled(int row) {
    List<String> texts = new ArrayList<>();
    for (ColumnCells cells : columns) {
      ColumnCells.Cursor cell = cells.before(row).next();
      if (!cell.blank()) {
        texts.add(cell.text());
      }
    }
    return texts;
  }

  /** A row's number and its start, for a message. */
  String describe(int row) {
    return "row " + line(row) + " (" + CellText.quote(String.join(", ", filled(row))) + ")";
  }
}
