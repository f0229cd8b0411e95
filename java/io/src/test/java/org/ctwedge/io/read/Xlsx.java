package org.ctwedge.io.read;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small workbooks, spelled as Excel spells them. */
final class Xlsx {
  static final int DATE = 1;
  static final int DATE_TIME = 2;
  static final int PADDED = 3;
  static final int DAYS = 4;
  static final int ELAPSED = 5;

  private static final String TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.";

  private final Map<String, String> sheets = new LinkedHashMap<>();
  private final Map<String, String> given = new LinkedHashMap<>();

  static String text(String value) {
    return "<c t='inlineStr'><is><t>"
        + value.replace("&", "&amp;").replace("<", "&lt;")
        + "</t></is></c>";
  }

  static String number(double value, int style) {
    return "<c s='" + style + "'><v>" + value + "</v></c>";
  }

  /** Each row is its cells, joined. */
  Xlsx sheet(String name, String... rows) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    for (int i = 0; i < rows.length; i++) {
      xml.append(rows[i].isEmpty() ? "" : "<row r='" + (i + 1) + "'>" + rows[i] + "</row>");
    }
    sheets.put(name, xml + "</sheetData></worksheet>");
    return this;
  }

  /** Adds a part, or replaces one. */
  Xlsx part(String name, String xml) {
    given.put(name, xml);
    return this;
  }

  byte[] bytes(boolean date1904) throws IOException {
    Map<String, String> parts = new LinkedHashMap<>();
    StringBuilder list = new StringBuilder();
    StringBuilder links = new StringBuilder();
    for (Map.Entry<String, String> sheet : sheets.entrySet()) {
      int id = parts.size() + 1;
      list.append("<sheet name='" + sheet.getKey() + "' sheetId='" + id + "' r:id='r" + id + "'/>");
      links.append("<Relationship Id='r" + id + "' Target='worksheets/" + id + ".xml'/>");
      parts.put("xl/worksheets/" + id + ".xml", sheet.getValue());
    }
    parts.put(
        "[Content_Types].xml",
        "<Types><Override PartName='/xl/styles.xml' ContentType='"
            + TYPE
            + "styles+xml'/></Types>");
    parts.put("xl/_rels/workbook.xml.rels", "<Relationships>" + links + "</Relationships>");
    parts.put(
        "xl/workbook.xml",
        "<workbook xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'>"
            + (date1904 ? "<workbookPr date1904='1'/>" : "<workbookPr/>")
            + "<sheets>"
            + list
            + "</sheets></workbook>");
    parts.put(
        "xl/styles.xml",
        """
        <styleSheet><numFmts>
        <numFmt numFmtId='164' formatCode='[$-409]dd/mm/yyyy\\ hh:mm'/>
        <numFmt numFmtId='165' formatCode='000'/>
        <numFmt numFmtId='166' formatCode='0.0 "days";[Red]0.0'/>
        </numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='14'/><xf numFmtId='164'/>
        <xf numFmtId='165'/><xf numFmtId='166'/><xf numFmtId='46'/></cellXfs></styleSheet>
        """);
    parts.putAll(given);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, String> part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(part.getValue().getBytes(StandardCharsets.UTF_8));
      }
    }
    return bytes.toByteArray();
  }
}
