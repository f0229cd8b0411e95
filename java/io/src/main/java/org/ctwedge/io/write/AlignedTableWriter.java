package org.ctwedge.io.write;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Locale;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/** A table for a terminal: text to the left, numbers to the right. */
final class AlignedTableWriter {
  private AlignedTableWriter() {}

  static void write(Table table, Writer out) throws IOException {
    List<Column> columns = table.columns();
    String[][] cells = new String[columns.size()][];
    int[] widths = new int[cells.length];
    for (int j = 0; j < cells.length; j++) {
      cells[j] = texts(columns.get(j));
      for (String cell : cells[j]) {
        widths[j] = Math.max(widths[j], width(cell));
      }
    }
    for (int row = 0; row <= table.rows(); row++) {
      StringBuilder line = new StringBuilder();
      for (int j = 0; j < cells.length; j++) {
        String cell = cells[j][row];
        String padding = " ".repeat(widths[j] - width(cell));
        line.append(j > 0 ? "  " : "")
            .append(columns.get(j) instanceof Numbers ? padding + cell : cell + padding);
      }
      out.write(line.toString().stripTrailing() + "\n");
    }
  }

  /** The name, then the cells. */
  private static String[] texts(Column column) {
    String[] texts = new String[column.size() + 1];
    texts[0] = printable(column.name());
    if (column instanceof Numbers numbers) {
      System.arraycopy(ColumnRounding.texts(numbers), 0, texts, 1, column.size());
    } else {
      for (int row = 0; row < column.size(); row++) {
        texts[row + 1] = printable(column.text(row));
      }
    }
    return texts;
  }

  /** Spells out the characters that would move the cursor, set colours or reorder a line. */
  static String printable(String text) {
    StringBuilder out = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      int known = "\n\r\t".indexOf(c);
      if (known >= 0) {
        out.append('\\').append("nrt".charAt(known));
      } else if (Character.isISOControl(c)
          || (c >= 0x2028 && c <= 0x202E)
          || (c >= 0x2066 && c <= 0x2069)) {
        out.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        out.append(c);
      }
    }
    return out.toString();
  }

  /** Terminal cells: none for a combining mark, two for East Asian characters and emoji. */
  private static int width(String text) {
    int width = 0;
    for (int i = 0; i < text.length(); i = text.offsetByCodePoints(i, 1)) {
      int c = text.codePointAt(i);
      int type = Character.getType(c);
      if (type != Character.NON_SPACING_MARK && type != Character.FORMAT) {
        boolean wide =
            (c >= 0x2E80 && c <= 0xA4CF)
                || (c >= 0xAC00 && c <= 0xD7A3)
                || (c >= 0xFF01 && c <= 0xFF60)
                || c >= 0x1F300;
        width += wide ? 2 : 1;
      }
    }
    return width;
  }
}
