package org.ctwedge.io.read;

import static org.ctwedge.io.read.Fixtures.noted;
import static org.ctwedge.io.read.Fixtures.read;
import static org.ctwedge.io.read.Fixtures.refused;
import static org.ctwedge.io.read.Fixtures.texts;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookTest {
  private static final ReadOptions NONE = Fixtures.DEFAULTS;

  private static Sheet column(boolean date1904, String... cells) throws IOException {
    List<String> rows = new ArrayList<>(List.of(Xlsx.text("x")));
    rows.addAll(List.of(cells));
    return read(new Xlsx().sheet("Data", rows.toArray(String[]::new)).bytes(date1904), NONE);
  }

  @Test
  void readsBothEpochs() throws IOException {
    String noon = Xlsx.number(41_673.5, Xlsx.DATE_TIME);
    assertEquals("2014-02-03T12:00:00", texts(column(false, noon).time("x")));
    assertEquals("2018-02-04T12:00:00", texts(column(true, noon).time("x")));
  }

  @Test
  void formatsDecideTheKind() throws IOException {
    assertEquals(
        "007|7", texts(column(false, Xlsx.number(7, Xlsx.PADDED), Xlsx.number(7, 0)).labels("x")));
    assertEquals(
        "1.234|2.5",
        texts(column(false, Xlsx.number(1.234, Xlsx.DAYS), Xlsx.text("2,5")).numbers("x")));
    Sheet elapsed = column(false, Xlsx.number(1.5, Xlsx.ELAPSED));
    refused(() -> elapsed.numbers("x"), "'36:00:00'");
    Sheet mixed = column(false, Xlsx.number(41_673, Xlsx.DATE), Xlsx.text("13/02/2014"));
    refused(() -> mixed.time("x"), "swap");
  }

  @Test
  void readsFormulasByTheirValues() throws IOException {
    assertEquals(
        "2|NA",
        texts(column(false, "<c><f>1+1</f><v>2</v></c>", "<c t='e'><v>#N/A</v></c>").numbers("x")));
    Sheet uncalculated = column(false, "<c><f>1+1</f></c>");
    refused(() -> uncalculated.numbers("x"), "'=1+1'");
    noted(column(false, Xlsx.number(1, 0), "<c r='A3'><f>A9</f><v/></c>"), true, "A3");
  }

  @Test
  void choosesTheSheet(@TempDir Path folder) throws IOException {
    Path file = folder.resolve("trial.csv");
    Files.write(
        file,
        new Xlsx()
            .sheet("Empty")
            .sheet("A", Xlsx.text("x"), Xlsx.number(1, 0))
            .sheet("Final", Xlsx.text("x"), "", Xlsx.number(2, 0))
            .bytes(false));
    assertEquals(List.of("Empty", "A", "Final"), Sheet.sheetNames(file));
    noted(Sheet.read(file, NONE), true, "Read the sheet 'A'");
    assertEquals("2", texts(Sheet.read(file, NONE.withSheet("final")).numbers("x")));
    assertArrayEquals(new int[] {3}, Sheet.read(file, NONE.withSheet("3")).lines());
    refused(() -> Sheet.read(file, NONE.withSheet("4")), "'Final'");
    refused(() -> Sheet.read(file, NONE.withDelimiter(";")), "--delimiter");
  }

  @Test
  void hiddenAndEmptySheetsAreNotTheDefault(@TempDir Path folder) throws IOException {
    String list =
        "<workbook><sheets><sheet name='Draft' state='veryHidden' id='r1'/>"
            + "<sheet name='Blank' id='r2'/><sheet name='Final' id='r3'/></sheets></workbook>";
    Xlsx book =
        new Xlsx()
            .sheet("Draft", Xlsx.text("x"), Xlsx.number(1, 0))
            .sheet("Blank", "<c s='1'/>" + Xlsx.text(" "))
            .sheet("Final", Xlsx.text("x"), Xlsx.number(2, 0))
            .part("xl/workbook.xml", list);
    Path file = Files.write(folder.resolve("trial.xlsx"), book.bytes(false));
    assertEquals(List.of("Final"), Sheet.filledSheetNames(file));
    assertEquals("2", texts(Sheet.read(file, NONE).numbers("x")));
    byte[] onlyHidden = book.sheet("Final").bytes(false);
    refused(() -> read(onlyHidden, NONE), "visible sheet is empty", "'Draft'");
  }

  @Test
  void aPositionIsNeverTakenForAName() throws IOException {
    Xlsx book = new Xlsx();
    List<String> names = List.of("Baseline", "1", "2");
    names.forEach(name -> book.sheet(name, Xlsx.text("x"), Xlsx.text("in " + name)));
    byte[] bytes = book.bytes(false);
    for (int k = 0; k < names.size(); k++) {
      assertEquals("in " + names.get(k), texts(read(bytes, NONE.withSheetAt(k + 1)).labels("x")));
    }
    noted(read(bytes, NONE.withSheet("1")), false, "named '1', which is in position 2");
    refused(() -> read(bytes, NONE.withSheetAt(4)), "from 1 to 3");
  }

  @Test
  void refusesDamageAndBombs() throws IOException {
    byte[] good = new Xlsx().sheet("A", Xlsx.text("x"), Xlsx.number(1, 0)).bytes(false);
    refused(() -> read(Arrays.copyOf(good, good.length / 2), NONE), "complete");
    int sizeAt = new String(good, StandardCharsets.ISO_8859_1).indexOf("PK\1\2") + 24;
    good[sizeAt + 3] = 0x7f;
    refused(() -> read(good, NONE), "1000 million bytes");
    good[sizeAt + 3] = 0;
    good[sizeAt] = 1;
    refused(() -> read(good, NONE), "damaged");
    byte[] endless = new Xlsx().sheet("A", Xlsx.text("x".repeat(2_000_000))).bytes(false);
    refused(() -> read(endless, NONE), "1 million bytes");
    byte[] malformed = new Xlsx().sheet("A", "<c t='s'><v>x</v></c>").bytes(false);
    refused(() -> read(malformed, NONE), "damaged");
  }
}
