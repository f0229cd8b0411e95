package org.ctwedge.io.write;

import com.google.gson.stream.JsonWriter;
import java.io.IOException;
import java.io.Writer;
import java.util.Map;
import org.ctwedge.table.Column;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/** JSON in which a table is an array of row objects. */
final class JsonTableWriter {
  private JsonTableWriter() {}

  static void write(Table table, Writer out) throws IOException {
    rows(table, writer(out));
    out.write('\n');
  }

  static void write(Map<String, Table> tables, Writer out) throws IOException {
    JsonWriter json = writer(out).beginObject();
    for (Map.Entry<String, Table> entry : tables.entrySet()) {
      rows(entry.getValue(), json.name(entry.getKey()));
    }
    json.endObject();
    out.write('\n');
  }

  private static JsonWriter writer(Writer out) {
    JsonWriter json = new JsonWriter(out);
    json.setIndent("  ");
    return json;
  }

  private static void rows(Table table, JsonWriter json) throws IOException {
    json.beginArray();
    for (int row = 0; row < table.rows(); row++) {
      json.beginObject();
      for (Column column : table.columns()) {
        json.name(column.name());
        if (column.missing(row)) {
          json.nullValue();
        } else if (column instanceof Flags flags) {
          json.value(flags.get(row));
        } else if (column instanceof Numbers numbers && Double.isFinite(numbers.get(row))) {
          json.jsonValue(numbers.text(row));
        } else {
          // JSON has no infinity, and null would say "missing", so it is the text "Inf".
          json.value(column.text(row));
        }
      }
      json.endObject();
    }
    json.endArray();
  }
}
