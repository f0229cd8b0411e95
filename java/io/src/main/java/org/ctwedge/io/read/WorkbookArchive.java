package org.ctwedge.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.ctwedge.InputException;

/**
 * What must be known of a workbook's zip archive before the library opens it.
 *
 * @param date1904 whether dates count from 1904; the library misses Excel's own spelling, "1"
 * @param styled whether there are cell formats, without which the library must not ask for them
 */
record WorkbookArchive(boolean date1904, boolean styled) {
  static WorkbookArchive inspect(Path file) throws IOException, XMLStreamException {
    try (ZipFile zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1)) {
      List<? extends ZipEntry> entries = Collections.list(zip.entries());
      long total = 0;
      ZipEntry workbook = null;
      boolean styled = false;
      for (ZipEntry entry : entries) {
        String name = entry.getName().toLowerCase(Locale.ROOT);
        total += Math.min(entry.getSize(), Integer.MAX_VALUE);
        if (total > Limits.UNPACKED_WORKBOOK_BYTES) {
          throw Limits.exceeded(
              "The unpacked workbook", Limits.UNPACKED_WORKBOOK_BYTES, "bytes", Limits.TRIM);
        }
        if (!name.contains("sheets/") && entry.getSize() > Limits.WORKBOOK_PART_BYTES) {
          throw Limits.exceeded(
              "A part of the workbook",
              Limits.WORKBOOK_PART_BYTES,
              "bytes",
              "Save the sheet as CSV.");
        }
        workbook = name.endsWith("workbook.xml") ? entry : workbook;
        styled |= name.endsWith("styles.xml");
      }
      if (workbook == null) {
        throw new InputException(
            "The file is a zip archive, .ods or .xlsb, not an .xlsx workbook. Unpack it, or save the table as CSV or .xlsx.");
      }
      for (ZipEntry entry : entries) {
        verify(zip, entry);
      }
      try (InputStream in = zip.getInputStream(workbook)) {
        return new WorkbookArchive(countsFrom1904(in), styled);
      }
    }
  }

  /** Neither zip reader checks an entry's stated size or checksum, so unpack it once here. */
  private static void verify(ZipFile zip, ZipEntry entry) throws IOException {
    boolean xml = entry.getName().endsWith(".xml");
    CRC32 checksum = new CRC32();
    byte[] buffer = new byte[1 << 16];
    long size = 0;
    int sinceTag = 0;
    try (InputStream in = zip.getInputStream(entry)) {
      for (int count; size <= entry.getSize() && (count = in.read(buffer)) >= 0; size += count) {
        checksum.update(buffer, 0, count);
        int last = count - 1;
        while (last >= 0 && buffer[last] != '<') {
          last--;
        }
        sinceTag = last < 0 ? sinceTag + count : count - last;
        if (xml && sinceTag > Limits.ROW_CHARACTERS) {
          throw Limits.exceeded(
              "A text in the workbook",
              Limits.ROW_CHARACTERS,
              "bytes",
              "Shorten it, or save the sheet as CSV.");
        }
      }
    }
    if (size != entry.getSize() || checksum.getValue() != entry.getCrc()) {
      throw new IOException("a part of the workbook is damaged");
    }
  }

  private static boolean countsFrom1904(InputStream in) throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    XMLStreamReader xml = factory.createXMLStreamReader(in);
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamReader.START_ELEMENT && xml.getLocalName().equals("workbookPr")) {
        String value = xml.getAttributeValue(null, "date1904");
        return "1".equals(value) || "true".equalsIgnoreCase(value);
      }
    }
    return false;
  }
}
