package org.ctwedge.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.xml.stream.XMLStreamException;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Fills a grid from a sheet of an .xlsx workbook. */
final class Workbook implements AutoCloseable {
  private final ReadableWorkbook book;
  private final WorkbookCells cells;
  private final @Nullable Path copy;

  private Workbook(Path file, @Nullable Path copy) throws IOException {
    this.copy = copy;
    try {
      WorkbookArchive archive = WorkbookArchive.inspect(file);
      cells = new WorkbookCells(archive.date1904());
      book = new ReadableWorkbook(file.toFile(), new ReadingOptions(archive.styled(), true));
    } catch (XMLStreamException | RuntimeException e) {
      throw refusal(e);
    }
  }

  /** A zip archive is read from its end, so anything but a regular file is copied to one. */
  static Workbook open(InputStream in, @Nullable Path file) throws IOException {
    if (file != null && Files.isRegularFile(file)) {
      return new Workbook(file, null);
    }
    Path copy = Files.createTempFile("ctwedge", ".xlsx");
    Workbook workbook = null;
    try {
      try (OutputStream out = Files.newOutputStream(copy)) {
        byte[] buffer = new byte[1 << 16];
        long size = 0;
        for (int count; (count = in.read(buffer)) >= 0; size += count) {
          if (size > Limits.TEXT_BYTES) {
            throw Limits.exceeded("The workbook", Limits.TEXT_BYTES, "bytes", Limits.TRIM);
          }
          out.write(buffer, 0, count);
        }
      }
      workbook = new Workbook(copy, copy);
      return workbook;
    } finally {
      if (workbook == null) {
        Files.deleteIfExists(copy);
      }
    }
  }

  List<String> sheetNames() {
    return book.getSheets().map(sheet -> sheet.getName()).toList();
  }

  /** Reads the chosen sheet, or else the first visible one that is not empty. */
  Grid read(@Nullable String choice, Set<Note> notes) throws IOException {
    Grid grid = choice == null ? readFirst(notes) : read(find(choice));
    cells.report(notes);
    return grid;
  }

  private Grid readFirst(Set<Note> notes) throws IOException {
    List<String> names = sheetNames();
    for (int i = 0; i < names.size(); i++) {
      if (book.getSheet(i).orElseThrow().getVisibility() != SheetVisibility.VISIBLE) {
        continue;
      }
      Grid grid = read(i);
      if (grid.rows() > 0) {
        if (names.size() > 1) {
          notes.add(
              Note.warn(
                  "Read the sheet "
                      + Text.quote(names.get(i))
                      + " of "
                      + Text.list(names, 10)
                      + ". To read another, set "
                      + ReadOptions.SHEET
                      + "."));
        }
        return grid;
      }
    }
    return new Grid(Grid.WORKBOOK);
  }

  private int find(String choice) {
    List<String> names = sheetNames();
    if (names.contains(choice)) {
      return names.indexOf(choice);
    }
    for (int i = 0; i < names.size(); i++) {
      if (Text.key(names.get(i)).equals(Text.key(choice))) {
        return i;
      }
    }
    for (int i = 0; i < names.size(); i++) {
      if (choice.strip().equals(Integer.toString(i + 1))) {
        return i;
      }
    }
    throw new InputException(
        "There is no sheet "
            + Text.quote(choice)
            + ". Set "
            + ReadOptions.SHEET
            + " to one of "
            + Text.list(names, 20)
            + ", or to a number from 1 to "
            + names.size()
            + ".");
  }

  private Grid read(int index) throws IOException {
    Grid grid = new Grid(Grid.WORKBOOK);
    try (Stream<Row> stream = book.getSheet(index).orElseThrow().openStream()) {
      int line = 0;
      long visited = 0;
      for (Iterator<Row> rows = stream.iterator(); rows.hasNext(); ) {
        Row row = rows.next();
        if (row.getRowNum() <= line) {
          throw new IOException("the sheet's rows are out of order");
        }
        // The file leaves out empty rows.
        while (++line < row.getRowNum()) {
          grid.endRow(line, 0);
        }
        visited += row.getCellCount();
        if (visited > Limits.CELLS) {
          throw Limits.exceeded("The sheet", Limits.CELLS, "cells", Limits.TRIM);
        }
        for (Cell cell : row) {
          if (cell != null) {
            cells.add(cell, grid);
          }
        }
        grid.endRow(line, 0);
      }
    } catch (RuntimeException e) {
      throw refusal(e);
    }
    return grid;
  }

  /** The library meets a malformed workbook with many kinds of unchecked exception. */
  private static InputException refusal(Exception cause) {
    return cause instanceof InputException refusal
        ? refusal
        : new InputException(
            "The workbook is damaged or of an unusual kind: "
                + Text.quote(String.valueOf(cause.getMessage()))
                + ". Open it in a spreadsheet program and save it as an ordinary .xlsx or as CSV.",
            cause);
  }

  @Override
  public void close() throws IOException {
    try {
      book.close();
    } finally {
      if (copy != null) {
        Files.deleteIfExists(copy);
      }
    }
  }
}
