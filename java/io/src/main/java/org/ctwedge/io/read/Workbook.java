package org.ctwedge.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.jspecify.annotations.Nullable;

/**
 * The sheets of an .xlsx workbook (ECMA-376). No library is used: fastexcel 0.20.2 mishandles
 * strict workbooks, conditional formats and array formulas, and POI is too large for an R package.
 */
final class Workbook implements AutoCloseable {
  private record Tab(String name, String part, boolean visible) {}

  private final WorkbookArchive archive;
  private final @Nullable Path copy;
  private final List<Tab> tabs = new ArrayList<>();

  /** Parts by the id of their link, and by its type. */
  private final Map<String, String> byId = new HashMap<>();

  private final Map<String, String> byType = new HashMap<>();
  private final List<String> strings = new ArrayList<>();
  private boolean date1904;
  private @Nullable WorkbookCells cells;

  private Workbook(Path file, @Nullable Path copy) throws IOException {
    this.copy = copy;
    archive = new WorkbookArchive(file);
    try {
      list(archive.inspect());
    } catch (XMLStreamException | RuntimeException e) {
      archive.close();
      throw refusal(e);
    } catch (IOException e) {
      archive.close();
      throw e;
    }
  }

  private void list(String main) throws IOException, XMLStreamException {
    String folder = main.substring(0, main.lastIndexOf('/') + 1);
    byType.put("styles", folder + "styles.xml");
    byType.put("sharedStrings", folder + "sharedstrings.xml");
    WorkbookXml links = archive.open(folder + "_rels/" + main.substring(folder.length()) + ".rels");
    while (links.next("Relationship", 0)) {
      String part = WorkbookArchive.resolve(folder, links.attribute("Target"));
      String type = links.attribute("Type");
      byId.put(links.attribute("Id"), part);
      byType.put(type.substring(type.lastIndexOf('/') + 1), part);
    }
    WorkbookXml xml = archive.open(main);
    while (xml.nextWithin(0)) {
      if (xml.is("workbookPr")) {
        date1904 |= WorkbookRows.isTrue(xml.attribute("date1904"));
      } else if (xml.is("sheet")) {
        tabs.add(
            new Tab(
                WorkbookXml.unescape(xml.attribute("name")),
                byId.getOrDefault(xml.attribute("id"), ""),
                Set.of("", "visible").contains(xml.attribute("state"))));
      }
    }
  }

  /** Reads what all the sheets share, once one of them is wanted. */
  private WorkbookCells cells() throws IOException, XMLStreamException {
    if (cells == null) {
      cells = new WorkbookCells(date1904);
      String styles = byType.getOrDefault("styles", "");
      if (archive.has(styles)) {
        cells.readStyles(archive.open(styles));
      }
      String shared = byType.getOrDefault("sharedStrings", "");
      if (archive.has(shared)) {
        for (WorkbookXml xml = archive.open(shared); xml.next("si", 0); ) {
          strings.add(xml.richText());
        }
      }
    }
    return cells;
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
    return tabs.stream().map(Tab::name).toList();
  }

  /** Reads the chosen sheet, or else the first visible one that is not empty. */
  Grid read(@Nullable String choice, Set<Note> notes) throws IOException {
    return choice == null ? readFirst(notes) : read(find(choice), notes);
  }

  private Grid readFirst(Set<Note> notes) throws IOException {
    List<String> names = sheetNames();
    for (int i = 0; i < names.size(); i++) {
      if (!tabs.get(i).visible) {
        continue;
      }
      Grid grid = read(i, notes);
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

  private Grid read(int index, Set<Note> notes) throws IOException {
    try {
      return new WorkbookRows(archive.open(tabs.get(index).part), strings, cells()).read(notes);
    } catch (XMLStreamException | RuntimeException e) {
      throw refusal(e);
    }
  }

  /** A malformed workbook shows as bad XML, a bad number or an index out of range. */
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
      archive.close();
    } finally {
      if (copy != null) {
        Files.deleteIfExists(copy);
      }
    }
  }
}
