package org.ctwedge.r;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.DoubleConsumer;
import org.ctwedge.Note;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.io.study.Parts;
import org.ctwedge.io.study.StudyRun;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.model.Link;
import org.ctwedge.option.Scenarios;
import org.ctwedge.simulation.Scenario;
import org.ctwedge.study.Analysis;
import org.ctwedge.study.Range;
import org.ctwedge.study.Runner;
import org.ctwedge.study.Study;

/**
 * Requests about studies. A run stays here, under a number, while R feeds it parts from workers.
 */
final class StudyRequests {
  private final Map<Integer, StudyRun> runs = new HashMap<>();
  private int opened;

  Fields answer(String name, Fields request, List<Note> notes, DoubleConsumer progress) {
    int threads = request.integer("threads", Work.cores());
    return switch (name) {
      case "scenario" -> {
        Scenario scenario = ScenarioSpec.read(request.fields("scenario"), notes);
        notes.addAll(
            request.flag("given")
                ? ScenarioSpec.doubts(request.fields("scenario"), scenario)
                : List.of());
        scenario =
            scenario.withLink(request.choice("link", Link::parse, scenario.endpoint().link()));
        yield Fields.empty()
            .with("scenario", ScenarioSpec.write(scenario))
            .with("format", ScenarioSpec.format(scenario));
      }
      case "write" -> {
        Scenario scenario = ScenarioSpec.read(request.fields("scenario"), notes);
        Fields file =
            Fields.empty()
                .with("format", ScenarioSpec.format(scenario))
                .with("scenarios", List.of(ScenarioSpec.write(scenario)));
        AtomicFile.write(
            TrialRequests.path(request.text("file")), out -> out.write(Json.write(file)));
        yield Fields.empty();
      }
      case "read" -> {
        Path file = TrialRequests.path(request.text("file"));
        Fields spec = StudySpec.onlyScenario(Json.read(file), file.toString());
        Scenario scenario = ScenarioSpec.read(spec, notes);
        notes.addAll(scenario.notes());
        yield Fields.empty()
            .with("scenario", ScenarioSpec.write(scenario))
            .with("format", ScenarioSpec.format(scenario));
      }
      case "analysis" -> {
        Analysis analysis = StudySpec.analysis(request.fields("analysis"));
        notes.addAll(request.flag("given") ? analysis.notes() : List.of());
        yield Fields.empty()
            .with("analysis", StudySpec.write(analysis))
            .with("format", StudySpec.format(analysis));
      }
      case "options" -> {
        Map<String, Fields> options = new LinkedHashMap<>();
        Scenarios.ALL.forEach(
            entry -> options.put(entry.option().name(), FitRequests.describe(entry.option())));
        yield Fields.empty().with("options", new Fields(options));
      }
      case "open" -> open(request, notes);
      case "part" -> {
        Runner runner =
            new Runner(StudySpec.read(Json.parse(request.text("definition"), "the study"), notes));
        Range range = new Range(request.integer("first"), request.integer("last"));
        yield Fields.empty()
            .with("part", Json.write(Parts.write(runner.run(range, threads, () -> {}))));
      }
      case "accept" -> {
        run(request).accept(Parts.read(Json.parse(request.text("part"), "a worker's part")));
        yield Fields.empty();
      }
      case "finish" -> {
        StudyRun run = run(request);
        run.run(run.all(), threads, progress);
        notes.addAll(run.notes());
        yield Fields.empty()
            .with("summary", run.results().summary())
            .with("replicates", request.flag("keep") ? run.results().replicates() : null);
      }
      default -> {
        runs.remove(request.integer("run"));
        yield Fields.empty();
      }
    };
  }

  private StudyRun run(Fields request) {
    return Objects.requireNonNull(runs.get(request.integer("run")));
  }

  /** The study is a file, a saved definition or a list, with whatever R overrides. */
  private Fields open(Fields request, List<Note> notes) {
    Fields spec = Fields.empty().with("format", StudySpec.FORMAT);
    if (request.has("file")) {
      spec = Json.read(TrialRequests.path(request.text("file")));
    } else if (request.has("definition")) {
      spec = Json.parse(request.text("definition"), "the study");
    }
    Fields given = request.fields("study");
    if (request.has("file") && given.has("analyses")) {
      // They replace all the file's own, and may be of a later format than the file.
      List<Fields> scenarios =
          StudySpec.versioned(spec).each("scenarios").stream()
              .map(own -> own.with("analyses", null))
              .toList();
      Fields defaults =
          spec.has("defaults") ? spec.fields("defaults").with("analyses", null) : null;
      spec =
          spec.with("format", StudySpec.FORMAT)
              .with("scenarios", scenarios)
              .with("defaults", defaults);
    }
    Study study =
        request.has("file")
            ? StudySpec.readGiven(spec.with(given), notes)
            : StudySpec.read(spec.with(given), notes);
    Work.threads(request.integer("threads", 1));
    StudyRun run =
        new StudyRun(
            study,
            request.has("checkpoint") ? TrialRequests.path(request.text("checkpoint")) : null);
    runs.put(++opened, run);
    return Fields.empty()
        .with("run", opened)
        .with("format", StudySpec.format(run.study()))
        .with("definition", Json.write(StudySpec.write(run.study())))
        .with("replicates", study.replicates())
        .with("seed", study.seed())
        .with("keep", study.keep())
        .with("first", run.missing().stream().mapToDouble(Range::first).toArray())
        .with("last", run.missing().stream().mapToDouble(Range::last).toArray());
  }
}
