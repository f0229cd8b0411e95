package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.plot.ForestPlot;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.option.Options;
import org.ctwedge.recruitment.Sensitivity;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description =
        "Shows the effect under each correlation structure, with and without a trend within periods.",
    footerHeading = "%nExample:%n",
    footer = "  ctwedge sensitivity data/example-recruitment.csv --outcome y --plot forest.svg")
final class SensitivityCommand implements Runnable {
  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ModelOptions options;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--correlation",
      paramLabel = "NAME",
      split = ",",
      order = 10,
      description =
          "Default: each structure with a cluster effect that the model and the data allow.")
  private @Nullable List<String> correlations;

  @Option(
      names = "--trend",
      paramLabel = "NAME",
      split = ",",
      order = 12,
      description = "Default: period,period+linear,period+bins4.")
  private @Nullable List<String> trends;

  @Option(names = "--exponentiate", order = 18, description = "Give odds, risk or rate ratios.")
  private boolean exponentiate;

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      order = 20,
      description = "Draw the forest plot, as SVG.")
  private @Nullable Path plot;

  private final DescribedFlags described = new DescribedFlags();

  @Spec
  void describe(CommandSpec command) {
    described.add(command, Options.VCOV, 15);
  }

  @Override
  public void run() {
    output.check(1);
    FlagChecks.requireSvg(plot);
    // The nested structure takes every random intervention effect and every fixed correlation.
    Model base = options.model(correlations == null ? "ne" : correlations.get(0), "period");

    Sheet sheet = file.read();
    Trial trial = columns.read(sheet, builder -> options.addColumns(sheet, builder), output);
    Sensitivity result =
        Sensitivity.of(
            trial,
            base,
            correlations == null
                ? List.of()
                : correlations.stream().map(Correlation::parse).toList(),
            trends == null
                ? Sensitivity.TRENDS
                : trends.stream().map(Trend::parse).map(AnalysisSpec::forData).toList(),
            described
                .fields()
                .choice(Options.VCOV.name(), Vcov::parse, Vcov.defaultFor(base, trial.cohort())),
            options.df(),
            options.level());
    String measure = result.measure(exponentiate);
    output.tell(result.notes());
    ForestPlot forest = new ForestPlot(result, exponentiate);
    if (plot != null) {
      AtomicFile.write(plot, out -> out.write(forest.svg()));
    }
    output.show(
        Map.of("sensitivity", result.table(exponentiate)),
        (output.format() == Format.TABLE ? forest.text() + "\n" : "")
            + (base.family().continuous() && !exponentiate
                ? ""
                : "Each estimate is a " + measure + ". ")
            + Sensitivity.CAVEAT);
  }
}
