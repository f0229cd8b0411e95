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
import org.ctwedge.model.Trend;
import org.ctwedge.recruitment.Sensitivity;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description =
        "Shows the effect under each correlation structure, with and without a trend within periods.",
    footerHeading = "%nExample:%n",
    footer = "  ctwedge sensitivity data/example-recruitment.csv --outcome y --plot forest.svg")
final class SensitivityCommand implements Runnable {
  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ModelOptions options;
  @Mixin private Output output = new Output(Format.TABLE);

  @Option(
      names = "--correlation",
      paramLabel = "NAME",
      split = ",",
      order = 10,
      description = "Default: exch,ne,dtd,ctd.")
  private @Nullable List<String> correlations;

  @Option(
      names = "--trend",
      paramLabel = "NAME",
      split = ",",
      order = 12,
      description = "Default: period,period+linear,period+bins4.")
  private @Nullable List<String> trends;

  @Option(
      names = "--vcov",
      paramLabel = "NAME",
      order = 15,
      description = "CR3 (default), model, CR0, CR1, CR2 or KC.")
  private String vcov = "CR3";

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      order = 20,
      description = "Draw the forest plot, as SVG.")
  private @Nullable Path plot;

  @Override
  public void run() {
    output.check(1);
    Arguments.requireSvg(plot);
    Sheet sheet = file.read();
    Trial trial = columns.read(sheet, builder -> options.addColumns(sheet, builder), output);
    Sensitivity result =
        Sensitivity.of(
            trial,
            options.model("exch", "period"),
            correlations == null
                ? Sensitivity.CORRELATIONS
                : correlations.stream().map(Correlation::parse).toList(),
            trends == null
                ? Sensitivity.TRENDS
                : trends.stream().map(Trend::parse).map(AnalysisSpec::forData).toList(),
            Vcov.parse(vcov),
            options.df(),
            options.level());
    output.tell(result.notes());
    ForestPlot forest = new ForestPlot(result);
    if (plot != null) {
      AtomicFile.write(plot, out -> out.write(forest.svg()));
    }
    output.show(
        Map.of("sensitivity", result.table()),
        (output.format() == Format.TABLE ? forest.text() + "\n" : "") + Sensitivity.CAVEAT);
  }
}
