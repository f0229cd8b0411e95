package org.ctwedge.io.study;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.ctwedge.Note;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.study.Performance;
import org.ctwedge.study.Results;
import org.ctwedge.study.Study;
import org.junit.jupiter.api.Test;

/** Scenarios and analyses put together at random are stored, run and judged without complaint. */
class EveryPairTest {
  private static final int STUDIES = Integer.getInteger("ctwedge.studies", 40);

  private static final List<List<String>> SCENARIO =
      List.of(
          List.of("'baseline': 2", "'risks': [0.4, 0.3]", "'rates': [0.3, 0.2], 'exposure': 5"),
          List.of(
              "'icc': 0.05",
              "'icc': 0.03, 'icc_treated': 0.06",
              "'cluster_sd': 0.3",
              "'cluster_sd': 0.3, 'effect_sd': 0.2"),
          List.of(
              "'correlation': 'exch'",
              "'correlation': 'ne', 'cac': 0.6",
              "'correlation': 'dtd', 'cac': 0.6",
              "'correlation': 'ctd', 'cac': 0.6"),
          List.of("'size': 12", "'size': [10, 14], 'size_cv': 0.3", "'size': 12, 'days': 7"),
          List.of(
              "'trend': 'none'",
              "'trend': [0, 0.1, 0.3, 0.2]",
              "'trend': {'time': [0, 4], 'value': [0, 0.4]}"),
          List.of(
              "'recruitment': 'uniform'",
              "'recruitment': ['gaussian', 'exponential']",
              "'recruitment': 'cluster-period-mixed'",
              "'season': {'time': [0, 4], 'value': [1, 2]}",
              "'times': [[0.2, 0.5, 1.4, 1.9], [0.6, 1.1]]"),
          List.of("'iac': null", "'iac': 0.2", "'iac': 0.2, 'churn': 0.5"),
          List.of(
              "'subgroups': null",
              "'subgroups': [0.5, 0.5], 'subgroup_effects': [0, 0.2]",
              "'subgroups': [0.5, 0.5], 'subgroup_unit': 'cluster'"));

  private static final List<List<String>> ANALYSIS =
      List.of(
          List.of("'approach': 'gee'", "'approach': 'mixed'"),
          List.of("'correlation': 'exch'", "'correlation': 'ne'", "'correlation': 'dtd'"),
          List.of(
              "'effect': 'constant'",
              "'effect': 'exposure', 'extras': 'constancy'",
              "'effect': 'calendar'",
              "'effect': 'exposure-spline1'",
              "'extras': 'icc'",
              "'extras': ['recruitment', 'randomisation'], 'reassignments': 19"),
          List.of("'vcov': ['model', 'CR3']", "'vcov': ['FG', 'MBN']"));

  private static String pick(List<List<String>> choices, Random random) {
    return String.join(
        ", ",
        choices.stream()
            .map(own -> own.get(random.nextInt(own.size())))
            .filter(text -> !text.endsWith("null"))
            .toList());
  }

  @Test
  void randomStudiesRun() {
    Random random = new Random(1);
    List<String> complaints = new ArrayList<>();
    for (int k = 0; k < STUDIES; k++) {
      String text =
          "{'format': 2, 'replicates': 1, 'scenarios': [{'design': {'clusters': 12, 'periods': 4}, "
              + pick(SCENARIO, random)
              + "}], 'analyses': [{"
              + pick(ANALYSIS, random)
              + "}]}";
      List<Note> notes = new ArrayList<>();
      Study study = StudySpec.readGiven(Json.parse(text.replace('\'', '"'), "study"), notes);
      String stored = Json.write(StudySpec.write(study));
      assertEquals(
          stored, Json.write(StudySpec.write(StudySpec.read(Json.parse(stored, "copy"), notes))));
      Results results = study.run(1);
      notes.addAll(results.notes());
      notes.stream().filter(Note::warning).forEach(note -> complaints.add(text + note.text()));
      Performance first = results.performance().get(0);
      assertTrue(Double.isFinite(first.truth()), text);
    }
    assertEquals("", String.join("\n", complaints));
  }
}
