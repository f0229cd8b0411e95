package org.ctwedge.io.spec;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.model.Effect;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Study;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StudySpecTest {
  private static final Path FIXTURE =
      Path.of(System.getProperty("ctwedge.root"), "tests/fixtures/format-1/scenarios.json");

  private static Study read(Fields spec) {
    return StudySpec.read(spec, new ArrayList<>());
  }

  @Test
  void aFileOfFormat1OpensWhole() {
    Study study = read(Json.read(FIXTURE));
    assertEquals(
        List.of("plain", "everything", "borrowed"),
        study.cases().stream().map(Study.Case::name).toList());
    assertEquals(
        List.of(180L, 116L, 12L),
        study.cases().stream().map(one -> one.scenario().people()).toList());
    Scenario everything = study.cases().get(1).scenario();
    assertEquals(Effect.CALENDAR, everything.effect());
    assertEquals(0.2, everything.variation().iccTreated());
    assertEquals(14, everything.arrivals().days());
    assertEquals(0.9, study.cases().get(1).analyses().get(0).level());
    String written = Json.write(StudySpec.write(study));
    assertEquals(written, Json.write(StudySpec.write(read(Json.parse(written, "copy")))));
  }

  @Test
  void filesFromWindowsEditorsRead(@TempDir Path folder) throws IOException {
    String text = "\uFEFF" + Files.readString(FIXTURE).replace("\n", "\r\n");
    for (Charset charset :
        List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE, StandardCharsets.UTF_16BE)) {
      assertEquals(
          Json.write(Json.read(FIXTURE)),
          Json.write(Json.read(Files.writeString(folder.resolve("s.json"), text, charset))));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          "icc": 0.05        | "icc": 1                     | 'icc' is 1
          "icc_treated": 0.2 | "icc_treated": 0.01          | Scenario 'everything': 'icc_treated'
          [0.1, 0.2, 0.3]    | [0.1, 0.2]                   | 'effect' has 2 values
          "cac": 0.5         | "cca": 0.5                   | Unknown key 'cca'
          "level"            | "levl"                       | Unknown key 'levl'
          "replicates": 12   | "replicates": 1.5            | 'replicates' is 1.5
          "size": 5          | "size": "5"                  | Give a number
          "format": 1        | "format": 4                  | Upgrade
          "seed": 7          | "seed": 7, "seed": 8         | given twice
          "seed": 7          | "seed": 7,                   | not valid JSON at line
          "borrowed"         | "plain"                      | Two scenarios
          """)
  void mistakesAreRefusedByName(String right, String wrong, String message) throws IOException {
    String text = Files.readString(FIXTURE);
    assertTrue(text.contains(right));
    String found =
        assertThrows(
                InputException.class, () -> read(Json.parse(text.replace(right, wrong), "file")))
            .getMessage();
    assertTrue(found.contains(message), found);
  }
}
