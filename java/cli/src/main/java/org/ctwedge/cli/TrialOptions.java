package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.table.Dates;
import org.ctwedge.trial.Calendar;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The columns that say who was recruited where, when and under which condition. */
final class TrialOptions {
  @Option(names = "--cluster", paramLabel = "COLUMN", order = 2, description = "The cluster.")
  private @Nullable String cluster;

  @Option(
      names = "--treatment",
      paramLabel = "COLUMN",
      order = 3,
      description = "0/1, TRUE/FALSE, no/yes or control/intervention.")
  private @Nullable String treatment;

  @Option(names = "--period", paramLabel = "COLUMN", order = 4, description = "The period.")
  private @Nullable String period;

  @Option(
      names = "--time",
      paramLabel = "COLUMN",
      order = 5,
      description = "Dates, or time counted in periods.")
  private @Nullable String time;

  @Option(
      names = "--treated",
      paramLabel = "LABEL",
      order = 60,
      description = "The treated label, for any other pair.")
  private @Nullable String treated;

  @Option(
      names = "--period-starts",
      paramLabel = "DATE",
      split = ",",
      order = 61,
      description = "The first day of each period.")
  private List<String> periodStarts = new ArrayList<>();

  @Option(
      names = "--calendar",
      paramLabel = "NAME",
      order = 62,
      description = "common, or cluster if each counts periods from its own start.")
  private String calendar = "common";

  @Option(
      names = "--start",
      paramLabel = "COLUMN",
      order = 63,
      description = "Each cluster's first intervention period, if not observed.")
  private @Nullable String start;

  /** Builds the trial, after a command has added its own columns. */
  Trial read(Sheet sheet, UnaryOperator<TrialBuilder> more, Output output) {
    if (List.of("id_cluster", "time", "cal", "trt").stream().allMatch(sheet::has)
        && period == null
        && time == null) {
      cluster = cluster == null ? "id_cluster" : cluster;
      treatment = treatment == null ? "trt" : treatment;
      period = "time";
      time = "cal";
      output.tell(
          List.of(
              Note.info(
                  "The columns id_cluster, time, cal and trt are read as cluster, period, date and treatment.")));
    }
    if (cluster == null || treatment == null || (period == null && time == null)) {
      throw new InputException(
          "Name the columns with --cluster, --treatment, and --period or --time. The file has: "
              + String.join(", ", sheet.names())
              + ".");
    }
    TrialBuilder builder =
        Trial.builder()
            .rowNumbers(sheet.lines())
            .cluster(sheet.labels(cluster))
            .treatment(sheet.labels(treatment))
            .calendar(Calendar.parse(calendar));
    if (period != null) {
      builder.period(sheet.guess(period));
    }
    if (time != null) {
      builder.time(sheet.time(time));
    }
    if (treated != null) {
      builder.treated(treated);
    }
    if (start != null) {
      builder.start(sheet.numbers(start));
    }
    if (!periodStarts.isEmpty()) {
      builder.periodStarts(
          Dates.of(
              "period starts",
              periodStarts.stream()
                  .mapToDouble(day -> ScenarioSpec.date("--period-starts", day).toEpochDay())
                  .toArray()));
    }
    TrialBuilder complete = more.apply(builder);
    output.tell(sheet.notes());
    Trial trial = complete.build();
    output.tell(trial.notes());
    return trial;
  }
}
