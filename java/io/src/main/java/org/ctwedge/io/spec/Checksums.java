package org.ctwedge.io.spec;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;

/** SHA-256 checksums, by which a result names the analysis file and the data that gave it. */
public final class Checksums {
  /** Of the 52 in a double's fraction. */
  private static final int DROPPED_BITS = 20;

  private Checksums() {}

  private static MessageDigest digest() {
    try {
      return MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException impossible) {
      throw new IllegalStateException("Every Java has SHA-256", impossible);
    }
  }

  static String ofFile(Path file) {
    try {
      return HexFormat.of().formatHex(digest().digest(Files.readAllBytes(file)));
    } catch (IOException unreadable) {
      throw new InputException(
          "Cannot read '" + file + "'. Check that it is a readable file.", unreadable);
    }
  }

  static String ofText(String text) {
    return HexFormat.of().formatHex(digest().digest(text.getBytes(StandardCharsets.UTF_8)));
  }

  /** Of the columns' names and values, so that it is the same from a CSV file, a workbook or R. */
  public static String ofColumns(List<Column> columns) {
    MessageDigest digest = digest();
    for (Column column : columns) {
      StringBuilder text =
          new StringBuilder().append(column.name().length()).append(':').append(column.name());
      for (int row = 0; row < column.size(); row++) {
        String value =
            column.missing(row)
                ? ""
                : column instanceof Numbers numbers ? rounded(numbers.get(row)) : column.text(row);
        text.append(value.length()).append(':').append(value);
      }
      digest.update(text.append('\n').toString().getBytes(StandardCharsets.UTF_8));
    }
    return HexFormat.of().formatHex(digest.digest());
  }

  /**
   * Programs read the last digits of a decimal differently, so a fraction counts to 32 binary
   * digits.
   */
  private static String rounded(double value) {
    return value == Math.rint(value)
        ? Long.toString((long) value)
        : Long.toHexString(
                (Double.doubleToLongBits(value) + (1L << (DROPPED_BITS - 1))) >>> DROPPED_BITS)
            + "x";
  }
}
