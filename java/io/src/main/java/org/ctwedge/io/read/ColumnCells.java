package org.ctwedge.io.read;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;

/**
 * One column's cells, as UTF-8 in blocks of 64 rows.
 *
 * <p>A cell costs one byte beyond its text: a terminator that UTF-8 never uses, which also tells a
 * workbook's stored numbers from typed text. Blocks keep every array small and any row near.
 */
final class ColumnCells {
  private static final int BLOCK = 64;
  private static final byte TEXT_END = (byte) 0xFF;
  private static final byte NUMBER_END = (byte) 0xFE;
  private static final byte[] NONE = {};
  private static final String[] MISSING = {"NA", "N/A", "n/a", ".", "NULL", "#N/A"};

  /** As labels these could be names, so they are missing only among numbers and dates. */
  private static final String[] MISSING_VALUE = {"na", "n/a", "null", "#n/a", "nan"};

  private final List<byte[]> blocks = new ArrayList<>();
  private byte[] open = NONE;
  private int used;
  private int rows;

  /** Adds a cell if it is all ASCII. Rows must increase; those passed over are blank. */
  boolean addAscii(int row, char[] text, int from, int to) {
    reserve(row, to - from);
    byte[] bytes = open;
    int at = used;
    int seen = 0;
    for (int i = from; i < to; i++) {
      seen |= text[i];
      bytes[at++] = (byte) text[i];
    }
    if (seen >= 0x80) {
      return false;
    }
    used = at;
    end(TEXT_END);
    return true;
  }

  void add(int row, byte[] utf8, boolean storedNumber) {
    reserve(row, utf8.length);
    System.arraycopy(utf8, 0, open, used, utf8.length);
    used += utf8.length;
    end(storedNumber ? NUMBER_END : TEXT_END);
  }

  private void reserve(int row, int length) {
    int needed = used + length + BLOCK + 1;
    if (needed > open.length) {
      open = Arrays.copyOf(open, needed + needed / 2);
    }
    while (rows < row) {
      end(TEXT_END);
    }
  }

  private void end(byte terminator) {
    open[used++] = terminator;
    if (++rows % BLOCK == 0) {
      blocks.add(used == BLOCK ? NONE : Arrays.copyOf(open, used));
      used = 0;
    }
  }

  /** A cursor whose first {@code next} moves to the given row. */
  Cursor before(int row) {
    Cursor cursor = new Cursor(row - row % BLOCK - 1);
    while (cursor.row < row - 1) {
      cursor.next();
    }
    return cursor;
  }

  String text(int row) {
    return before(row).next().text();
  }

  /** Walks down the column without making strings. The cell is {@code bytes[start, end)}. */
  final class Cursor {
    byte[] bytes = NONE;
    int start;
    int end;
    private int row;

    private Cursor(int row) {
      this.row = row;
    }

    Cursor next() {
      if (++row >= rows) {
        bytes = NONE;
      } else if (row % BLOCK == 0) {
        bytes = row / BLOCK < blocks.size() ? blocks.get(row / BLOCK) : open;
        end = -1;
      }
      byte[] block = bytes;
      if (block.length == 0) {
        start = 0;
        end = 0;
        return this;
      }
      start = end + 1;
      int at = start;
      while ((block[at] | 1) != TEXT_END) {
        at++;
      }
      end = at;
      return this;
    }

    String text() {
      return new String(bytes, start, end - start, StandardCharsets.UTF_8);
    }

    boolean sameText(Cursor other) {
      return Arrays.equals(bytes, start, end, other.bytes, other.start, other.end);
    }

    boolean blank() {
      return start == end;
    }

    /** Whether a workbook holds the cell as a number, so that its point is a decimal point. */
    boolean storedNumber() {
      return !blank() && bytes[end] == NUMBER_END;
    }

    boolean missingLabel() {
      return blank() || (mayBeMissing() && Arrays.asList(MISSING).contains(text()));
    }

    boolean missingValue() {
      return missingLabel()
          || (mayBeMissing()
              && Arrays.asList(MISSING_VALUE).contains(text().toLowerCase(Locale.ROOT)));
    }

    private boolean mayBeMissing() {
      int first = bytes[start];
      return end - start <= 4 && (first == 'N' || first == 'n' || first == '#' || first == '.');
    }
  }
}
