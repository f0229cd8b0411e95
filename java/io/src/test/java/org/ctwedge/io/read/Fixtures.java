package org.ctwedge.io.read;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.StringJoiner;
import java.util.zip.GZIPOutputStream;
import org.ctwedge.InputException;
import org.ctwedge.table.Column;

/** Files made in memory, and assertions on what the reader says of them. */
final class Fixtures {
  static final ReadOptions DEFAULTS = ReadOptions.defaults();

  private Fixtures() {}

  static Sheet read(byte[] bytes, ReadOptions options) {
    return Sheet.read(new ByteArrayInputStream(bytes), "test", options);
  }

  static Sheet read(String text, ReadOptions options) {
    return read(text.getBytes(StandardCharsets.UTF_8), options);
  }

  static Sheet read(String text) {
    return read(text, DEFAULTS);
  }

  /** The cells of a column, joined by bars. */
  static String texts(Column column) {
    StringJoiner out = new StringJoiner("|");
    for (int row = 0; row < column.size(); row++) {
      out.add(column.text(row));
    }
    return out.toString();
  }

  static void refused(Runnable action, String... parts) {
    String message = assertThrows(InputException.class, action::run).getMessage();
    for (String part : parts) {
      assertTrue(message.contains(part), message);
    }
  }

  static void noted(Sheet sheet, boolean warning, String part) {
    assertTrue(
        sheet.notes().stream()
            .anyMatch(note -> note.warning() == warning && note.text().contains(part)),
        sheet.notes().toString());
  }

  static byte[] gzip(byte[] bytes) throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(bytes);
    }
    return packed.toByteArray();
  }
}
