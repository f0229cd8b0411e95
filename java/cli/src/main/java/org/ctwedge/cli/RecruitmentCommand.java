package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.Note;
import org.ctwedge.frontend.Inputs;
import org.ctwedge.io.plot.CurvesPlot;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.write.AtomicFile;
import org.ctwedge.io.write.Format;
import org.ctwedge.recruitment.Patterns;
import org.ctwedge.recruitment.ShiftTest;
import org.ctwedge.table.Table;
import org.ctwedge.trial.PeriodSpan;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    description = "Tests whether recruitment changes with the intervention. No outcome is needed.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  ctwedge recruitment trial.csv --cluster ward --treatment trt --period period --time date \\",
      "      --strata hospital --plot curves.svg",
      "  ctwedge recruitment data/example-recruitment.csv --show tests,clusters"
    })
final class RecruitmentCommand implements Runnable {
  private static final String[] TABLES = {
    "tests", "overall", "clusters", "positions", "curves", "design", "calendar"
  };

  @Mixin private FileOptions file;
  @Mixin private TrialOptions columns;
  @Mixin private ReassignOptions reassign;
  @Mixin private CommandOutput output = new CommandOutput(Format.TABLE);

  @Option(
      names = "--count",
      paramLabel = "COLUMN",
      order = 8,
      description = "The people in each row, if rows are counts by day or week.")
  private @Nullable String count;

  @Option(
      names = "--show",
      paramLabel = "TABLE",
      split = ",",
      order = 19,
      description = "tests (default), overall, clusters, positions, curves, design, calendar.")
  private List<String> show = List.of("tests");

  @Option(
      names = "--plot",
      paramLabel = "FILE",
      order = 20,
      description = "Draw each cluster's recruitment, as SVG.")
  private @Nullable Path plot;

  @Option(
      names = "--bandwidth",
      paramLabel = "PERIODS",
      order = 21,
      description = "The smoothing of the curves (default 0.15).")
  private @Nullable Double bandwidth;

  @Override
  public void run() {
    List<String> names =
        show.stream().map(name -> Inputs.choice("table", name, TABLES)).distinct().toList();
    output.check(names.size());
    FlagChecks.requireSvg(plot);
    // Released scripts may give these flags without the table that reads them.
    if (reassign.given() && !names.contains("tests")) {
      output.tell(
          List.of(
              Note.warn(
                  "option_unused",
                  Note.Subject.RECRUITMENT,
                  "--strata, --reassignments and --seed do nothing without --show tests.")));
    }
    if (bandwidth != null && plot == null && !names.contains("curves")) {
      output.tell(
          List.of(
              Note.warn(
                  "option_unused",
                  Note.Subject.RECRUITMENT,
                  "--bandwidth does nothing without --plot or --show curves.")));
    }
    Sheet sheet = file.read();
    Trial trial =
        columns.read(
            sheet,
            builder -> count == null ? builder : builder.people(sheet.numbers(count)),
            output);
    Map<String, Table> tables = new LinkedHashMap<>();
    String prose = "";
    for (String name : names) {
      if (name.equals("tests")) {
        ShiftTest test = ShiftTest.of(trial, reassign.plan(sheet, ShiftTest.DEFAULT_REASSIGNMENTS));
        output.tell(test.notes());
        tables.put(name, test.table());
        prose = test.describe() + " See: ctwedge sensitivity --help";
      } else {
        tables.put(name, describe(trial, name));
      }
    }
    if (plot != null) {
      AtomicFile.write(plot, out -> out.write(CurvesPlot.svg(curves(trial))));
    }
    output.show(tables, prose);
  }

  private Table curves(Trial trial) {
    return Patterns.curves(trial, bandwidth == null ? 0.15 : bandwidth);
  }

  private Table describe(Trial trial, String name) {
    return switch (name) {
      case "overall" -> Patterns.overall(trial);
      case "clusters" -> Patterns.byCluster(trial);
      case "positions" -> Patterns.positions(trial);
      case "curves" -> curves(trial);
      case "design" -> trial.design();
      default -> PeriodSpan.table(trial.calendar());
    };
  }
}
