package org.ctwedge.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AnalyseCommandTest {
  private static final Path DATA = Path.of(System.getProperty("ctwedge.root"), "data");
  private static final String ANALYSIS = DATA.resolve("example-analysis.json").toString();
  private static final String EVENTS = DATA.resolve("disinvestment-events.csv").toString();

  @TempDir Path folder;

  /** Standard output or, after bad input, standard error. */
  private static String run(int status, String... args) {
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    assertEquals(status, Main.run(out, err, args), err.toString());
    return (status == 2 ? err : out).toString();
  }

  private static Fields adverse(String json) {
    return Json.parse(json, "results").each("results").get(1);
  }

  @Test
  void aRowIsThatOfTheFitCommand() {
    String fit =
        run(
            0,
            "fit",
            EVENTS,
            "--outcome=adverse",
            "--trials=n",
            "--family=binomial",
            "--cluster=ward",
            "--treatment=trt",
            "--period=period",
            "--exponentiate",
            "--null=1.5",
            "--alternative=less",
            "--show=effects,fit",
            "--format=json");
    Fields expected = Json.parse(fit, "fit").each("effects").get(0);
    Fields found = adverse(run(0, "analyse", ANALYSIS, EVENTS, "--format=json"));
    for (String key : List.of("estimate", "conf.low", "conf.high", "p.value", "verdict")) {
      assertEquals(expected.get(key), found.get(key), key);
    }
    assertTrue(run(0, "analyse", ANALYSIS).contains(found.text("file.checksum")));
    Fields rehearsed =
        adverse(run(0, "analyse", ANALYSIS, EVENTS, "--format=json", "--rehearsal=1"));
    assertTrue(rehearsed.flag("rehearsal"));
    assertNotEquals(found.number("estimate"), rehearsed.number("estimate"));
    assertEquals(found.text("data.checksum"), rehearsed.text("data.checksum"));
  }

  @Test
  void anUnknownKeyIsRefusedBeforeTheDataAreRead() throws IOException {
    Path file = folder.resolve("analysis.json");
    Files.writeString(
        file, Files.readString(Path.of(ANALYSIS)).replace("\"approach\"", "\"aproach\""));
    assertTrue(run(2, "analyse", file.toString(), "absent.csv").contains("Unknown key 'aproach'"));
  }

  @Test
  void aFailedOutcomeKeepsItsRowAndItsLabelStaysText() throws IOException {
    Path file = folder.resolve("analysis.json");
    Files.writeString(
        file,
        Files.readString(Path.of(ANALYSIS))
            .replace("\"readmitted\"", "\"absent\"")
            .replace("Readmission", "=1+1"));
    List<String> lines =
        run(1, "analyse", file.toString(), EVENTS, "--format=csv").lines().toList();
    assertEquals(7, lines.size());
    assertTrue(
        lines.get(3).contains("no column 'absent'") && !lines.get(3).contains(",=1+1"),
        lines.get(3));
  }
}
