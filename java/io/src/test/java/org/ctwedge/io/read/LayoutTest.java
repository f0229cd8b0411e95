package org.ctwedge.io.read;

import static org.ctwedge.io.read.Fixtures.noted;
import static org.ctwedge.io.read.Fixtures.read;
import static org.ctwedge.io.read.Fixtures.refused;
import static org.ctwedge.io.read.Fixtures.texts;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LayoutTest {
  private static final String TABLE = "ward,period,y\nSummit,1,2.5\nB,2,4\n";

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Trial export\n\n",
        "Trial,,\n,,\n",
        "# Exported: 2024-01-01\n# By: A, B\n",
        "sep=,\n"
      })
  void skipsAndNotesWhatIsAbove(String above) {
    Sheet sheet = read(above + TABLE);
    assertEquals("2.5|4", texts(sheet.numbers("y")));
    assertEquals((int) above.lines().count() + 2, sheet.lines()[0]);
    noted(sheet, false, "row 1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Total,,6.5",
        "Sum,3,6.5",
        "Mean,,3.25",
        "TOTAL:,,2",
        "Note: provisional",
        "Data as of March,,",
        "\nConfidential",
        "Total,,6.5\n\nSource: A, B"
      })
  void skipsAndNotesWhatIsBelow(String below) {
    Sheet sheet = read(TABLE + below);
    assertEquals("2.5|4", texts(sheet.numbers("y")));
    noted(sheet, false, "below the table");
  }

  @Test
  void keepsRowsThatMayBeData() {
    assertEquals(3, read(TABLE + "C,,").rows());
    assertEquals(3, read(TABLE + "\nB,,").rows());
    assertEquals(3, read(TABLE + "#3,1,2").rows());
    assertEquals(2, read("ward,y\nSt Mary East,1\nSt Mary East,").rows());
    assertEquals(2, read("ward,sex,y\nA,m,NA\nB,f,2").rows());
    Sheet named = read("ward,y\nTotal,1\nB,2\nTotal,3");
    assertEquals(3, named.rows());
    noted(named, true, "If it is a total");
    refused(() -> read("ward,period,y\nA,one,<5\nB,2,4\nB,2,4").numbers("y"), "'<5' in row 2");
  }

  @Test
  void refusesRowsInDoubt() {
    refused(() -> read(TABLE + "Total,1,9"), "row 4", "Cannot tell");
    refused(
        () -> read("ward,y\n" + "A,2\n".repeat(6) + "All wards,12"), "row 8", "sum of column 'y'");
    refused(() -> read("ward,y\n" + "A,2\n".repeat(6) + ",12"), "row 8");
    refused(() -> read("A,1,2\nB,2,3"), "--header-row (header_row in R)");
    assertEquals(
        List.of("id", "2019"), read("id,2019\n1,2", Fixtures.DEFAULTS.withHeaderRow(1)).names());
  }

  @Test
  void refusesRowsOfAnotherLength() {
    refused(() -> read(TABLE + "C,3\nC,3,1"), "row 4", "'C, 3'", "column 'y'");
    refused(() -> read(TABLE + "Summ"), "row 4");
    refused(() -> read("ward,y,note\nA,3,\nB,1,5,"), "4 cells in row 3");
    refused(() -> read("ward,y\nA,1,5\nB,2,5"), "row 2");
    assertEquals(2, read("ward,y\nA,1,\nB,2,").rows());
    assertEquals(2, read("ward,y,\nA,1\nB,2").rows());
  }

  @Test
  void skipsUnitsEmptyPartsAndRowNames() {
    Sheet sheet = read("\"\",ward,,y,w\n,,,(days),kg\n\"4\",A,,2,3\n\n\"2\",B,,4,5\n");
    assertEquals(List.of("ward", "y", "w"), sheet.names());
    assertArrayEquals(new int[] {3, 5}, sheet.lines());
    for (String part : List.of("units", "empty row", "empty column", "numbers the rows")) {
      noted(sheet, false, part);
    }
    assertEquals("A|A", texts(read(",x,y\nA,1,2\nA,2,3").labels("column1")));
  }

  @Test
  void resolvesNames() {
    Sheet sheet = read("Ward  ID ,y,Y,z,z\n1,2,3,4,5");
    assertEquals("Ward  ID", sheet.resolve(" ward id"));
    assertEquals("3", texts(sheet.numbers("Y")));
    assertTrue(sheet.has("Z"));
    assertFalse(sheet.has("ward"));
    refused(() -> sheet.resolve("wardid"), "first: 'Ward  ID'");
    refused(() -> sheet.numbers("z"), "Columns 4 and 5");
    assertEquals(List.of("Ward  ID", "y", "Y", "z_4", "z_5"), sheet.table(Set.of()).names());
  }
}
