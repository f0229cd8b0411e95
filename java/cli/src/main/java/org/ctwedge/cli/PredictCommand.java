package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.ctwedge.diagnostic.Outcomes;
import org.ctwedge.diagnostic.ParticipantEffects;
import org.ctwedge.diagnostic.ResidualChecks;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Status;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.inference.Prediction;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ReadSpec;
import org.ctwedge.io.write.Format;
import org.ctwedge.option.Options;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Fits a model, and gives its predictions, cluster effects and residuals.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge predict data/example-recruitment.csv --outcome y --show random",
      "  ctwedge predict trial.csv --outcome fell --cluster ward --treatment trt --period period \\",
      "      --family binomial --newdata rows.csv --type response --no-random"
    })
final class PredictCommand implements Runnable {
  private static final String[] TABLES = {"predictions", "random", "people", "outcomes", "checks"};
  private static final String[] TYPES = {"link", "response"};

  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ModelOptions options;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--newdata",
      paramLabel = "FILE",
      order = 18,
      description =
          "Predict for these rows, with standard errors. Its columns are named as FILE's.")
  private @Nullable Path newdata;

  @Option(
      names = "--type",
      paramLabel = "NAME",
      order = 18,
      description =
          "link (default) or response, which for an ordinal outcome adds each category's probability.")
  private String type = "link";

  @Option(
      names = "--no-random",
      order = 18,
      description = "Leave each cluster's and person's own effects out.")
  private boolean noRandom;

  @Option(
      names = "--show",
      paramLabel = "TABLE",
      split = ",",
      order = 19,
      description =
          "predictions (default); random, each cluster's effects over time; people, those of a"
              + " cohort's participants; outcomes, the observed and"
              + " fitted means of each cluster-period; checks, the points of the residual plots.")
  private List<String> show = List.of("predictions");

  @Spec private CommandSpec command;

  private final DescribedFlags described = new DescribedFlags();

  @Spec
  void describe(CommandSpec spec) {
    described.add(spec, Options.CORRELATION, 10);
    described.add(spec, Options.TREND, 12);
    described.add(spec, Options.VCOV, 15);
  }

  @Override
  public void run() {
    List<String> names =
        show.stream().map(name -> Inputs.choice("table", name, TABLES)).distinct().toList();
    output.check(names.size());
    boolean response = Inputs.choice("type", type, TYPES).equals("response");
    refuse(true, "no intervals are given", "--df", "--level");
    refuse(newdata == null, "standard errors need --newdata", "--vcov");
    refuse(
        !names.contains("predictions"),
        "--show has no predictions",
        "--newdata",
        "--type",
        "--no-random");
    Sheet sheet = file.read();
    Trial trial = columns.read(sheet, builder -> options.addColumns(sheet, builder), output);
    Fit fit =
        Fit.of(
            trial,
            options.model(described.text(Options.CORRELATION), described.text(Options.TREND)));
    output.tell(fit.notes());
    FlagChecks.require(
        fit.status() != Status.FAILED,
        "The fit failed, so it predicts nothing. Try a simpler correlation structure.");
    Map<String, Table> tables = new LinkedHashMap<>();
    for (String name : names) {
      tables.put(
          name,
          switch (name) {
            case "random" -> fit.randomEffects();
            case "people" -> ParticipantEffects.of(fit);
            case "outcomes" -> Outcomes.of(fit);
            case "checks" -> ResidualChecks.of(fit);
            default -> newdata == null ? ownRows(fit, response) : newRows(fit, newdata, response);
          });
    }
    output.show(tables, "");
  }

  private void refuse(boolean unused, String reason, String... flags) {
    for (String flag : flags) {
      FlagChecks.require(
          !unused || !command.commandLine().getParseResult().hasMatchedOption(flag),
          flag + " does nothing here, since " + reason + ". Leave it out.");
    }
  }

  private Table ownRows(Fit fit, boolean response) {
    List<Column> table = new ArrayList<>(fit.trial().table().columns());
    table.add(Prediction.ofOwnRows(fit, null, !noRandom, response).column("fit"));
    table.addAll(categories(fit, response, () -> fit.linearPredictor(!noRandom)));
    table.add(Numbers.of("residual", fit.residuals(!noRandom)));
    table.add(Numbers.of("pearson", fit.pearsonResiduals(!noRandom)));
    return new Table(table);
  }

  private static List<Numbers> categories(
      Fit fit, boolean response, Supplier<double[]> predictors) {
    if (!response || !fit.model().family().ordered()) {
      return List.of();
    }
    return Prediction.categories(fit, predictors.get()).columns().stream()
        .map(column -> Numbers.of("p:" + column.name(), ((Numbers) column).toArray()))
        .toList();
  }

  private Table newRows(Fit fit, Path path, boolean response) {
    Sheet sheet = Sheet.read(path, ReadSpec.read(Fields.empty()));
    Prediction prediction =
        Prediction.of(fit, fit.trial().place(new NewDataColumns(command, sheet).builder()));
    Vcov vcov = described.fields().choice(Options.VCOV.name(), Vcov::parse, Vcov.defaultFor(fit));
    Table values =
        prediction.table(
            response && fit.model().family().ordered() ? null : vcov, !noRandom, response);
    List<Column> table = new ArrayList<>(sheet.table(Set.copyOf(sheet.names())).columns());
    table.removeIf(column -> values.names().contains(column.name()));
    table.addAll(values.columns());
    table.addAll(
        categories(
            fit,
            response,
            () -> ((Numbers) prediction.table(null, !noRandom, false).column("fit")).toArray()));
    output.tell(path + ": ", sheet.notes());
    output.tell(prediction.notes());
    return new Table(table);
  }
}
