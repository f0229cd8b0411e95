package org.ctwedge.io.spec;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ctwedge.randomisation.Reassignment;
import org.junit.jupiter.api.Test;

class AnalysisFileTest {
  /** A file with every key of format 1. It is never regenerated. */
  private static final Path FIXTURE =
      Path.of(System.getProperty("ctwedge.root"), "tests", "fixtures", "analysis-1.json");

  @Test
  void aStoredFileOpensWhole() {
    AnalysisFile file = AnalysisFile.read(FIXTURE);
    List<Fields> main =
        file.analyses().stream().filter(one -> one.text("analysis").equals("main")).toList();
    List<Fields> outcomes = Json.read(FIXTURE).each("outcomes");
    assertEquals(outcomes.size(), main.size());
    for (int k = 0; k < main.size(); k++) {
      for (Map.Entry<String, Object> given : outcomes.get(k).toMap().entrySet()) {
        if (given.getValue().equals(Double.NaN)) {
          assertFalse(main.get(k).has(given.getKey()), given.getKey());
        } else if (!List.of("subgroups", "sensitivity", "shared_trend").contains(given.getKey())) {
          assertEquals(
              written(given.getValue()), written(main.get(k).get(given.getKey())), given.getKey());
        }
      }
      assertEquals(List.of("hospital", "ward"), main.get(k).list("cluster"));
    }
    Fields subgroups = file.analyses().get(1);
    assertEquals(
        List.of("sex", true), List.of(subgroups.text("by"), subgroups.flag("shared_trend")));
    Fields sensitivity = file.analyses().get(2);
    assertEquals(List.of("age>=18", "age>=65"), sensitivity.list("where"));
    assertFalse(sensitivity.has("covariates"));
    assertEquals(
        new Reassignment(999, 7, null),
        ResultsSpec.multiplicity(file.fields(), null).reassignment());
  }

  @Test
  void writingAFileAgainChangesNoAnalysis() {
    AnalysisFile file = AnalysisFile.read(FIXTURE);
    AnalysisFile again = AnalysisFile.parse(AnalysisFile.write(file.fields()));
    assertEquals(file.columns(), again.columns());
    assertEquals(
        file.analyses().stream().map(AnalysisSpec::forData).toList(),
        again.analyses().stream().map(AnalysisSpec::forData).toList());
  }

  private static String written(Object value) {
    return Json.write(Fields.empty().with("value", value));
  }
}
