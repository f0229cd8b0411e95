package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Df;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Model;
import org.ctwedge.option.Options;
import org.ctwedge.trial.TrialBuilder;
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
    builder.outcome(sheet.numbers(outcome));
    List<String> categorical = factors.stream().map(sheet::resolve).toList();
    for (String name : covariates) {
      if (!categorical.contains(sheet.resolve(name))) {
        builder.covariate(sheet.guess(name));
      }
    }
    for (String name : categorical) {
      builder.covariate(sheet.labels(name));
    }
    return builder;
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
