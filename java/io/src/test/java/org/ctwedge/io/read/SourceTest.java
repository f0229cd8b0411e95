package org.ctwedge.io.read;

import static org.ctwedge.io.read.Fixtures.gzip;
import static org.ctwedge.io.read.Fixtures.noted;
import static org.ctwedge.io.read.Fixtures.read;
import static org.ctwedge.io.read.Fixtures.refused;
import static org.ctwedge.io.read.Fixtures.texts;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourceTest {
  private static final ReadOptions NONE = Fixtures.DEFAULTS;

  private static byte[] latin1(String text) {
    return text.getBytes(StandardCharsets.ISO_8859_1);
  }

  private static void endless(String start, String unit, String message) {
    InputStream in =
        new InputStream() {
          private int at;

          @Override
          public int read() {
            int i = at++ - start.length();
            return i < 0 ? start.charAt(at - 1) : unit.charAt(i % unit.length());
          }
        };
    refused(() -> Sheet.read(in, "endless", NONE), message);
  }

  @Test
  void refusesEndlessInput() {
    endless("a,b\n", "x", "Row 2 is over the limit of 1 million characters");
    endless("a,b\n1,\"", "1,2\n", "opens in row 2");
    endless("a,b\n", "\n", "5 million rows");
    endless("", "1,", "16384 columns");
  }

  @Test
  void checksQuotes() {
    Sheet sheet = read("a, b\r\n1, \"x,\"\"y\"\"\" \r\n2,5\" nail\r\n");
    assertEquals("x,\"y\"|5\" nail", texts(sheet.labels("b")));
    refused(() -> read("a,b\r\n1,2\r\n1,\"x\r\n2,y\r\n"), "row 3", "never closed");
    refused(() -> read("a,b\n1,\"1\"2"), "middle of a cell");
    noted(read("a,b\n1,\"\n2,\"\n3,x"), true, "stray quotes");
  }

  @Test
  void decodesOrAsks() {
    Sheet windows = read(latin1("a,b\nS\374d \200,1"), NONE);
    assertEquals("Süd €", texts(windows.labels("a")));
    noted(windows, true, "Windows-1252");
    assertEquals(
        "Łódź",
        texts(read(latin1("a,b\n\243\363d\237,1"), NONE.withEncoding("windows-1250")).labels("a")));
    refused(() -> read(latin1("a,b\nS\374d,1\nS\303\274d,2"), NONE), "mixes encodings");
    refused(
        () -> read(latin1("a,b\n" + "x,1\n".repeat(30_000) + "\374,1"), NONE.withEncoding("utf-8")),
        "not valid UTF-8");
    refused(() -> read("\ufeffa,b\n1,2", NONE.withEncoding("latin1")), "marks itself");
  }

  @Test
  void readsFullWidthNumbersButLeavesNamesAlone() {
    Sheet sheet = read("a,b\n病棟１,－０．２４\n病棟２,3\n");
    assertEquals("-0.24|3", texts(sheet.numbers("b")));
    assertEquals("病棟１|病棟２", texts(sheet.labels("a")));
  }

  @Test
  void refusesOtherFiles(@TempDir Path folder) throws IOException {
    refused(() -> Sheet.read(folder.resolve("none.csv"), NONE), "no such file");
    refused(() -> Sheet.read(folder, NONE), "folder");
    refused(() -> read(latin1("\320\317\021\340"), NONE), ".xls", "Save");
    refused(() -> read("<stata_dta>"), "Stata");
    refused(() -> read(""), "empty");
    refused(() -> read("a,b\n"), "no data");
    byte[] packed = gzip(latin1("a,b\n" + "1,2\n".repeat(50_000)));
    refused(() -> read(Arrays.copyOf(packed, packed.length - 12), NONE), "complete");
    assertEquals(List.of(), Sheet.sheetNames(Files.write(folder.resolve("a.xlsx"), packed)));
  }

  @Test
  void readsEveryGzipMember() throws IOException {
    ByteArrayOutputStream joined = new ByteArrayOutputStream();
    joined.write(gzip(latin1("a,b\n1,2\n")));
    joined.write(gzip(latin1("3,4\n")));
    assertEquals("2|4", texts(read(joined.toByteArray(), NONE).numbers("b")));
  }

  @Test
  void checksOptions() {
    refused(() -> read("a,b\n1,2", NONE.withSheet("1")), "--sheet (sheet in R)");
    refused(() -> read("sep=;\na;b\n1;2", NONE.withDelimiter("tab")), "sep=");
    refused(() -> read("a,b\n1,2", NONE.withHeaderRow(9)), "Row 9");
    refused(() -> NONE.withDateOrder("ymd"), "dmy or mdy");
    refused(() -> NONE.withDecimal(";"), "--decimal");
    refused(() -> NONE.withDelimiter("\""), "--delimiter");
    refused(() -> NONE.withEncoding("?"), "--encoding");
    refused(() -> NONE.withHeaderRow(0), "--header-row");
    assertEquals("2", texts(read("a b\n1 2", NONE.withDelimiter(" ")).numbers("b")));
  }
}
