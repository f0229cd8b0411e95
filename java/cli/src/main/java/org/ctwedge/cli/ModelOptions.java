package org.ctwedge.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Df;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Family;
import org.ctwedge.model.Model;
import org.ctwedge.option.Options;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** The outcome, the covariates, and the parts of a model that every fit of a command shares. */
final class ModelOptions {
  @Mixin private AnalysisColumns columns;

  private final DescribedFlags described = new DescribedFlags();
  private @Nullable CommandSpec command;

  /** A command adds the correlation, the trend and vcov itself, since it may take several. */
  @Spec
  void describe(CommandSpec spec) {
    command = spec;
    for (org.ctwedge.option.Option option : Options.MODEL) {
      if (!List.of(Options.CORRELATION, Options.TREND).contains(option)) {
        described.add(spec, option, 11);
      }
    }
    described.add(spec, Options.DF, 16);
    described.add(spec, Options.LEVEL, 17);
  }

  TrialBuilder addColumns(Sheet sheet, TrialBuilder builder) {
    return columns.addTo(sheet, builder, Family.parse(family()).ordered());
  }

  Model model(String correlation, String trend) {
    List<String> fixed = described.texts(Options.FIXED);
    Fields given =
        described
            .fields()
            .with("family", family())
            .with("trend", trend)
            .with("fixed", fixed.isEmpty() ? null : new Fields(fixed(fixed)));
    boolean implied = !namesCorrelation() && AnalysisSpec.impliesIndependence(given);
    return AnalysisSpec.forData(given.with("correlation", implied ? null : correlation));
  }

  /** The family that is named, or else the one that the columns imply. */
  private String family() {
    String implied = columns.impliedFamily();
    return implied == null || described.fields().has(Options.FAMILY.name())
        ? described.text(Options.FAMILY)
        : implied;
  }

  private boolean namesCorrelation() {
    return command != null
        && command.commandLine().getParseResult().hasMatchedOption(Options.CORRELATION.flag());
  }

  private static Map<String, Double> fixed(List<String> given) {
    Map<String, Double> values = new LinkedHashMap<>();
    for (Map.Entry<String, Double> pair : DescribedFlags.pairs("--fixed", given, "icc=0.05")) {
      FlagChecks.require(
          values.put(pair.getKey(), pair.getValue()) == null,
          "--fixed has " + pair.getKey() + " twice. Give it once.");
    }
    return values;
  }

  Df df() {
    return AnalysisSpec.df(described.fields());
  }

  double level() {
    return FlagChecks.number("--level", described.text(Options.LEVEL));
  }
}
