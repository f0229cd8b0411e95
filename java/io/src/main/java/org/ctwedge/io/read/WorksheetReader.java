package org.ctwedge.io.read;

import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.ctwedge.Note;

/** Fills a grid from one sheet's XML, in a single pass. */
final class WorksheetReader {
  private static final int LETTERS = 26;

  private final CellGrid grid = new CellGrid(CellGrid.WORKBOOK);
  private final WorkbookXml xml;
  private final List<String> strings;
  private final WorkbookCellFormats cells;
  private final UncalculatedFormulas formulas;
  private final BitSet seen = new BitSet();
  private int line;
  private long visited;

  WorksheetReader(
      WorkbookXml xml,
      List<String> strings,
      WorkbookCellFormats cells,
      UncalculatedFormulas formulas) {
    this.xml = xml;
    this.strings = strings;
    this.cells = cells;
    this.formulas = formulas;
  }

  CellGrid read(Set<Note> notes) throws XMLStreamException, IOException {
    while (xml.nextWithin(0)) {
      if (xml.is("sheetData")) {
        for (int data = xml.depth(); xml.next("row", data); ) {
          row();
        }
      } else if (xml.is("mergeCell")) {
        String[] corners = xml.attribute("ref").split(":", -1);
        String last = corners[corners.length - 1];
        grid.merges.add(
            new MergedCells.Block(column(corners[0]), column(last), line(corners[0]), line(last)));
      }
    }
    formulas.report(notes);
    return grid;
  }

  /** A row or cell without an address follows the one before it. */
  private void row() throws XMLStreamException, IOException {
    String address = xml.attribute("r");
    int number = address.isEmpty() ? line + 1 : Integer.parseInt(address);
    if (number <= line) {
      throw new IOException("the sheet's rows are out of order");
    }
    // The file leaves out empty rows.
    while (++line < number) {
      grid.endRow(line, 0);
    }
    seen.clear();
    int column = -1;
    for (int row = xml.depth(); xml.next("c", row); ) {
      address = xml.attribute("r");
      column = address.isEmpty() ? column + 1 : column(address);
      CellGrid.checkWidth(column + 1);
      if (seen.get(column)) {
        throw new IOException("the sheet has the cell " + address(column, line) + " twice");
      }
      seen.set(column);
      if (++visited > FileLimits.CELLS) {
        throw FileLimits.exceeded("The sheet", FileLimits.CELLS, "cells", FileLimits.TRIM);
      }
      cell(column);
    }
    grid.endRow(line, 0);
  }

  private void cell(int column) throws XMLStreamException {
    String type = xml.attribute("t");
    String style = xml.attribute("s");
    String value = null;
    String formula = null;
    for (int cell = xml.depth(); xml.nextWithin(cell); ) {
      if (xml.is("v")) {
        value = type.equals("str") ? WorkbookXml.unescape(xml.text()) : xml.text().strip();
      } else if (xml.is("is")) {
        value = xml.richText();
        type = "str";
      } else if (xml.is("f")) {
        formula = xml.text();
      }
    }
    if (value != null && !value.isEmpty()) {
      int format = style.isEmpty() ? 0 : Integer.parseInt(style);
      switch (type) {
        case "", "n" -> cells.addNumber(value, format, column, grid);
        case "d" -> grid.add(column, cells.isoDate(value, format), false);
        case "s" -> grid.add(column, strings.get(Integer.parseInt(value)), false);
        case "b" -> grid.add(column, isTrue(value) ? "TRUE" : "FALSE", false);
        default -> grid.add(column, value, false);
      }
    } else if (formula != null && value == null) {
      // Never calculated, which is not the same as missing.
      grid.add(column, "=" + formula, false);
    }
    // A formula that came to "" has the type of text.
    if (formula != null && value != null && !(value.isEmpty() && type.equals("str"))) {
      formulas.add(column, line, value);
    }
  }

  /** Whether any cell holds something. It reads no further than the first that does. */
  static boolean anyFilled(WorkbookXml xml, List<String> strings) throws XMLStreamException {
    while (xml.next("c", 0)) {
      boolean shared = xml.attribute("t").equals("s");
      boolean formula = false;
      String value = null;
      for (int cell = xml.depth(); xml.nextWithin(cell); ) {
        formula |= xml.is("f");
        value = xml.is("v") ? xml.text().strip() : xml.is("is") ? xml.richText() : value;
      }
      if (value == null
          ? formula
          : !CellText.clean(
                  shared && !value.isEmpty() ? strings.get(Integer.parseInt(value)) : value)
              .isEmpty()) {
        return true;
      }
    }
    return false;
  }

  static boolean isTrue(String flag) {
    return flag.equals("1") || flag.equalsIgnoreCase("true");
  }

  /** The column of an address such as AB12, from 0. */
  private static int column(String address) throws IOException {
    int column = 0;
    for (int k = 0; k < address.length() && !CellText.isDigit(address.charAt(k)); k++) {
      int letter = Character.toUpperCase(address.charAt(k)) - 'A';
      if (letter >= 0 && letter < LETTERS) {
        column = column * LETTERS + letter + 1;
        CellGrid.checkWidth(column);
      }
    }
    if (column == 0) {
      throw new IOException("the sheet has a cell at " + CellText.quote(address));
    }
    return column - 1;
  }

  private static int line(String address) {
    int start = address.length();
    while (start > 0 && CellText.isDigit(address.charAt(start - 1))) {
      start--;
    }
    return Integer.parseInt(address.substring(start));
  }

  static String address(int column, int line) {
    StringBuilder letters = new StringBuilder();
    for (int rest = column; rest >= 0; rest = rest / LETTERS - 1) {
      letters.append((char) ('A' + rest % LETTERS));
    }
    return letters.reverse().append(line).toString();
  }
}
