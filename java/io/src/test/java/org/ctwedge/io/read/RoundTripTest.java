package org.ctwedge.io.read;

import static org.ctwedge.io.read.Fixtures.gzip;
import static org.ctwedge.io.read.Fixtures.read;
import static org.ctwedge.io.read.Fixtures.texts;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.Set;
import java.util.StringJoiner;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.junit.jupiter.api.Test;

/** Random tables, written in random dialects, must come back exactly. */
class RoundTripTest {
  private static final List<String> NAMES = List.of("ward", "date", "y");

  /** A day after the 12th and one decimal in the first row leave nothing in doubt. */
  private record Trial(String[] wards, double[] days, double[] y) {
    static Trial random(Random random) {
      int rows = 1 + random.nextInt(200);
      Trial trial = new Trial(new String[rows], new double[rows], new double[rows]);
      for (int i = 0; i < rows; i++) {
        trial.wards[i] =
            pick(
                random, "007", "7", "Süd", "St Mary's, east", "a;b", "5\" <x>", "two\nlines", "#4");
        trial.days[i] = i == 0 ? 16_120 : 15_000 + random.nextInt(5000);
        trial.y[i] =
            i == 0
                ? 1234.5
                : random.nextInt(9) == 0
                    ? Double.NaN
                    : random.nextGaussian() * pick(random, 1e-3, 1.0, 1e6);
      }
      return trial;
    }

    void check(Sheet sheet, String seed) {
      Table table = sheet.table(Set.of("ward"));
      assertEquals(3, table.columns().size(), seed);
      assertEquals(String.join("|", wards), texts(sheet.labels("ward")), seed);
      assertEquals(texts(Dates.of("date", days)), texts(sheet.time("date")), seed);
      assertArrayEquals(y, sheet.numbers("y").toArray(), seed);
      assertArrayEquals(y, ((Numbers) table.column(sheet.resolve("y"))).toArray(), seed);
    }
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... values) {
    return values[random.nextInt(values.length)];
  }

  @Test
  void delimitedText() throws IOException {
    for (int seed = 0; seed < 400; seed++) {
      Random random = new Random(seed * 7919L);
      Trial trial = Trial.random(random);
      String text = write(trial, random);
      String charset = pick(random, "UTF-8", "UTF-16LE", "UTF-16BE", "windows-1252");
      String mark = charset.startsWith("UTF") && random.nextBoolean() ? "\ufeff" : "";
      byte[] bytes = (mark + text).getBytes(charset);
      trial.check(
          read(random.nextBoolean() ? gzip(bytes) : bytes, Fixtures.DEFAULTS), "seed " + seed);
    }
  }

  private static String write(Trial trial, Random random) {
    DateTimeFormatter dates =
        DateTimeFormatter.ofPattern(
            pick(
                random,
                "yyyy-MM-dd",
                "dd/MM/yyyy",
                "M/d/yyyy",
                "d.M.yyyy",
                "ddMMMyyyy",
                "MMMM d, yyyy",
                "yyyy-MM-dd '00:00:00'"),
            Locale.US);
    boolean comma = random.nextBoolean();
    String grouping = pick(random, "", " ", comma ? "." : ",");
    String missing = pick(random, "", "NA", "N/A", ".", "NULL", "#N/A");
    List<List<String>> rows = new ArrayList<>();
    if (random.nextBoolean()) {
      rows.add(List.of("A stepped wedge trial"));
    }
    rows.add(random.nextBoolean() ? NAMES : List.of("WARD", " Date", "Y "));
    if (random.nextBoolean()) {
      rows.add(List.of("", "", "(days)"));
    }
    for (int i = 0; i < trial.y.length; i++) {
      String y = missing;
      if (!Double.isNaN(trial.y[i])) {
        y =
            BigDecimal.valueOf(trial.y[i])
                .toPlainString()
                .replace('.', comma ? ',' : '.')
                .replaceAll("(?<![.,]\\d{0,30})(?<=\\d)(?=(\\d{3})+[.,])", grouping);
      }
      rows.add(
          List.of(trial.wards[i], dates.format(LocalDate.ofEpochDay((long) trial.days[i])), y));
      if (random.nextInt(50) == 0) {
        rows.add(List.of(""));
      }
    }
    if (random.nextBoolean()) {
      rows.add(List.of("Source: ward records"));
    }
    return join(rows, random);
  }

  private static String join(List<List<String>> rows, Random random) {
    String delimiter = pick(random, ",", ";", "\t", "|");
    String space = pick(random, "", " ");
    boolean quoteAll = random.nextBoolean();
    StringJoiner text = new StringJoiner(pick(random, "\n", "\r\n", "\r"));
    if (random.nextInt(5) == 0) {
      text.add("sep=" + delimiter);
    }
    for (List<String> row : rows) {
      StringJoiner line = new StringJoiner(space + delimiter + space);
      for (String cell : row) {
        boolean quote =
            quoteAll || cell.contains(delimiter) || cell.contains("\"") || cell.contains("\n");
        line.add(quote ? '"' + cell.replace("\"", "\"\"") + '"' : cell);
      }
      text.add(line.toString());
    }
    return text + pick(random, "", "\n");
  }

  @Test
  void workbooks() throws IOException {
    for (int seed = 0; seed < 40; seed++) {
      Trial trial = Trial.random(new Random(seed * 7919L));
      boolean date1904 = seed % 2 == 0;
      LocalDate origin = date1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30);
      List<String> rows =
          new ArrayList<>(seed % 3 == 0 ? List.of(Xlsx.text("A trial"), "") : List.of());
      rows.add(String.join("", NAMES.stream().map(Xlsx::text).toList()));
      for (int i = 0; i < trial.y.length; i++) {
        rows.add(
            Xlsx.text(trial.wards[i])
                + Xlsx.number(trial.days[i] - origin.toEpochDay(), Xlsx.DATE)
                + (Double.isNaN(trial.y[i]) ? "" : Xlsx.number(trial.y[i], 0)));
      }
      trial.check(
          read(
              new Xlsx().sheet("Data", rows.toArray(String[]::new)).bytes(date1904),
              Fixtures.DEFAULTS),
          "seed " + seed);
    }
  }
}
