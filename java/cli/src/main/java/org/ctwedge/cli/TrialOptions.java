package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ReadSpec;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.table.Column;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.Calendar;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The columns that say who was recruited where, when and under which condition. */
final class TrialOptions {
  @Option(
      names = "--cluster",
      paramLabel = "COLUMN",
      order = 2,
      description = "The cluster; hospital,ward if wards are numbered within hospitals.")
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
      description = "The treated label, for any other pair; 1,2 for several.")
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

  @Option(
      names = "--where",
      paramLabel = "CONDITION",
      order = 9,
      description = "Keeps the rows with age>=65, ward!=7 or site=A,B. Repeat it for several.")
  private List<String> where = new ArrayList<>();

  @Option(
      names = "--cluster-start",
      paramLabel = "COLUMN",
      order = 64,
      description = "The date from which each cluster counts periods of --period-length.")
  private @Nullable String clusterStart;

  @Option(
      names = "--period-length",
      paramLabel = "LENGTH",
      order = 65,
      description =
          "Such as 28, '4 weeks' or '1 month'; from --cluster-start or one of --period-starts.")
  private @Nullable String periodLength;

  @Option(
      names = "--starts-file",
      paramLabel = "FILE",
      order = 66,
      description = "Each cluster's period starts: a table of cluster, period and date.")
  private @Nullable Path startsFile;

  @Option(
      names = "--date-origin",
      paramLabel = "ORIGIN",
      order = 67,
      description =
          "Reads a --time of numbers as dates: excel, excel1904, stata, sas, r or the "
              + "date of day 0.")
  private @Nullable String dateOrigin;

  /** An outcome of numbers, or of two words. */
  static Column outcome(Sheet sheet, String name) {
    try {
      return sheet.numbers(name);
    } catch (InputException notNumbers) {
      Labels labels = sheet.labels(name);
      if (labels.levels().stream().anyMatch(level -> level.matches("[-+<>]?[.,]?\\d.*"))) {
        throw notNumbers;
      }
      return labels;
    }
  }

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
                  "The columns id_cluster, time, cal and trt are read as cluster, period,"
                      + " date and treatment.")));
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
            .cluster(clusters(sheet, cluster))
            .treatment(sheet.labels(treatment))
            .calendar(Calendar.parse(calendar));
    if (period != null) {
      builder.period(sheet.guess(period));
    }
    if (time != null) {
      builder.time(times(sheet, time));
    }
    if (treated != null) {
      builder.treated(treated);
    }
    if (start != null) {
      builder.start(sheet.guess(start));
    }
    addCalendar(sheet, cluster, builder, output);
    for (String condition : where) {
      builder.where(condition, sheet::guess);
    }
    TrialBuilder complete = more.apply(builder);
    output.tell(sheet.notes());
    addUnused(sheet, complete);
    Trial trial = complete.build();
    output.tell(trial.notes());
    if (trial.notes().stream().noneMatch(note -> note.text().contains(trial.treatedLabel()))) {
      output.tell(List.of(Note.info("Treated is " + trial.treatedLabel() + ".")));
    }
    return trial;
  }

  /** Given their origin, serial numbers need no warning that they look like dates. */
  private Column times(Sheet sheet, String name) {
    boolean serials =
        dateOrigin != null
            && sheet.labels(name).levels().stream()
                .allMatch(level -> level.matches("-?\\d+([.,]\\d+)?"));
    return serials ? sheet.numbers(name) : sheet.time(name);
  }

  /** A column's own name may hold a comma. */
  private static List<Labels> clusters(Sheet sheet, String names) {
    return (sheet.has(names) ? Stream.of(names) : Stream.of(names.split(",", -1)))
        .map(sheet::labels)
        .toList();
  }

  private void addCalendar(Sheet sheet, String clusters, TrialBuilder builder, Output output) {
    if (!periodStarts.isEmpty()) {
      builder.periodStarts(
          Dates.of(
              "period starts",
              periodStarts.stream()
                  .mapToDouble(day -> ScenarioSpec.date("--period-starts", day).toEpochDay())
                  .toArray()));
    }
    if (startsFile != null) {
      Sheet starts = Sheet.read(startsFile, ReadSpec.read(Fields.empty()));
      Set<String> text = new HashSet<>(List.of("cluster"));
      clusters(sheet, clusters).forEach(column -> text.add(column.name()));
      text.removeIf(name -> !starts.has(name));
      builder.periodStarts(starts.table(text));
      output.tell(startsFile + ": ", starts.notes());
    }
    if (clusterStart != null) {
      builder.clusterStart(times(sheet, clusterStart));
    }
    if (periodLength != null) {
      builder.periodLength(periodLength);
    }
    if (dateOrigin != null) {
      builder.dateOrigin(dateOrigin);
    }
  }

  private static void addUnused(Sheet sheet, TrialBuilder builder) {
    for (String name : sheet.names()) {
      if (TrialBuilder.worthChecking(name, sheet.rows())) {
        try {
          builder.unused(sheet.labels(name));
        } catch (InputException unreadable) {
          // A fault in a column without a role must not stop the fit.
        }
      }
    }
  }
}
