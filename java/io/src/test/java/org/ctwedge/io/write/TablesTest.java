package org.ctwedge.io.write;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.google.gson.JsonParser;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Flags;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

class TablesTest {
  private static String write(Format format, Column... columns) throws IOException {
    StringWriter out = new StringWriter();
    Tables.write(Table.of(columns), format, out);
    return out.toString();
  }

  @Test
  void alignsAndRoundsInAnyLocale() throws IOException {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.GERMANY);
    try {
      assertEquals(
          """
          term     estimate  df  p.value
          effect    -1.2346  30   0.0432
          a\\u001b    0.0123  NA  <0.0001
          NA       1.00e-09   7   1.0000
          """,
          write(
              Format.TABLE,
              Labels.of("term", "effect", "a\033", null),
              Numbers.of("estimate", -1.23456, 0.01234, 1e-9),
              Numbers.of("df", 30, Double.NaN, 7),
              Numbers.of("p.value", 0.04321, 1e-9, 1)));
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void csvRunsNoFormulas() throws IOException {
    assertEquals(
        "'=x,y\n'=1+1,-1.5\n-5,NA\n'-5+A1,-Inf\n' @a,0.0001\n\"a,\"\"b\"\"\",7\nNA,0\n",
        write(
            Format.CSV,
            Labels.of("=x", "=1+1", "-5", "-5+A1", " @a", "a,\"b\"", null),
            Numbers.of("y", -1.5, Double.NaN, Double.NEGATIVE_INFINITY, 1e-4, 7, 0)));
  }

  @Test
  void csvKeepsEveryDigit() throws IOException {
    Random random = new Random(1);
    double[] values = new double[20_000];
    Arrays.setAll(values, i -> random.nextGaussian() * Math.pow(10, random.nextInt(50) - 25));
    assertArrayEquals(
        values,
        write(Format.CSV, Numbers.of("y", values))
            .lines()
            .skip(1)
            .mapToDouble(Double::parseDouble)
            .toArray());
  }

  @Test
  void jsonIsTyped() throws IOException {
    String json =
        write(
            Format.JSON,
            Numbers.of("y", 1.5, Double.NaN, Double.POSITIVE_INFINITY),
            Flags.of("ok", true, null, false));
    assertEquals(
        "[{'y':1.5,'ok':true},{'y':null,'ok':null},{'y':'Inf','ok':false}]",
        json.replaceAll("\\s", "").replace('"', '\''));
  }

  @Test
  void writesNamedTables() throws IOException {
    Map<String, Table> tables = new LinkedHashMap<>();
    tables.put("b", Table.of(Numbers.of("x", 1)));
    tables.put("a", Table.of(Dates.of("d", 0)));
    StringWriter out = new StringWriter();
    Tables.write(tables, Format.parse("Table"), out);
    assertEquals("b\nx\n1\n\na\nd\n1970-01-01\n", out.toString());
    StringWriter json = new StringWriter();
    Tables.write(tables, Format.JSON, json);
    assertEquals(
        "{\"b\":[{\"x\":1}],\"a\":[{\"d\":\"1970-01-01\"}]}",
        JsonParser.parseString(json.toString()).toString());
    assertThrows(IllegalArgumentException.class, () -> Tables.write(tables, Format.CSV, out));
  }
}
