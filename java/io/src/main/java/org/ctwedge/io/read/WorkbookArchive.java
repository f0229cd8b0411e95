package org.ctwedge.io.read;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLStreamException;
import org.ctwedge.InputException;

/**
 * The parts in a workbook's zip archive, whose names are in lower case here. Only the parts that
 * are opened are checked, so pictures, queries and other sheets do no harm.
 */
final class WorkbookArchive implements Closeable {
  private static final String ROOT_LINKS = "_rels/.rels";

  private final ZipFile zip;
  private final Map<String, ZipEntry> parts = new LinkedHashMap<>();

  private final Set<String> verified = new HashSet<>();
  private long unpackedBytes;

  WorkbookArchive(Path file) throws IOException {
    zip = new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
  }

  /** Lists the parts, and returns the name of the one that lists the sheets. */
  String findWorkbook() throws IOException, XMLStreamException {
    String workbook = "";
    for (ZipEntry entry : Collections.list(zip.entries())) {
      String name = resolve("", entry.getName());
      // The usual name serves for an archive that lacks the link.
      workbook = name.matches("(.*/)?workbook\\d*\\.xml") ? name : workbook;
      parts.put(name, entry);
    }
    if (has(ROOT_LINKS)) {
      for (WorkbookXml links = open(ROOT_LINKS); links.next("Relationship", 0); ) {
        String target = resolve("", links.attribute("Target"));
        if (links.attribute("Type").endsWith("/officeDocument") && has(target)) {
          workbook = target;
        }
      }
    }
    if (workbook.isEmpty() || workbook.endsWith(".bin") || !open(workbook).next("sheet", 0)) {
      throw new InputException(
          "The file is a zip archive, .ods or .xlsb, not an .xlsx workbook. Unpack it, or save the table as CSV or .xlsx.");
    }
    return workbook;
  }

  /** The name of the part that a link in a folder leads to. */
  static String resolve(String folder, String link) {
    String target = link.replace('\\', '/').replace("%20", " ").toLowerCase(Locale.ROOT);
    return (target.startsWith("/") ? target.substring(1) : folder + target)
        .replaceAll("[^/]+/\\.\\./|(?<![^/])\\./", "");
  }

  boolean has(String part) {
    return parts.containsKey(part);
  }

  /** Opens a part whose content is kept in memory. It stays open until the archive is closed. */
  WorkbookXml open(String part) throws IOException, XMLStreamException {
    if (entry(part).getSize() > FileLimits.WORKBOOK_PART_BYTES) {
      throw FileLimits.exceeded(
          "A part of the workbook",
          FileLimits.WORKBOOK_PART_BYTES,
          "bytes",
          "Save the sheet as CSV.");
    }
    return openSheet(part);
  }

  /** A sheet may be larger, since most of it is markup that is not kept. */
  WorkbookXml openSheet(String part) throws IOException, XMLStreamException {
    ZipEntry entry = entry(part);
    if (verified.add(part)) {
      unpackedBytes += Math.min(entry.getSize(), Integer.MAX_VALUE);
      if (unpackedBytes > FileLimits.UNPACKED_WORKBOOK_BYTES) {
        throw FileLimits.exceeded(
            "The unpacked workbook", FileLimits.UNPACKED_WORKBOOK_BYTES, "bytes", FileLimits.TRIM);
      }
      verify(entry);
    }
    return new WorkbookXml(zip.getInputStream(entry));
  }

  private ZipEntry entry(String part) throws IOException {
    ZipEntry entry = parts.get(part);
    if (entry == null) {
      throw new IOException("the workbook lacks its part " + CellText.quote(part));
    }
    return entry;
  }

  /** Java checks neither an entry's stated size nor its checksum, so unpack it once here. */
  private void verify(ZipEntry entry) throws IOException {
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
        if (sinceTag > FileLimits.ROW_CHARACTERS) {
          throw FileLimits.exceeded(
              "A text in the workbook",
              FileLimits.ROW_CHARACTERS,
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
