package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.write.Format;
import org.ctwedge.recruitment.Balance;
import org.ctwedge.recruitment.ShiftTest;
import org.ctwedge.table.Column;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Tests whether the intervention changed who was recruited. No outcome is needed.",
    footerHeading = "%nExample:%n",
    footer = {
      "  ctwedge balance trial.csv --cluster ward --treatment trt --period period \\",
      "      --covariates age,sex --show balance,baseline"
    })
final class BalanceCommand implements Runnable {
  private static final String[] TABLES = {"balance", "baseline"};

  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ReassignOptions reassign;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--covariates",
      paramLabel = "COLUMN",
      split = ",",
      order = 6,
      description = "What to compare: numbers as they are, text as categories.")
  private List<String> covariates = new ArrayList<>();

  @Option(
      names = "--factors",
      paramLabel = "COLUMN",
      split = ",",
      order = 7,
      description = "Covariates to take as categories, even if numeric.")
  private List<String> factors = new ArrayList<>();

  @Option(
      names = "--count",
      paramLabel = "COLUMN",
      order = 8,
      description = "The people in each row, if rows are counts.")
  private @Nullable String count;

  @Option(
      names = "--show",
      paramLabel = "TABLE",
      split = ",",
      order = 19,
      description = "balance (default), which is adjusted, or baseline, which is raw.")
  private List<String> show = List.of("balance");

  @Override
  public void run() {
    List<String> names =
        show.stream().map(name -> Inputs.choice("table", name, TABLES)).distinct().toList();
    output.check(names.size());
    FlagChecks.require(
        names.contains("balance") || !reassign.given(),
        "--strata, --reassignments and --seed belong to the test. Add --show balance, or leave them out.");
    Sheet sheet = file.read();
    Map<String, Column> chosen = new LinkedHashMap<>();
    List<String> categorical = factors.stream().map(sheet::resolve).toList();
    covariates.stream()
        .map(sheet::resolve)
        .forEach(
            name ->
                chosen.put(
                    name, categorical.contains(name) ? sheet.labels(name) : sheet.guess(name)));
    categorical.forEach(name -> chosen.put(name, sheet.labels(name)));
    List<Column> compared = List.copyOf(chosen.values());
    Trial trial =
        columns.read(
            sheet,
            builder -> count == null ? builder : builder.people(sheet.numbers(count)),
            output);
    Map<String, Table> tables = new LinkedHashMap<>();
    String prose = "";
    for (String name : names) {
      if (name.equals("balance")) {
        Balance balance =
            Balance.of(trial, compared, reassign.plan(sheet, ShiftTest.DEFAULT_REASSIGNMENTS));
        output.tell(balance.notes());
        tables.put(name, balance.table());
        prose = balance.describe();
      } else {
        tables.put(name, Balance.baseline(trial, compared));
      }
    }
    output.show(tables, prose);
  }
}
