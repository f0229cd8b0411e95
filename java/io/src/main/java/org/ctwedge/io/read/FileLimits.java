package org.ctwedge.io.read;

import org.ctwedge.InputException;

/** Sizes past which a file is refused. Each is reached before a 512 MB heap is full. */
final class FileLimits {
  static final int ROWS = 5_000_000;
  static final int COLUMNS = 16_384;
  static final int CELLS = 100_000_000;
  static final int CELL_CHARACTERS = 100_000;
  static final int ROW_CHARACTERS = 1_000_000;
  static final int TEXT_BYTES = 200_000_000;
  static final int UNPACKED_WORKBOOK_BYTES = 1_000_000_000;

  /** A workbook's shared text is kept on the heap. */
  static final int WORKBOOK_PART_BYTES = 100_000_000;

  static final String TRIM = "Save only the rows and columns that the analysis needs.";

  private static final int MILLION = 1_000_000;

  private FileLimits() {}

  static InputException exceeded(String subject, int limit, String unit, String remedy) {
    String amount = limit % MILLION == 0 ? limit / MILLION + " million" : Integer.toString(limit);
    return new InputException(
        subject + " is over the limit of " + amount + " " + unit + ". " + remedy);
  }

  static InputException outOfMemory(OutOfMemoryError cause) {
    return new InputException(
        "The table does not fit in Java's memory. "
            + TRIM
            + " Or give Java more, as with -Xmx2g (java.parameters in R).",
        cause);
  }
}
