package org.ctwedge.io.read;

import static org.ctwedge.io.read.Fixtures.noted;
import static org.ctwedge.io.read.Fixtures.read;
import static org.ctwedge.io.read.Fixtures.refused;
import static org.ctwedge.io.read.Fixtures.texts;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnsTest {
  /** A column x of cells joined by bars, in a file with semicolons. */
  private static Sheet column(String cells, ReadOptions options) {
    return read("id;x\n1;" + cells.replace("|", "\n1;"), options);
  }

  private static Sheet column(String cells) {
    return column(cells, Fixtures.DEFAULTS);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
      1|-2.5|+.5|1e3|−4 => Numbers => 1|-2.5|0.5|1000|-4
      1||NA|N/A|.|NULL|#N/A|NaN => Numbers => 1|NA|NA|NA|NA|NA|NA|NA
      1,5|2,250 => Numbers => 1.5|2.25
      0,125|2,250 => Numbers => 0.125|2.25
      1.234,5|2.000 => Numbers => 1234.5|2000
      1,234,567|2,000 => Numbers => 1234567|2000
      1 234,5|1'000 => Numbers => 1234.5|1000
      007|7|NA => Labels => 007|7|NA
      12345678901234567|12345678901234568 => Labels => 12345678901234567|12345678901234568
      2024-01|2024-02 => Labels => 2024-01|2024-02
      P1|P2|Na => Labels => P1|P2|Na
      2014-02-03|2014/2/3 06:00|2014-02-03T18:00:00Z => Dates => 2014-02-03|2014-02-03T06:00:00|2014-02-03T18:00:00
      03feb2014|3 February 2014|Feb 3rd, 2014|03-Feb-14 => Dates => 2014-02-03|2014-02-03|2014-02-03|2014-02-03
      03FEB2014:10:30:00|3 Sept 2014 12:05 am => Dates => 2014-02-03T10:30:00|2014-09-03T00:05:00
      03/02/2014|13.02.2014| => Dates => 2014-02-03|2014-02-13|NA
      3/2/2014|2/13/2014 1:30 PM => Dates => 2014-03-02|2014-02-13T13:30:00
      """)
  void guesses(String cells, String type, String expected) {
    Column column = column(cells).guess("x");
    assertEquals(type, column.getClass().getSimpleName());
    assertEquals(expected, texts(column));
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = "=>",
      quoteCharacter = '"',
      textBlock =
          """
      1|2|<5 => '<5' in row 4
      <5|<5|7 => '<5' in row 2
      07|8|<5 => '<5' in row 4
      1|2|1d => '1d' in row 4
      1|2|1e999 => '1e999' in row 4
      1|2|12,34,5 => '12,34,5' in row 4
      1.5|2.5|3,5 => '3,5' in row 4
      1,234|2,500 => --decimal (decimal in R)
      1.234|2.500 => --decimal (decimal in R)
      1.234|2.345|1,5 => --decimal (decimal in R)
      2.5|1,234 => --decimal (decimal in R)
      A|#REF! => '#REF!' in row 3
      01/02/2024|03/04/2024 => --date-order (date_order in R)
      13/02/2024|02/13/2024 => '02/13/2024' in row 3
      24-01-31|24-01-30 => first or last
      2023-02-28|2023-02-29 => '2023-02-29' in row 3
      2023-02-28|9999-12-31 => '9999-12-31' in row 3
      2023-02-28|2023-02-28 25:00 => in row 3
      """)
  void refusesOrKeepsAsText(String cells, String message) {
    Sheet sheet = column(cells);
    refused(() -> sheet.guess("x"), "Column 'x'", message);
    assertEquals(cells, texts(sheet.table(Set.of()).column("x")));
    noted(sheet, true, message);
  }

  @Test
  void optionsSettleDoubt() {
    ReadOptions none = Fixtures.DEFAULTS;
    assertEquals("1.234", texts(column("1,234", none.withDecimal(",")).numbers("x")));
    assertEquals("1234", texts(column("1,234", none.withDecimal(".")).numbers("x")));
    assertEquals("2024-02-01", texts(column("1/2/2024", none.withDateOrder("dmy")).time("x")));
    assertEquals("2024-01-02", texts(column("1/2/2024", none.withDateOrder("MDY")).time("x")));
    refused(() -> column("13/2/2024", none.withDateOrder("mdy")).time("x"), "order mdy");
    refused(() -> column("1.5", none.withDecimal(",")).numbers("x"), "--decimal");
  }

  @Test
  void theRestOfTheFileSettlesTheMark() {
    Sheet sheet = read("x;z\n1,234;2,5");
    assertEquals("1.234", texts(sheet.numbers("x")));
    noted(sheet, true, "other columns");
    assertEquals("1.234", texts(read("x,z\n1.234,2").numbers("x")));
    refused(() -> read("x,choices\n1.234,\"1,2\"").numbers("x"), "--decimal");
  }

  @Test
  void identifiersDoNotMergeInSilence() {
    Sheet sheet = column("1.1|1.10|1.2");
    assertEquals("1.1|1.10|1.2", texts(sheet.table(Set.of()).column("x")));
    noted(sheet, true, "'1.10' in row 3");
    assertInstanceOf(Labels.class, column("1E2|100").table(Set.of()).column("x"));
    assertInstanceOf(Numbers.class, column("1|1.0|1.5").table(Set.of()).column("x"));
    assertInstanceOf(Labels.class, column("1|2").table(Set.of("X")).column("x"));
  }

  @Test
  void invisibleDifferencesAreOneLabel() {
    assertEquals(List.of("Süd 1"), column("Süd 1| Su\u0308d\u00a01\u200b").labels("x").levels());
  }

  @Test
  void readsTimes() {
    assertEquals("0.5|2", texts(column("0.5|2").time("x")));
    assertEquals("2024-01-31", texts(column("20240131").time("x")));
    refused(() -> column("P1|P2").time("x"), "'P1' in row 2");
    Sheet serials = column("45300|45301");
    assertInstanceOf(Numbers.class, serials.time("x"));
    noted(serials, true, "spreadsheet's dates");
  }

  @Test
  void warnsOfUnitsInCells() {
    Sheet sheet = column("1 kg|2 kg|3 kg|4 kg|5 kg|6 kg|7 kg|8 kg|9 kg|9.5 kg");
    assertInstanceOf(Labels.class, sheet.guess("x"));
    noted(sheet, true, "remove the units");
  }

  @Test
  void roundsAsJavaDoes() {
    Random random = new Random(1);
    for (int i = 0; i < 100_000; i++) {
      BigDecimal value =
          BigDecimal.valueOf(random.nextLong() >> random.nextInt(60), random.nextInt(22));
      String text = i % 2 == 0 ? value.toPlainString() : value.toString();
      assertEquals(Double.parseDouble(text), NumberParser.parse(text, '.'), text);
    }
  }
}
