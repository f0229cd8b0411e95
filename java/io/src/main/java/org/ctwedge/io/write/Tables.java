package org.ctwedge.io.write;

import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import org.ctwedge.table.Table;

/** Writes tables. The writer is flushed and left open. */
public final class Tables {
  private Tables() {}

  public static void write(Table table, Format format, Writer out) throws IOException {
    switch (format) {
      case TABLE -> AlignedTableWriter.write(table, out);
      case CSV -> CsvWriter.write(table, out);
      case JSON -> JsonTableWriter.write(table, out);
    }
    out.flush();
  }

  /** Writes named tables in the map's order. CSV holds only one. */
  public static void write(Map<String, Table> tables, Format format, Writer out)
      throws IOException {
    if (format == Format.CSV && tables.size() > 1) {
      throw new IllegalArgumentException(
          "CSV holds one table, not " + tables.size() + ". Write each by itself, or use JSON.");
    }
    if (format == Format.JSON) {
      JsonTableWriter.write(tables, out);
    } else {
      String gap = "";
      for (Map.Entry<String, Table> entry : tables.entrySet()) {
        if (format == Format.TABLE) {
          out.write(gap + AlignedTableWriter.printable(entry.getKey()) + "\n");
          gap = "\n";
        }
        write(entry.getValue(), format, out);
      }
    }
    out.flush();
  }
}
