package org.ctwedge.io.write;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;

/** CSV with every digit, in which no text can run as a spreadsheet formula. */
final class CsvWriter {
  private static final int CHUNK = 1 << 15;

  private CsvWriter() {}

  static void write(Table table, Writer out) throws IOException {
    List<Column> columns = table.columns();
    StringBuilder text = new StringBuilder();
    String[][] levels = new String[columns.size()][];
    for (int j = 0; j < levels.length; j++) {
      text.append(j > 0 ? "," : "").append(cell(columns.get(j).name()));
      List<String> raw = columns.get(j) instanceof Labels labels ? labels.levels() : List.of();
      levels[j] = new String[raw.size()];
      for (int k = 0; k < raw.size(); k++) {
        levels[j][k] = cell(raw.get(k));
      }
    }
    text.append('\n');
    for (int row = 0; row < table.rows(); row++) {
      for (int j = 0; j < levels.length; j++) {
        Column column = columns.get(j);
        if (column instanceof Numbers numbers) {
          append(numbers.get(row), text);
        } else if (column instanceof Labels labels && !labels.missing(row)) {
          text.append(levels[j][labels.code(row)]);
        } else {
          text.append(column.text(row));
        }
        text.append(j + 1 < levels.length ? ',' : '\n');
      }
      if (text.length() > CHUNK) {
        out.append(text);
        text.setLength(0);
      }
    }
    out.append(text);
  }

  /** The text of {@link Numbers#text(double)}, without its cost where Java's own is the same. */
  private static void append(double value, StringBuilder text) {
    double size = Math.abs(value);
    if (size >= 1e-3 && size < 1e7 && value != Math.rint(value)) {
      text.append(value);
    } else {
      text.append(Numbers.text(value));
    }
  }

  private static String cell(String value) {
    String text = isFormula(value) ? "'" + value : value;
    boolean quote = text.isEmpty() || text.equals("NA") || !text.equals(text.strip());
    for (int i = 0; i < text.length() && !quote; i++) {
      quote = ",;\"\t\r\n".indexOf(text.charAt(i)) >= 0;
    }
    return quote ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }

  /** Spaces and more digits after a number, as in a list of effects, make no formula. */
  private static boolean isFormula(String value) {
    String text = value.trim().strip();
    return value.startsWith("\t")
        || value.startsWith("\r")
        || (!text.isEmpty()
            && "=+-@＝＋－＠".indexOf(text.charAt(0)) >= 0
            && !text.matches("-(\\d+(\\.\\d*)?|\\.\\d+)([eE][-+]?\\d+)?[ .\\d]*"));
  }
}
