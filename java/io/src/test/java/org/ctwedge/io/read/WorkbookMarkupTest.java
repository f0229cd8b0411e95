package org.ctwedge.io.read;

import static org.ctwedge.io.read.Fixtures.DEFAULTS;
import static org.ctwedge.io.read.Fixtures.noted;
import static org.ctwedge.io.read.Fixtures.read;
import static org.ctwedge.io.read.Fixtures.refused;
import static org.ctwedge.io.read.Fixtures.texts;
import static org.ctwedge.io.read.Xlsx.number;
import static org.ctwedge.io.read.Xlsx.text;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.ctwedge.Note;
import org.ctwedge.table.Flags;
import org.junit.jupiter.api.Test;

/** The many ways in which programs spell the same table. */
class WorkbookMarkupTest {
  private static final String NAMES = text("a") + text("b") + text("c");
  private static final String ONE = number(1, 0);

  /** Rows have no addresses here. */
  private static Xlsx book(String merges, String... rows) {
    String data = "<sheetData><row>" + String.join("</row><row>", rows) + "</row></sheetData>";
    String blocks = merges.replaceAll("(\\S+)", "<mergeCell ref='$1'/>");
    return new Xlsx()
        .sheet("Data")
        .part(
            "xl/worksheets/1.xml",
            "<worksheet>" + data + "<mergeCells>" + blocks + "</mergeCells></worksheet>");
  }

  private static Sheet open(Xlsx book) throws IOException {
    return read(book.bytes(false), DEFAULTS);
  }

  private static List<String> content(Sheet sheet) {
    return sheet.table(Set.of()).columns().stream()
        .map(column -> column.name() + column.getClass() + texts(column))
        .toList();
  }

  @Test
  void everySampleWorkbookReadsAsItsCsv() throws IOException {
    Path folder = Path.of(System.getProperty("ctwedge.root"), "../shared/data/workbooks");
    assumeTrue(Files.isDirectory(folder), "The sample workbooks are absent");
    List<String> clean = content(Sheet.read(folder.resolve("clean.csv"), DEFAULTS));
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.toList()) {
        Sheet sheet = Sheet.read(file, DEFAULTS);
        assertEquals(clean, content(sheet), file.toString());
        assertFalse(sheet.notes().stream().anyMatch(Note::warning), file.toString());
      }
    }
  }

  @Test
  void aCellWithoutAnAddressFollowsTheOneBefore() throws IOException {
    Sheet sheet = open(book("", NAMES, "<c r='B2'><v>2</v></c>" + ONE, ONE + "<c/>" + ONE));
    assertEquals("NA|1", texts(sheet.numbers("a")));
    assertEquals("2|NA", texts(sheet.numbers("b")));
    assertEquals("1|1", texts(sheet.numbers("c")));
    byte[] twice = book("", NAMES, ONE + "<c r='A2'><v>2</v></c>").bytes(false);
    refused(() -> read(twice, DEFAULTS), "A2 twice");
  }

  @Test
  void aConditionalFormatLeavesDatesAlone() throws IOException {
    String styles =
        """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='yyyy-mm-dd'/></numFmts>
        <cellStyleXfs><xf numFmtId='9'/></cellStyleXfs>
        <cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='164'/></cellXfs>
        <dxfs><dxf><numFmt numFmtId='14' formatCode='0%'/></dxf>
        <dxf><numFmt numFmtId='164' formatCode='0%'/></dxf></dxfs></styleSheet>
        """;
    Xlsx book = book("", text("x"), number(45_292, 1), number(45_293, 2));
    assertEquals(
        "2024-01-01|2024-01-02", texts(open(book.part("xl/styles.xml", styles)).time("x")));
  }

  @Test
  void textIsUnescapedAndItsRunsJoined() throws IOException {
    String strings =
        "<sst><si><r><t>W</t></r><r><rPr><b/></rPr><t>1</t></r><rPh><t>no</t></rPh></si>"
            + "<si><t>a_x005F_x000D_$</t></si></sst>";
    Xlsx book =
        book(
            "",
            text("x"),
            text("W1_x000D_"),
            "<c t='s'><v>0</v></c>",
            "<c t='str'><f>A2</f><v>W_x0031_</v></c>",
            "<c t='s'><v>1</v></c>");
    assertEquals(
        "W1|W1|W1|a_x000D_$", texts(open(book.part("xl/sharedStrings.xml", strings)).labels("x")));
  }

  @Test
  void readsAStrictWorkbookWithIsoDates() throws IOException {
    Xlsx book =
        book(
                "",
                text("x"),
                "<c t='d' s='1'><v>2024-01-01</v></c>",
                "<c t='d' s='1'><v>2024-01-02T00:00:00Z</v></c>",
                "<c t='d' s='2'><v>2024-01-03T08:29:59.99999999979045</v></c>")
            .part(
                "xl/workbook.xml",
                "<x:workbook xmlns:x='http://purl.oclc.org/ooxml/spreadsheetml/main'"
                    + " xmlns:r='http://purl.oclc.org/ooxml/officeDocument/relationships'>"
                    + "<x:sheets><x:sheet name='Data' r:id='r1'/></x:sheets></x:workbook>");
    assertEquals("2024-01-01|2024-01-02|2024-01-03T08:30:00", texts(open(book).labels("x")));
  }

  @Test
  void mergedCellsFillDataRowsOnly() throws IOException {
    String last = "<c/><c/>" + ONE;
    Sheet sheet =
        open(
            book(
                "A1:C1 A2:A3 B2:B3 A7:A9 A4:A6 B4:B9",
                text("Title"),
                NAMES,
                "<c/><c/>" + text("kg"),
                text("W1") + number(1.234, 0) + ONE,
                last,
                last,
                text("W2") + "<c/>" + ONE,
                last,
                last));
    assertEquals("W1|W1|W1|W2|W2|W2", texts(sheet.labels("a")));
    assertEquals("1.234|".repeat(5) + "1.234", texts(sheet.numbers("b")));
    noted(sheet, false, "Merged cells in 'a' and 'b'");
    assertFalse(sheet.notes().stream().anyMatch(Note::warning), sheet.notes().toString());
  }

  @Test
  void doubtfulMergesWarn() throws IOException {
    String full = ONE + ONE + ONE;
    noted(open(book("B2:C2", NAMES, ONE + ONE, full)), true, "B2:C2");
    Sheet hiding = open(book("A2:A3", NAMES, number(2, 0) + ONE + ONE, full));
    assertEquals("2|2", texts(hiding.numbers("a")));
    noted(hiding, true, "hides");
  }

  @Test
  void onlyTheFallbackOfAlternativeMarkupCounts() throws IOException {
    String styles =
        """
        <styleSheet><cellXfs><xf/>
        <AlternateContent><Choice><xf/></Choice><Fallback><xf/></Fallback></AlternateContent>
        <xf numFmtId='14'/><xf numFmtId='2'/></cellXfs></styleSheet>
        """;
    String either =
        "<AlternateContent><Choice>"
            + ONE
            + "</Choice><Fallback>"
            + number(7, 1)
            + "</Fallback></AlternateContent>";
    Xlsx book = book("", NAMES, either + number(45_292, 2) + number(120, 3));
    Sheet sheet = open(book.part("xl/styles.xml", styles));
    assertEquals("7", texts(sheet.numbers("a")));
    assertEquals("2024-01-01", texts(sheet.time("b")));
    assertEquals("120", texts(sheet.numbers("c")));
  }

  @Test
  void aTimeKeepsItsHiddenDateAndAnElapsedTimeItsDays() throws IOException {
    String styles =
        """
        <styleSheet><numFmts><numFmt numFmtId='164' formatCode='[mm]'/></numFmts>
        <cellXfs><xf/><xf numFmtId='20'/><xf numFmtId='164'/></cellXfs></styleSheet>
        """;
    Xlsx book =
        book(
            "",
            NAMES,
            number(45_292.25, 1) + number(0.25, 1) + number(400.0625, 2),
            "<c t='d' s='1'><v>2024-01-02T06:00:00</v></c>"
                + "<c t='d' s='1'><v>1899-12-31T07:00:00</v></c>"
                + "<c t='d' s='2'><v>1900-01-01T12:00:00</v></c>");
    Sheet sheet = open(book.part("xl/styles.xml", styles));
    assertEquals("2024-01-01T06:00:00|2024-01-02T06:00:00", texts(sheet.time("a")));
    assertEquals("6:00:00|7:00:00", texts(sheet.labels("b")));
    assertEquals("9601:30:00|36:00:00", texts(sheet.labels("c")));
  }

  @Test
  void logicalCellsAreLogicalInAWorkbookAndItsCsv() throws IOException {
    String yes = "<c t='b'><v>1</v></c>";
    Sheet sheet = open(book("", NAMES, ONE + yes + yes, ONE + "<c t='b'><v>0</v></c>"));
    assertInstanceOf(Flags.class, sheet.table(Set.of()).columns().get(1));
    assertEquals(content(read("a,b,c\n1,TRUE,TRUE\n1,FALSE,\n")), content(sheet));
  }

  @Test
  void followsThePackagesLinksAndIgnoresPartsThatItDoesNotRead() throws IOException {
    String link = "<Relationships><Relationship Id='s' Type='x/%s' Target='%s'/></Relationships>";
    Xlsx book =
        book("", text("x"), ONE)
            .part("_rels/.rels", link.formatted("officeDocument", "/my%20book/main.xml"))
            .part(
                "my book/main.xml",
                "<workbook><sheets><sheet name='S' id='s'/></sheets></workbook>")
            .part("my book/_rels/main.xml.rels", link.formatted("worksheet", "one.xml"))
            .part(
                "my book/one.xml",
                "<worksheet><sheetData><row>"
                    + text("y")
                    + "</row><row>"
                    + ONE
                    + "</row></sheetData></worksheet>")
            .part("customXml/item1.xml", "<query>" + "A".repeat(2_000_000) + "</query>");
    assertEquals(List.of("y"), open(book).names());
    byte[] letter = book.part("my book/main.xml", "<document/>").bytes(false);
    refused(() -> read(letter, DEFAULTS), "not an .xlsx workbook");
  }

  @Test
  void zerosThatAScriptStoredForFormulasWarn() throws IOException {
    String zero = "<c><f>A2</f><v>0</v></c>";
    String two = "<c><f>A2</f><v>2</v></c>";
    noted(open(book("", NAMES, ONE + ONE + zero, ONE + ONE + zero)), true, "from C2 down");
    Xlsx mixed = book("", NAMES, ONE + zero + zero, ONE + two + zero);
    assertEquals(List.of(), open(mixed).notes());
    mixed.part(
        "xl/workbook.xml",
        "<workbook><sheets><sheet name='S' id='r1'/></sheets><calcPr fullCalcOnLoad='1'/></workbook>");
    noted(open(mixed), true, "from C2 down");
    Xlsx calculated =
        book("", NAMES, ONE + ONE + zero)
            .part(
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='r1' Target='worksheets/1.xml'/>"
                    + "<Relationship Id='c' Type='x/calcChain' Target='calcChain.xml'/></Relationships>");
    assertEquals(List.of(), open(calculated).notes());
  }

  @Test
  void arrayFormulasGiveTheirResults() throws IOException {
    Sheet sheet =
        open(
            book(
                "",
                text("x"),
                "<c><f t='array' ref='A2:A3'>B2:B3</f><v>4</v></c>",
                number(5, 0),
                "<c t='str'><f>IF(1,\"\")</f><v></v></c>",
                "<c><f t='shared' si='0'/><v>1E-2</v></c>"));
    assertEquals("4|5|0.01", texts(sheet.numbers("x")));
    assertFalse(sheet.notes().stream().anyMatch(Note::warning));
  }
}
