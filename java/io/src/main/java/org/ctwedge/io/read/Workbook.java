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
import org.ctwedge.Note.Subject;
import org.ctwedge.io.read.UncalculatedFormulas.Calculation;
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
  private Calculation calculation = Calculation.UNKNOWN;
  private @Nullable WorkbookCellFormats cells;

  private Workbook(Path file, @Nullable Path copy) throws IOException {
    this.copy = copy;
    archive = new WorkbookArchive(file);
    try {
      list(archive.findWorkbook());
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
    calculation = byType.containsKey("calcChain") ? Calculation.DONE : calculation;
    WorkbookXml xml = archive.open(main);
    while (xml.nextWithin(0)) {
      if (xml.is("workbookPr")) {
        date1904 |= WorksheetReader.isTrue(xml.attribute("date1904"));
      } else if (xml.is("calcPr") && WorksheetReader.isTrue(xml.attribute("fullCalcOnLoad"))) {
        calculation = Calculation.PENDING;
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
  private WorkbookCellFormats cells() throws IOException, XMLStreamException {
    if (cells == null) {
      cells = new WorkbookCellFormats(date1904);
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
          if (size > FileLimits.TEXT_BYTES) {
            throw FileLimits.exceeded(
                "The workbook", FileLimits.TEXT_BYTES, "bytes", FileLimits.TRIM);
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

  /** The sheets that are visible and not empty. */
  List<String> filledSheetNames() throws IOException {
    List<String> names = new ArrayList<>();
    for (Tab tab : tabs) {
      if (isVisibleAndFilled(tab)) {
        names.add(tab.name);
      }
    }
    return names;
  }

  private boolean isVisibleAndFilled(Tab tab) throws IOException {
    try {
      cells();
      return tab.visible && WorksheetReader.anyFilled(archive.openSheet(tab.part), strings);
    } catch (XMLStreamException | RuntimeException e) {
      throw refusal(e);
    }
  }

  /** Reads the chosen sheet, or else the first visible one that is not empty. */
  CellGrid read(ReadOptions options, Set<Note> notes) throws IOException {
    if (options.sheet != null) {
      return read(find(options.sheet, options.sheetIsPosition, notes), notes);
    }
    for (int i = 0; i < tabs.size(); i++) {
      if (isVisibleAndFilled(tabs.get(i))) {
        if (tabs.size() > 1) {
          notes.add(
              Note.warn(
                  "sheet_chosen",
                  Subject.FILE,
                  "Read the sheet "
                      + CellText.quote(tabs.get(i).name)
                      + " of "
                      + CellText.list(sheetNames(), 10)
                      + ". To read another, set "
                      + ReadOptions.SHEET
                      + "."));
        }
        return read(i, notes);
      }
    }
    List<String> hidden = tabs.stream().filter(tab -> !tab.visible).map(Tab::name).toList();
    if (!hidden.isEmpty()) {
      throw new InputException(
          "Every visible sheet is empty. To read a hidden one, set "
              + ReadOptions.SHEET
              + " to its name: "
              + CellText.list(hidden, 10)
              + ".");
    }
    return new CellGrid(CellGrid.WORKBOOK);
  }

  /** Text is a name if any sheet has it, and otherwise a position. */
  private int find(String choice, boolean isPosition, Set<Note> notes) {
    List<String> names = sheetNames();
    int named = isPosition ? -1 : names.indexOf(choice);
    int numbered = -1;
    for (int i = 0; i < names.size(); i++) {
      if (named < 0 && !isPosition && CellText.key(names.get(i)).equals(CellText.key(choice))) {
        named = i;
      }
      numbered = choice.strip().equals(Integer.toString(i + 1)) ? i : numbered;
    }
    int found = named >= 0 ? named : numbered;
    if (found < 0) {
      throw new InputException(
          "There is no sheet "
              + (isPosition ? choice : CellText.quote(choice))
              + ". Set "
              + ReadOptions.SHEET
              + " to a name ("
              + CellText.list(names, 20)
              + "), or to a number from 1 to "
              + names.size()
              + ".");
    }
    if (numbered >= 0 && names.contains(choice) && names.indexOf(choice) != numbered) {
      notes.add(
          Note.info(
              "sheet_name_or_position",
              Subject.FILE,
              "Read the sheet named "
                  + CellText.quote(names.get(found))
                  + ", which is in position "
                  + (found + 1)
                  + "."));
    }
    return found;
  }

  private CellGrid read(int index, Set<Note> notes) throws IOException {
    try {
      WorkbookXml xml = archive.openSheet(tabs.get(index).part);
      return new WorksheetReader(xml, strings, cells(), new UncalculatedFormulas(calculation))
          .read(notes);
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
                + CellText.quote(String.valueOf(cause.getMessage()))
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
