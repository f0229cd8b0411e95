package org.ctwedge.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.option.Options;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The analysis and the test that are planned for a scenario. */
final class PlanOptions {
  /** A scenario has options of these names too, so the analysis's flags begin with this. */
  private static final String PREFIX = "analysis_";

  private static final List<org.ctwedge.option.Option> SHARED =
      List.of(Options.CORRELATION, Options.EFFECT, Options.TREND, Options.FAMILY, Options.LINK);

  private final DescribedFlags described = new DescribedFlags();

  @Option(
      names = "--term",
      paramLabel = "NAME",
      order = 24,
      description = "Only this term, such as exposure2 or difference:female.")
  private @Nullable String term;

  @Option(
      names = "--alpha",
      paramLabel = "P",
      order = 25,
      description = "The type I error rate: by default 0.05, or 0.025 for a one-sided test.")
  private @Nullable Double alpha;

  @Option(
      names = "--null",
      paramLabel = "X",
      order = 25,
      description = "A non-inferiority margin, on the scale of the analysis's link.")
  private @Nullable Double nullValue;

  @Option(
      names = "--null-risk",
      paramLabel = "P",
      order = 25,
      description = "The margin as the risk or rate under intervention.")
  private @Nullable Double nullRisk;

  @Option(
      names = "--alternative",
      paramLabel = "NAME",
      order = 25,
      description = "two.sided, or the side on which the intervention is better: less or greater.")
  private @Nullable String alternative;

  @Option(
      names = "--analysis-crossover",
      paramLabel = "NAME",
      order = 23,
      description =
          "For follow-up that passes a switch: entry, switch or censor. Unless given, it follows the scenario.")
  private @Nullable String crossover;

  @Spec
  void describe(CommandSpec command) {
    for (org.ctwedge.option.Option option : Options.MODEL) {
      boolean own =
          !List.of(Options.TREND, Options.METHOD, Options.FIXED, Options.SHARED_TREND)
              .contains(option);
      described.add(
          command,
          new org.ctwedge.option.Option(
              (SHARED.contains(option) ? PREFIX : "") + option.name(),
              option.values(),
              own ? null : option.usual(),
              option.help() + (own ? " Unless given, it follows the scenario." : "")),
          20);
    }
    described.addList(
        command,
        new org.ctwedge.option.Option(
            Options.VCOV.name(),
            Options.VCOV.values(),
            "model",
            "Power follows the first variance estimator, and --simulate tries them all."),
        22);
    described.add(command, Options.DF, 26);
  }

  /** The keys of a plan, but for its draws and seed. */
  Fields fields(ScenarioOptions scenario) {
    Fields analysis = Fields.empty();
    for (Map.Entry<String, ?> given : described.fields().toMap().entrySet()) {
      analysis = analysis.with(given.getKey().replace(PREFIX, ""), given.getValue());
    }
    List<String> held = described.texts(Options.FIXED);
    Map<String, Double> fixed = new LinkedHashMap<>();
    for (Map.Entry<String, Double> pair : DescribedFlags.pairs("--fixed", held, "icc=0.05")) {
      FlagChecks.require(
          fixed.put(pair.getKey(), pair.getValue()) == null,
          "--fixed gives '" + pair.getKey() + "' twice. Keep one.");
    }
    return Fields.empty()
        .with("scenario", scenario.fields())
        .with(
            "analysis",
            analysis
                .with("fixed", held.isEmpty() ? null : new Fields(fixed))
                .with("df", null)
                .with("crossover", crossover))
        .with("term", term)
        .with("alpha", alpha)
        .with("null", nullValue)
        .with("null_risk", nullRisk)
        .with("alternative", alternative)
        .with("df", described.fields().textOrNull(Options.DF.name()));
  }
}
