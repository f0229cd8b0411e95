package org.ctwedge.cli;

import java.util.LinkedHashMap;
import java.util.Map;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Selection;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.write.Format;
import org.ctwedge.model.Model;
import org.ctwedge.option.Options;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    description = "Shows how far selective recruitment could explain the effect.",
    footerHeading = "%nExample:%n",
    footer = "  ctwedge selection data/example-recruitment.csv --outcome y --difference 0,0.5,1")
final class SelectionCommand implements Runnable {
  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ModelOptions options;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--difference",
      paramLabel = "VALUE",
      split = ",",
      order = 18,
      description = "How far the extra participants' mean outcome is above the others'.")
  private double[] differences = new double[0];

  private final DescribedFlags described = new DescribedFlags();

  @Spec
  void describe(CommandSpec command) {
    described.add(command, Options.CORRELATION, 10);
    described.add(command, Options.TREND, 12);
  }

  @Override
  public void run() {
    output.check(1);
    Model model = options.model(described.text(Options.CORRELATION), described.text(Options.TREND));
    Sheet sheet = file.read();
    Trial trial = columns.read(sheet, builder -> options.addColumns(sheet, builder), output);
    Fit fit = Fit.of(trial, model);
    output.tell(fit.notes());
    Selection selection = Selection.of(fit, options.df(), options.level());
    output.tell(selection.notes(differences));
    Map<String, Table> tables = new LinkedHashMap<>();
    tables.put("selection", selection.table(differences));
    if (output.format() != Format.CSV) {
      tables.put("summary", selection.summary());
      tables.put("covariates", selection.covariates());
    }
    output.show(tables, selection.describe());
  }
}
