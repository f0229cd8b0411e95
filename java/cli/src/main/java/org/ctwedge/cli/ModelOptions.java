package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.inference.Df;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Model;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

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
      names = "--effect",
      paramLabel = "NAME",
      order = 11,
      description = "constant (default), exposure or calendar.")
  private @Nullable String effect;

  @Option(
      names = "--random-intervention",
      paramLabel = "NAME",
      order = 13,
      description = "none (default), independent or correlated.")
  private @Nullable String randomIntervention;

  @Option(
      names = "--method",
      paramLabel = "NAME",
      order = 14,
      description = "reml (default) or ml.")
  private @Nullable String method;

  @Option(
      names = "--df",
      paramLabel = "DF",
      order = 16,
      description =
          "clusters (less 2), satterthwaite, a number or Inf. CR2 defaults to satterthwaite, and the rest to clusters.")
  private String df = "default";

  @Option(
      names = "--level",
      paramLabel = "P",
      order = 17,
      description = "The confidence level (default 0.95).")
  private double level = 0.95;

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
    return AnalysisSpec.forData(
        Fields.empty()
            .with("correlation", correlation)
            .with("trend", trend)
            .with("effect", effect)
            .with("random_intervention", randomIntervention)
            .with("method", method));
  }

  Df df() {
    return Df.parse(df);
  }

  double level() {
    return level;
  }
}
