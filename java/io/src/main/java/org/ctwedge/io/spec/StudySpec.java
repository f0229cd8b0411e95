package org.ctwedge.io.spec;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.inference.Alternative;
import org.ctwedge.inference.Hypothesis;
import org.ctwedge.model.Approach;
import org.ctwedge.model.Family;
import org.ctwedge.model.Link;
import org.ctwedge.model.Model;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Study;
import org.ctwedge.table.Crossover;
import org.jspecify.annotations.Nullable;

/** A study as a scenario file holds it. */
public final class StudySpec {
  /** The latest version of scenario files and checkpoints. Each gets the earliest that holds it. */
  public static final int FORMAT = 3;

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

  private static final List<Analysis.Extra> LATER_EXTRAS =
      List.of(Analysis.Extra.SCORE, Analysis.Extra.ESTIMANDS, Analysis.Extra.SELECTION);

  private StudySpec() {}

  /** Returns the fields after checking their version. */
  public static Fields versioned(Fields spec) {
    if (!spec.has("format")) {
      throw new InputException(
          "'format' is missing. Begin the file with \"format\": " + FORMAT + ".");
    }
    if (spec.integer("format") < 1 || spec.integer("format") > FORMAT) {
      throw new InputException(
          "'format' is "
              + spec.integer("format")
              + ", and this release reads 1 to "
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

  /** The scenario of a file that must hold just one, without its analyses. */
  public static Fields onlyScenario(Fields spec, String file) {
    Map<String, Fields> scenarios = scenarios(spec);
    if (scenarios.size() != 1) {
      throw new InputException(
          "'" + file + "' has " + scenarios.size() + " scenarios. Give a file of one.");
    }
    return scenarios.values().iterator().next().with("analyses", null);
  }

  public static Study read(Fields spec, List<Note> notes) {
    return read(spec, notes, false);
  }

  /** Reads a study as its user wrote it, and notes where it may have been meant otherwise. */
  public static Study readGiven(Fields spec, List<Note> notes) {
    return read(spec, notes, true);
  }

  private static Study read(Fields spec, List<Note> notes, boolean doubts) {
    List<Study.Case> cases = new ArrayList<>();
    for (Map.Entry<String, Fields> entry : scenarios(spec).entrySet()) {
      Fields own = entry.getValue();
      try {
        Scenario scenario = ScenarioSpec.read(own.with("analyses", null), notes);
        List<Analysis> analyses =
            (own.has("analyses") ? own : spec)
                .each("analyses").stream().map(one -> analysis(one, scenario)).toList();
        cases.add(new Study.Case(entry.getKey(), scenario, analyses));
        for (Note note : doubts ? ScenarioSpec.doubts(own, scenario) : List.<Note>of()) {
          notes.add(note.withText("Scenario '" + entry.getKey() + "': " + note.text()));
        }
        if (doubts) {
          analyses.stream()
              .flatMap(one -> one.notes().stream())
              .filter(note -> !notes.contains(note))
              .forEach(notes::add);
        }
      } catch (InputException problem) {
        throw new InputException(
            "Scenario '" + entry.getKey() + "': " + problem.getMessage(), problem);
      }
    }
    Study study =
        new Study(
            cases, spec.integer("replicates", 2000), spec.whole("seed", 1), spec.flag("keep"));
    if (format(study) > spec.integer("format")) {
      throw new InputException(
          "'format' is "
              + spec.integer("format")
              + ", but the study uses options that came later. Begin the file with \"format\": "
              + format(study)
              + ".");
    }
    return study;
  }

  /**
   * An analysis of a scenario's trials. The family and the link are the scenario's unless they are
   * given, and so is the approach where the link leaves only GEE.
   */
  public static Analysis analysis(Fields spec, Scenario scenario) {
    return analysis(spec, scenario.endpoint().family(), scenario.endpoint().link());
  }

  private static Analysis analysis(Fields spec, Family usual, Link usualLink) {
    Family family = spec.choice("family", Family::parse, usual);
    Link natural = family.defaultLink();
    boolean mixed = spec.choice("approach", Approach::parse, Approach.GEE) == Approach.MIXED;
    Link link = spec.choice("link", Link::parse, family == usual && !mixed ? usualLink : natural);
    Fields filled = spec.with("family", family.toString()).with("link", link.toString());
    boolean settled = spec.has("approach") || link == natural || link.keepsRisksInRange();
    Fields model =
        (settled ? filled : filled.with("approach", "gee"))
            .with("null", null)
            .with("alternative", null)
            .with("crossover", null);
    return AnalysisSpec.read(model)
        .withCrossover(spec.has("crossover") ? Crossover.parse(spec.text("crossover")) : null)
        .with(
            new Hypothesis(
                spec.number("null", 0),
                spec.choice("alternative", Alternative::parse, Alternative.TWO_SIDED)));
  }

  /** An analysis whose scenario is yet to come, under the first family that can take it. */
  public static Analysis analysis(Fields spec) {
    Family usual = Family.usualFor(spec.choice("link", Link::parse, Link.IDENTITY));
    boolean latent = spec.has("fixed") && spec.fields("fixed").has("icc_link");
    Family family = latent && usual.continuous() ? Family.BINOMIAL : usual;
    try {
      return analysis(spec, family, family.defaultLink());
    } catch (InputException refused) {
      for (Family other : spec.has("family") ? List.<Family>of() : List.of(Family.values())) {
        Analysis found = orNull(spec, other);
        if (found != null) {
          return found;
        }
      }
      throw refused;
    }
  }

  private static @Nullable Analysis orNull(Fields spec, Family family) {
    try {
      return analysis(spec, family, family.defaultLink());
    } catch (InputException refused) {
      return null;
    }
  }

  /** The earliest format that can hold a study. */
  public static int format(Study study) {
    int format = 1;
    for (Study.Case one : study.cases()) {
      format = Math.max(format, ScenarioSpec.format(one.scenario()));
      for (Analysis analysis : one.analyses()) {
        format = Math.max(format, format(analysis));
      }
    }
    return format;
  }

  /** The earliest format that can hold an analysis. */
  public static int format(Analysis analysis) {
    boolean later =
        analysis.crossover() != null
            || !analysis.hypothesis().equals(Hypothesis.NO_EFFECT)
            || !Collections.disjoint(analysis.extras(), LATER_EXTRAS);
    return later ? 3 : AnalysisSpec.format(analysis);
  }

  /** An analysis with its hypothesis, which is left out if it is the usual one. */
  public static Fields write(Analysis analysis) {
    Hypothesis tested = analysis.hypothesis();
    Fields fields =
        AnalysisSpec.write(analysis)
            .with("crossover", Objects.toString(analysis.crossover(), null));
    return tested.equals(Hypothesis.NO_EFFECT)
        ? fields
        : fields
            .with("null", tested.nullValue())
            .with("alternative", tested.alternative().toString());
  }

  /** The fields that {@link #analysis(Fields, Scenario)} reads as this analysis. */
  public static Fields write(Analysis analysis, Scenario scenario) {
    Model model = analysis.model();
    return scenario.endpoint().family().continuous()
        ? write(analysis)
        : write(analysis)
            .with("family", model.family().toString())
            .with("link", model.link().toString())
            .with("approach", model.approach().toString());
  }

  /** Every value spelled out, so that equal studies give equal fields. */
  public static Fields write(Study study) {
    List<Fields> scenarios = new ArrayList<>();
    for (Study.Case one : study.cases()) {
      scenarios.add(
          Fields.empty()
              .with("name", one.name())
              .with(ScenarioSpec.write(one.scenario()))
              .with(
                  "analyses",
                  one.analyses().stream()
                      .map(analysis -> write(analysis, one.scenario()))
                      .toList()));
    }
    return Fields.empty()
        .with("format", format(study))
        .with("replicates", study.replicates())
        .with("seed", study.seed())
        .with("keep", study.keep())
        .with("scenarios", scenarios);
  }
}
