package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Study;

/** A study as a scenario file holds it. */
public final class StudySpec {
  /** The version of scenario files and checkpoints that this release writes. */
  public static final int FORMAT = 1;

  private static final List<String> KEYS =
      List.of(
          "format",
          "description",
          "replicates",
          "seed",
          "keep",
          "defaults",
          "scenarios",
          "analyses");

  private StudySpec() {}

  /** Returns the fields after checking their version. */
  public static Fields versioned(Fields spec) {
    if (!spec.has("format")) {
      throw new InputException(
          "'format' is missing. Begin the file with \"format\": " + FORMAT + ".");
    }
    if (spec.integer("format") != FORMAT) {
      throw new InputException(
          "'format' is "
              + spec.integer("format")
              + ", and this release reads "
              + FORMAT
              + ". Upgrade ctwedge.");
    }
    return spec;
  }

  /** Each scenario by name, with the defaults filled in. It may still hold its own analyses. */
  public static Map<String, Fields> scenarios(Fields spec) {
    versioned(spec).only("the study", KEYS);
    Fields defaults = spec.has("defaults") ? spec.fields("defaults") : Fields.empty();
    Map<String, Fields> scenarios = new LinkedHashMap<>();
    for (Fields own : spec.each("scenarios")) {
      String name = own.has("name") ? own.text("name") : Integer.toString(scenarios.size() + 1);
      if (scenarios.put(name, defaults.with(own.with("name", null))) != null) {
        throw new InputException("Two scenarios are named '" + name + "'. Give each its own name.");
      }
    }
    return scenarios;
  }

  public static Study read(Fields spec, List<Note> notes) {
    List<Study.Case> cases = new ArrayList<>();
    for (Map.Entry<String, Fields> entry : scenarios(spec).entrySet()) {
      Fields own = entry.getValue();
      try {
        List<Analysis> analyses =
            (own.has("analyses") ? own : spec)
                .each("analyses").stream().map(AnalysisSpec::read).toList();
        cases.add(
            new Study.Case(
                entry.getKey(), ScenarioSpec.read(own.with("analyses", null), notes), analyses));
      } catch (InputException problem) {
        throw new InputException(
            "Scenario '" + entry.getKey() + "': " + problem.getMessage(), problem);
      }
    }
    return new Study(
        cases, spec.integer("replicates", 2000), spec.whole("seed", 1), spec.flag("keep"));
  }

  /** Every value spelled out, so that equal studies give equal fields. */
  public static Fields write(Study study) {
    List<Fields> scenarios = new ArrayList<>();
    for (Study.Case one : study.cases()) {
      scenarios.add(
          Fields.empty()
              .with("name", one.name())
              .with(ScenarioSpec.write(one.scenario()))
              .with("analyses", one.analyses().stream().map(AnalysisSpec::write).toList()));
    }
    return Fields.empty()
        .with("format", FORMAT)
        .with("replicates", study.replicates())
        .with("seed", study.seed())
        .with("keep", study.keep())
        .with("scenarios", scenarios);
  }
}
