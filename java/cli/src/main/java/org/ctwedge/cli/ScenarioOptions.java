package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.StudySpec;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** One scenario, from flags, from a scenario file, or from a file with flags on top. */
final class ScenarioOptions {
  @Parameters(
      paramLabel = "FILE",
      arity = "0..1",
      description = "A scenario file; flags override it.")
  private @Nullable Path file;

  @Option(
      names = "--scenario",
      paramLabel = "NAME",
      order = 1,
      description = "Which of the file's scenarios.")
  private @Nullable String name;

  @Option(
      names = "--clusters",
      paramLabel = "N",
      split = ",",
      order = 2,
      description = "In all, or in each sequence.")
  private @Nullable List<Double> clusters;

  @Option(names = "--periods", paramLabel = "N", order = 3, description = "The number of periods.")
  private @Nullable Double periods;

  @Option(
      names = "--transition",
      paramLabel = "N",
      order = 4,
      description = "Unobserved periods at each switch.")
  private @Nullable Double transition;

  @Option(
      names = "--size",
      paramLabel = "N",
      split = ",",
      order = 5,
      description = "People a cluster-period: control, then by exposure time.")
  private @Nullable List<Double> size;

  @Option(
      names = "--correlation",
      paramLabel = "NAME",
      order = 6,
      description = "The true structure: dtd (default), exch, ne or ctd.")
  private @Nullable String correlation;

  @Option(names = "--icc", paramLabel = "X", order = 7, description = "The ICC under control.")
  private @Nullable Double icc;

  @Option(
      names = "--icc-treated",
      paramLabel = "X",
      order = 8,
      description = "The ICC under intervention (default: the same).")
  private @Nullable Double iccTreated;

  @Option(
      names = "--cac",
      paramLabel = "X",
      order = 9,
      description = "The cluster autocorrelation.")
  private @Nullable Double cac;

  @Option(
      names = "--sd",
      paramLabel = "X",
      order = 10,
      description = "The residual standard deviation (default 1).")
  private @Nullable Double sd;

  @Option(
      names = "--effect",
      paramLabel = "X",
      split = ",",
      order = 11,
      description = "The true effect (default 0), or one for each exposure time.")
  private @Nullable List<Double> effect;

  @Option(
      names = "--effect-type",
      paramLabel = "NAME",
      order = 12,
      description = "constant, exposure or calendar.")
  private @Nullable String effectType;

  @Option(
      names = "--trend",
      paramLabel = "NAME",
      order = 13,
      description = "The true trend: none (default), discrete or continuous.")
  private @Nullable String trend;

  @Option(
      names = "--recruitment",
      paramLabel = "NAME",
      split = ",",
      order = 14,
      description =
          "uniform (default), gaussian, exponential, cluster-mixed or cluster-period-mixed; a second is for the treated.")
  private @Nullable List<String> recruitment;

  @Option(
      names = "--days",
      paramLabel = "N",
      order = 15,
      description = "Round times to this many days a period.")
  private @Nullable Double days;

  @Option(
      names = "--start-date",
      paramLabel = "DATE",
      order = 16,
      description = "With --days: add dates, from this one.")
  private @Nullable String startDate;

  private @Nullable Fields study;

  /** The file's own seed, if there is a file and it has one. */
  long seed() {
    return study == null ? 1 : study.whole("seed", 1);
  }

  Fields fields() {
    Fields saved = saved();
    Fields shape =
        Fields.empty()
            .with("clusters", clusters)
            .with("periods", periods)
            .with("transition", transition);
    if (saved.has("design")
        && saved.get("design") instanceof Fields own
        && !shape.toMap().isEmpty()) {
      shape = own.with(shape);
    }
    Arguments.require(
        saved.has("design") || clusters != null,
        "The design is missing. Give --clusters and --periods, or a scenario file.");
    return saved.with(
        Fields.empty()
            .with("design", shape.toMap().isEmpty() ? null : shape)
            .with("size", size)
            .with("correlation", correlation)
            .with("icc", icc)
            .with("icc_treated", iccTreated)
            .with("cac", cac)
            .with("sd", sd)
            .with("effect", effect)
            .with("effect_type", effectType)
            .with("trend", trend)
            .with("recruitment", recruitment)
            .with("days", days)
            .with("start_date", startDate));
  }

  private Fields saved() {
    if (file == null) {
      Arguments.require(name == null, "--scenario picks from a scenario file. Give the file.");
      return Fields.empty();
    }
    study = Json.read(file);
    Map<String, Fields> scenarios = StudySpec.scenarios(study);
    Fields chosen =
        name == null && scenarios.size() == 1
            ? scenarios.values().iterator().next()
            : scenarios.get(name);
    if (chosen == null) {
      throw new InputException(
          "Choose a scenario of '"
              + file
              + "' with --scenario: "
              + String.join(", ", scenarios.keySet())
              + ".");
    }
    return chosen.with("analyses", null);
  }
}
