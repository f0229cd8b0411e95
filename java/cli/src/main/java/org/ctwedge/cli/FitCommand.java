package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Fitter;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.write.Format;
import org.ctwedge.model.Model;
import org.ctwedge.option.Options;
import org.ctwedge.randomisation.RandomisationTest;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Estimates the effect of the intervention.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge fit trial.csv --outcome los --cluster ward --treatment trt --period period \\",
      "      --correlation exch,ne,dtd --vcov model,CR0,CR3",
      "  ctwedge fit trial.xlsx --outcome y --cluster site --treatment arm --period month \\",
      "      --time admitted --correlation ctd --covariates age,sex --show effects,icc",
      "  ctwedge fit cells.csv --outcome mean --count n --sd sd --cluster ward --treatment trt \\",
      "      --period period --effect exposure --contrast exposure5=0.5,exposure6=0.5"
    })
final class FitCommand implements Runnable {
  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ModelOptions options;
  @Mixin private ReassignOptions reassign;
  @Mixin private Output output = new Output(Format.TABLE);

  @Option(
      names = "--count",
      paramLabel = "COLUMN",
      order = 8,
      description = "With --sd: each row summarises this many people.")
  private @Nullable String count;

  @Option(
      names = "--sd",
      paramLabel = "COLUMN",
      order = 9,
      description = "A summary's standard deviation; --outcome is its mean.")
  private @Nullable String sd;

  @Option(
      names = "--contrast",
      paramLabel = "TERM=WEIGHT",
      split = ",",
      order = 18,
      description = "Report this weighted sum in place of the effects.")
  private List<String> contrast = new ArrayList<>();

  @Option(
      names = "--show",
      paramLabel = "TABLE",
      split = ",",
      order = 19,
      description =
          "effects (default), fit, icc, components, coefficients, constancy, lrt, randomisation, influence.")
  private @Nullable List<String> show;

  private final Described described = new Described();

  @Spec
  void describe(CommandSpec command) {
    described.addList(command, Options.CORRELATION, 10);
    described.add(command, Options.TREND, 10);
    described.addList(command, Options.VCOV, 15);
  }

  @Override
  public void run() {
    List<FitTables.Kind> kinds =
        (show != null
                ? show
                : output.format() == Format.TABLE ? List.of("effects", "fit") : List.of("effects"))
            .stream().map(FitTables.Kind::parse).distinct().toList();
    output.check(kinds.size());
    Arguments.require(
        !reassign.given() || kinds.contains(FitTables.Kind.RANDOMISATION),
        "--strata, --reassignments and --seed need --show randomisation.");
    Arguments.require(
        contrast.isEmpty() || kinds.contains(FitTables.Kind.EFFECTS),
        "--contrast needs --show effects.");
    Arguments.require((count == null) == (sd == null), "Summaries need both --count and --sd.");
    List<Model> models =
        described.texts(Options.CORRELATION).stream()
            .map(name -> options.model(name, described.text(Options.TREND)))
            .distinct()
            .toList();
    Vcov[] estimators =
        described.texts(Options.VCOV).stream().map(Vcov::parse).distinct().toArray(Vcov[]::new);

    Sheet sheet = file.read();
    Trial trial = columns.read(sheet, builder -> addColumns(sheet, builder), output);
    FitTables tables =
        new FitTables(
            options.df(),
            options.level(),
            estimators,
            weights(),
            reassign.plan(sheet, RandomisationTest.DEFAULT_REASSIGNMENTS),
            show == null);
    Fitter fitter = new Fitter(trial);
    Map<String, Map<String, Table>> parts = new LinkedHashMap<>();
    for (Model model : models) {
      Fit fit = fitter.fit(model);
      List<Note> notes = new ArrayList<>(fit.notes());
      for (FitTables.Kind kind : kinds) {
        parts
            .computeIfAbsent(kind.toString(), key -> new LinkedHashMap<>())
            .put(model.correlation().toString(), tables.of(fit, kind, notes));
      }
      output.tell(models.size() > 1 ? model.correlation() + ": " : "", notes);
    }
    Map<String, Table> stacked = new LinkedHashMap<>();
    parts.forEach(
        (name, byCorrelation) -> stacked.put(name, Table.stack("correlation", byCorrelation)));
    output.show(stacked, "");
  }

  private TrialBuilder addColumns(Sheet sheet, TrialBuilder builder) {
    if (count != null && sd != null) {
      builder.summaries(sheet.numbers(count), sheet.numbers(sd));
    }
    return options.addColumns(sheet, builder);
  }

  private Map<String, Double> weights() {
    Map<String, Double> weights = new LinkedHashMap<>();
    for (Map.Entry<String, Double> pair :
        Described.pairs("--contrast", contrast, "exposure2=0.5")) {
      weights.merge(pair.getKey(), pair.getValue(), Double::sum);
    }
    return weights;
  }
}
