package org.ctwedge.io.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.zip.GZIPInputStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.jspecify.annotations.Nullable;

/** Tells a file's format from its first bytes and hands it to the reader of that format. */
final class FormatDetector {
  private static final int HEAD = 512;
  private static final String SAVE = "Save the table as CSV or .xlsx.";

  private FormatDetector() {}

  static InputStream open(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      throw new InputException(
          CellText.quote(file.toString()) + " is a folder. Name a CSV or .xlsx file in it.");
    }
    return Files.newInputStream(file);
  }

  /** Reads a stream, leaving it open. {@code file} holds the same bytes, if it is given. */
  static CellGrid read(InputStream raw, @Nullable Path file, ReadOptions options, Set<Note> notes)
      throws IOException {
    InputStream in = buffer(raw);
    if (!isGzip(in)) {
      return readUnpacked(in, file, options, notes);
    }
    try (InputStream unpacked = new GZIPInputStream(in, 1 << 16)) {
      return readUnpacked(buffer(unpacked), null, options, notes);
    }
  }

  private static CellGrid readUnpacked(
      InputStream in, @Nullable Path file, ReadOptions options, Set<Note> notes)
      throws IOException {
    String head = head(in);
    if (isZip(head)) {
      if (options.delimiter != ReadOptions.UNSET || options.encoding != null) {
        throw new InputException(
            "The file is a workbook, which has no delimiter or encoding. Leave out "
                + (options.encoding == null ? ReadOptions.DELIMITER : ReadOptions.ENCODING)
                + ".");
      }
      try (Workbook workbook = Workbook.open(in, file)) {
        return workbook.read(options, notes);
      }
    }
    refuseOtherFormats(head, file);
    if (options.sheet != null) {
      throw new InputException(
          "The file is text, which has no sheets. Leave out " + ReadOptions.SHEET + ".");
    }
    return DelimitedTextReader.read(
        TextDecoder.of(in, head, options.encoding), options.delimiter, notes);
  }

  static List<String> sheetNames(Path file, boolean all) throws IOException {
    try (InputStream raw = open(file)) {
      InputStream in = buffer(raw);
      boolean packed = isGzip(in);
      try (InputStream unpacked = packed ? buffer(new GZIPInputStream(in)) : in) {
        String head = head(unpacked);
        if (!isZip(head)) {
          refuseOtherFormats(head, file);
          return List.of();
        }
        try (Workbook workbook = Workbook.open(unpacked, packed ? null : file)) {
          return all ? workbook.sheetNames() : workbook.filledSheetNames();
        }
      }
    }
  }

  static String unpackedHead(Path file) throws IOException {
    try (InputStream raw = open(file);
        InputStream in = buffer(raw);
        InputStream unpacked = isGzip(in) ? buffer(new GZIPInputStream(in)) : in) {
      return head(unpacked);
    }
  }

  static InputException unreadable(String name, IOException cause) {
    String problem;
    if (cause instanceof NoSuchFileException) {
      problem = "there is no such file. Check its name and folder.";
    } else if (cause instanceof AccessDeniedException) {
      problem = "permission is denied. Check who may read it, and close it in other programs.";
    } else {
      problem =
          cause.getMessage()
              + ". Check that the file is complete and not in use, or save it again.";
    }
    return new InputException("Cannot read '" + name + "': " + problem, cause);
  }

  private static boolean isGzip(InputStream in) throws IOException {
    return head(in).startsWith("\037\213");
  }

  private static boolean isZip(String head) {
    return head.startsWith("PK\3\4") || head.startsWith("PK\5\6");
  }

  /** The first bytes, one to a character. */
  private static String head(InputStream in) throws IOException {
    in.mark(HEAD);
    byte[] head = in.readNBytes(HEAD);
    in.reset();
    return new String(head, StandardCharsets.ISO_8859_1);
  }

  private static void refuseOtherFormats(String head, @Nullable Path file) {
    Foreign foreign = Foreign.ofHead(head);
    if (foreign != null) {
      throw foreign.refusal();
    }
    // R may pack its files in ways that only it can look into.
    if (isRData(head)
        || (isPacked(head) && String.valueOf(file).matches("(?is).*\\.(rds|rda|rdata)"))) {
      throw new InputException(
          "The file is an R data file (.rds or .rda). It is never loaded, because loading one can run"
              + " code that it holds. If you trust it, open it in R with readRDS() or load(), and"
              + " use the data frame there or save it with write.csv().");
    }
    String format = otherFormat(head);
    if (format != null) {
      throw new InputException("The file is " + format + ", which cannot be read. " + SAVE);
    }
  }

  private static @Nullable String otherFormat(String head) {
    String lower = head.replace("\357\273\277", "").stripLeading().toLowerCase(Locale.ROOT);
    if (head.startsWith("\320\317\021\340")) {
      return "an old .xls workbook or one with a password";
    } else if (head.startsWith("%PDF-")) {
      return "a PDF document";
    } else if (isPacked(head)) {
      return "packed with xz, with bzip2 or twice";
    } else if (lower.startsWith("<?xml")
        || lower.startsWith("<html")
        || lower.startsWith("<!doctype")
        || lower.startsWith("<table")) {
      return "a web page or XML";
    }
    return null;
  }

  private static boolean isPacked(String head) {
    return head.startsWith("\3757zXZ")
        || head.startsWith("1AY&SY", 4)
        || head.startsWith("\037\213");
  }

  private static boolean isRData(String head) {
    return head.startsWith("X\n\0")
        || (head.startsWith("RD") && head.matches("(?s)RD[ABX][23]\n.*"))
        || (head.startsWith("A\n") && head.matches("(?s)A\n[23]\n\\d{6}\n\\d{6}\n.*"));
  }

  /** Buffers the caller's stream, which closing the buffer leaves open. */
  private static InputStream buffer(InputStream raw) {
    InputStream borrowed =
        new InputStream() {
          @Override
          public int read() throws IOException {
            return raw.read();
          }

          @Override
          public int read(byte[] into, int offset, int length) throws IOException {
            return raw.read(into, offset, length);
          }

          /** A pipe may fail when asked, and gzip stops between members if told 0. */
          @Override
          public int available() {
            return 1;
          }
        };
    return new BufferedInputStream(borrowed, 1 << 16);
  }
}
