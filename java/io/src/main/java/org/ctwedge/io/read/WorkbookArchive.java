package org.ctwedge.io.read;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.ctwedge.InputException;

/** The parts in a workbook's zip archive, whose names are in lower case here. */
final class WorkbookArchive implements Closeable {
  private final ZipFile zip;
  private final Map<String, ZipEntry> parts = new LinkedHashMap<>();

  WorkbookArchive(Path file) throws IOException {
    zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
  }

  /** Checks every part, and returns the name of the one that lists the sheets. */
  String inspect() throws IOException {
    long total = 0;
    String workbook = null;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      String name = resolve("", entry.getName());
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
      workbook = name.matches("(.*/)?workbook\\d*\\.xml") ? name : workbook;
      parts.put(name, entry);
    }
    if (workbook == null) {
      throw new InputException(
          "The file is a zip archive, .ods or .xlsb, not an .xlsx workbook. Unpack it, or save the table as CSV or .xlsx.");
    }
    for (ZipEntry entry : parts.values()) {
      verify(entry);
    }
    return workbook;
  }

  /** The name of the part that a link in a folder leads to. */
  static String resolve(String folder, String link) {
    String target = link.replace('\\', '/').toLowerCase(Locale.ROOT);
    return (target.startsWith("/") ? target.substring(1) : folder + target)
        .replaceAll("[^/]+/\\.\\./|(?<![^/])\\./", "");
  }

  boolean has(String part) {
    return parts.containsKey(part);
  }

  /** The part stays open until the archive is closed. */
  WorkbookXml open(String part) throws IOException, XMLStreamException {
    ZipEntry entry = parts.get(part);
    if (entry == null) {
      throw new IOException("the workbook lacks its part " + Text.quote(part));
    }
    return new WorkbookXml(zip.getInputStream(entry));
  }

  /** Java checks neither an entry's stated size nor its checksum, so unpack it once here. */
  private void verify(ZipEntry entry) throws IOException {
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

  @Override
  public void close() throws IOException {
    zip.close();
  }
}
