package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.ctwedge.InputException;
import org.ctwedge.inference.Df;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Model;
import org.ctwedge.option.Options;
import org.ctwedge.table.Column;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The outcome, the covariates, and the parts of a model that every fit of a command shares. */
final class ModelOptions {
  @Option(
      names = "--outcome",
      paramLabel = "COLUMN",
      required = true,
      order = 1,
      description = "The outcome.")
  private String outcome;

  @Option(
      names = "--covariates",
      paramLabel = "COLUMN",
      split = ",",
      order = 6,
      description = "Numbers as they are, text as categories.")
  private List<String> covariates = new ArrayList<>();

  @Option(
      names = "--factors",
      paramLabel = "COLUMN",
      split = ",",
      order = 7,
      description = "Covariates to take as categories, even if numeric.")
  private List<String> factors = new ArrayList<>();

  @Option(
      names = "--trials",
      paramLabel = "COLUMN",
      order = 8,
      description = "The number of trials; --outcome is then the events.")
  private @Nullable String trials;

  @Option(
      names = "--event",
      paramLabel = "LABEL",
      order = 8,
      description = "The value of a two-valued outcome that is the event.")
  private @Nullable String event;

  @Option(
      names = "--exposure",
      paramLabel = "COLUMN",
      order = 8,
      description = "A count's time at risk, whose log is the offset.")
  private @Nullable String exposure;

  @Option(
      names = "--offset",
      paramLabel = "COLUMN",
      order = 8,
      description = "Added to the linear predictor as it is.")
  private @Nullable String offset;

  @Option(
      names = "--person",
      paramLabel = "COLUMN",
      order = 8,
      description = "In a cohort, what tells people apart.")
  private @Nullable String person;

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      order = 8,
      description = "Subgroups, each with an effect of its own.")
  private @Nullable String by;

  private final Described described = new Described();

  /** A command adds the correlation, the trend and vcov itself, since it may take several. */
  @Spec
  void describe(CommandSpec command) {
    for (org.ctwedge.option.Option option : Options.MODEL) {
      if (!List.of(Options.CORRELATION, Options.TREND).contains(option)) {
        described.add(command, option, 11);
      }
    }
    described.add(command, Options.DF, 16);
    described.add(command, Options.LEVEL, 17);
  }

  TrialBuilder addColumns(Sheet sheet, TrialBuilder builder) {
    builder.outcome(TrialOptions.outcome(sheet, outcome));
    ifGiven(event, builder::event);
    ifGiven(trials, name -> builder.trials(sheet.numbers(name)));
    ifGiven(exposure, name -> builder.exposure(sheet.numbers(name)));
    ifGiven(offset, name -> builder.offset(sheet.numbers(name)));
    ifGiven(person, name -> builder.person(sheet.labels(name)));
    ifGiven(by, name -> builder.by(subgroups(sheet, name)));
    List<String> categorical = factors.stream().map(sheet::resolve).toList();
    for (String name : covariates) {
      if (!categorical.contains(sheet.resolve(name))) {
        builder.covariate(sheet.guess(name));
      }
    }
    for (String name : categorical) {
      builder.factor(sheet.labels(name));
    }
    return builder;
  }

  /** Levels may mix numbers and text, as 1, 2 and 3+ do. */
  private static Column subgroups(Sheet sheet, String name) {
    try {
      return sheet.guess(name);
    } catch (InputException mixed) {
      return sheet.labels(name);
    }
  }

  private static void ifGiven(@Nullable String value, Consumer<String> use) {
    if (value != null) {
      use.accept(value);
    }
  }

  Model model(String correlation, String trend) {
    List<String> fixed = described.texts(Options.FIXED);
    return AnalysisSpec.forData(
        described
            .fields()
            .with("correlation", correlation)
            .with("trend", trend)
            .with("fixed", fixed.isEmpty() ? null : new Fields(fixed(fixed))));
  }

  private static Map<String, Double> fixed(List<String> given) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Map.Entry<String, Double> pair : Described.pairs("--fixed", given, "icc=0.05")) {
      Arguments.require(
          values.put(pair.getKey(), pair.getValue()) == null,
          "--fixed has " + pair.getKey() + " twice. Give it once.");
    }
    return values;
  }

  Df df() {
    return AnalysisSpec.df(described.fields());
  }

  double level() {
    return Arguments.number("--level", described.text(Options.LEVEL));
  }
}
