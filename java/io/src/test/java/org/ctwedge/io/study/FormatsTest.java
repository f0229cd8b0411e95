package org.ctwedge.io.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.simulation.Simulator;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Range;
import org.ctwedge.study.Study;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stored studies of each format keep their meaning. */
class FormatsTest {
  private static final Path ROOT = Path.of(System.getProperty("ctwedge.root"));
  private static final Path FIXTURES = ROOT.resolve("tests/fixtures");

  private static Study read(String file) {
    return StudySpec.read(Json.read(FIXTURES.resolve(file)), new ArrayList<>());
  }

  /** Each figure in draws.json is the sum of replicate 3 of seed 7, weighted by row number. */
  @ParameterizedTest
  @CsvSource({"1, scenarios", "1, patterns", "2, scenarios", "3, scenarios"})
  void aSeedDrawsWhatItAlwaysDid(int format, String file) {
    Fields drawn = Json.read(FIXTURES.resolve("format-" + format + "/draws.json"));
    Study study = read("format-" + format + "/" + file + ".json");
    assertEquals(format, StudySpec.write(study).integer("format"));
    for (Study.Case one : study.cases()) {
      double sum = 0;
      for (Column column : new Simulator(one.scenario()).table(7, 3).columns()) {
        for (int row = 0; column instanceof Numbers numbers && row < column.size(); row++) {
          sum += (row + 1) * numbers.get(row);
        }
      }
      assertEquals(drawn.number(one.name()), sum, 1e-8, one.name());
    }
  }

  @Test
  void whatIsNewNeedsFormat2() {
    Fields file = Json.read(FIXTURES.resolve("format-2/scenarios.json")).with("format", 1);
    assertTrue(
        assertThrows(InputException.class, () -> StudySpec.read(file, new ArrayList<>()))
            .getMessage()
            .contains("\"format\": 2"));
  }

  @Test
  void eachScenarioOfFormat3NeedsItAndIsWrittenWhole() {
    Study study = read("format-3/scenarios.json");
    study.cases().forEach(one -> assertEquals(3, ScenarioSpec.format(one.scenario()), one.name()));
    String written = Json.write(StudySpec.write(study));
    assertEquals(
        written,
        Json.write(
            StudySpec.write(StudySpec.read(Json.parse(written, "copy"), new ArrayList<>()))));
    Fields older = Json.read(FIXTURES.resolve("format-3/scenarios.json")).with("format", 2);
    assertTrue(
        assertThrows(InputException.class, () -> StudySpec.read(older, new ArrayList<>()))
            .getMessage()
            .contains("\"format\": 3"));
  }

  @Test
  void threadsShardsAndResumingChangeNoDigit(@TempDir Path folder) {
    Study study = read("format-2/scenarios.json");
    new StudyRun(study, folder).run(new Range(4, 9), 3, share -> {});
    StudyRun resumed = new StudyRun(study, folder);
    resumed.run(resumed.all(), 2, share -> {});
    List<Performance> whole = study.run(1).performance();
    assertEquals(whole, resumed.results().performance());
    assertTrue(whole.stream().anyMatch(row -> row.infinite() > 0 && row.failed() == 0));
  }

  @ParameterizedTest
  @CsvSource({"2, 7, 12", "3, 3, 4"})
  void aCheckpointResumes(int format, int firstMissing, int last) {
    Study study = read("format-" + format + "/scenarios.json");
    StudyRun run = new StudyRun(study, null);
    run.merge(FIXTURES.resolve("format-" + format + "/checkpoint"));
    assertEquals(List.of(new Range(firstMissing, last)), run.missing());
    run.run(run.all(), 1, share -> {});
    List<Performance> fresh = study.run(1).performance();
    for (int k = 0; k < fresh.size(); k++) {
      Performance resumed = run.results().performance().get(k);
      assertEquals(fresh.get(k).bias().value(), resumed.bias().value(), 1e-4);
      assertEquals(fresh.get(k).infinite(), resumed.infinite());
    }
  }

  /** Version 0.1.0 wrote the checkpoint, and the summary of all six replicates. */
  @Test
  void aCheckpointKeepsItsSizesAndSubgroupsOnRowsOutOfOrder(@TempDir Path folder)
      throws IOException {
    Path old = FIXTURES.resolve("format-2/row-order");
    Study study = read("format-2/row-order/study.json");
    StudyRun run = new StudyRun(study, null);
    run.merge(old);
    assertEquals(List.of(new Range(4, 6)), run.missing());
    run.run(run.all(), 1, share -> {});
    assertEquals("checkpoint_row_order", run.notes().get(0).code());
    List<String> released = Files.readAllLines(old.resolve("summary.csv"));
    int column = List.of(released.get(0).split(",")).indexOf("bias");
    List<Performance> resumed = run.results().performance();
    assertEquals(released.size() - 1, resumed.size());
    for (int k = 0; k < resumed.size(); k++) {
      double bias = Double.parseDouble(released.get(k + 1).split(",")[column]);
      assertEquals(bias, resumed.get(k).bias().value(), 1e-6);
    }
    // Today's checkpoint of the same study draws other trials, and the two are never mixed.
    new StudyRun(study, folder).run(new Range(4, 6), 1, share -> {});
    StudyRun today = new StudyRun(study, folder);
    assertEquals(List.of(), today.notes());
    assertThrows(InputException.class, () -> today.merge(old));
    assertThrows(InputException.class, () -> run.merge(folder));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "example-study",
        "paper-study",
        "evidence/remedy",
        "evidence/binary",
        "evidence/crossover",
        "evidence/coverage-sizes"
      })
  void shippedStudiesRaiseNoDoubt(String name) {
    List<Note> notes = new ArrayList<>();
    StudySpec.readGiven(Json.read(ROOT.resolve("data/" + name + ".json")), notes);
    assertEquals(List.of(), notes.stream().filter(Note::warning).toList());
  }
}
