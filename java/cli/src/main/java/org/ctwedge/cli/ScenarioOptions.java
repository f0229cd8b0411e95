package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.Json;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.io.spec.StudySpec;
import org.ctwedge.option.Scenarios;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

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

  @Mixin private DesignOptions design;

  private final DescribedFlags described = new DescribedFlags();
  private @Nullable CommandSpec command;
  private boolean told;
  private @Nullable Fields study;

  @Spec
  void describe(CommandSpec own) {
    command = own;
    for (Scenarios.Entry entry : Scenarios.ALL) {
      switch (entry.holds()) {
        case NUMBER, TEXT -> described.add(own, entry.option(), 5);
        case NUMBERS, TEXTS, TEXT_OR_NUMBERS -> described.addList(own, entry.option(), 5);
        case STRUCTURE -> {}
      }
    }
  }

  /** The file's own seed, if there is a file and it has one. */
  long seed() {
    return study == null ? 1 : study.whole("seed", 1);
  }

  Fields fields() {
    Fields saved = saved();
    Fields shape = design.fields();
    if (saved.has("design")
        && saved.get("design") instanceof Fields own
        && !shape.toMap().isEmpty()) {
      shape = own.with(shape);
    }
    FlagChecks.require(
        saved.has("design") || shape.has("clusters"),
        "The design is missing. Give --clusters and --periods, or a scenario file.");
    Fields fields =
        saved.with(flags()).with("design", shape.toMap().isEmpty() ? saved.get("design") : shape);
    tellDoubts(fields);
    return fields;
  }

  /** The flags that were given, with numbers as numbers. */
  private Fields flags() {
    Fields flags = described.fields();
    for (Scenarios.Entry entry : Scenarios.ALL) {
      String key = entry.option().name();
      List<String> texts = flags.choices(key, text -> text, List.of());
      boolean numbers =
          switch (entry.holds()) {
            case NUMBER, NUMBERS -> true;
            case TEXT_OR_NUMBERS -> texts.stream().anyMatch(text -> text.matches(" *[-+.\\d].*"));
            default -> false;
          };
      if (numbers && !texts.isEmpty()) {
        flags =
            flags.with(
                key,
                texts.stream()
                    .map(text -> FlagChecks.number(entry.option().flag(), text))
                    .toList());
      }
    }
    return flags;
  }

  private void tellDoubts(Fields fields) {
    if (command != null && !told) {
      told = true;
      for (Note note : ScenarioSpec.doubts(fields, ScenarioSpec.read(fields, new ArrayList<>()))) {
        CommandOutput.tell(command.commandLine().getErr(), "", note);
      }
    }
  }

  private Fields saved() {
    if (file == null) {
      FlagChecks.require(name == null, "--scenario picks from a scenario file. Give the file.");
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
