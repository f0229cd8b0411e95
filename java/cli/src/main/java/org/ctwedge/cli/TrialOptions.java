package org.ctwedge.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ReadSpec;
import org.ctwedge.io.spec.ScenarioSpec;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Dates;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.Calendar;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The columns that say who was recruited where, when and under which condition. */
final class TrialOptions {
  private static final Set<String> NAME_THE_TREATED =
      Set.of("treated_chosen", "treated_against_labels", "treatment_reversed");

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
      names = "--where",
      paramLabel = "CONDITION",
      order = 9,
      description = "Keeps the rows with age>=65, ward!=7 or site=A,B. Repeat it for several.")
  private List<String> where = new ArrayList<>();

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

  private final RoleFlags roles = new RoleFlags();

  @Spec
  void describe(CommandSpec command) {
    roles.add(command, 2, ColumnRole.CLUSTER);
    roles.add(command, 3, ColumnRole.TREATMENT);
    roles.add(command, 4, ColumnRole.PERIOD);
    roles.add(command, 5, ColumnRole.TIME);
    roles.add(command, 63, ColumnRole.START);
    roles.add(command, 64, ColumnRole.CLUSTER_START);
  }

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
  Trial read(Sheet sheet, UnaryOperator<TrialBuilder> more, CommandOutput output) {
    String cluster = roles.name(ColumnRole.CLUSTER);
    String treatment = roles.name(ColumnRole.TREATMENT);
    String period = roles.name(ColumnRole.PERIOD);
    String time = roles.name(ColumnRole.TIME);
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
                  "roles_from_names",
                  Subject.DATA,
                  "The columns id_cluster, time, cal and trt are read as cluster, period,"
                      + " date and treatment.")));
    }
    if (cluster == null || treatment == null) {
      throw new InputException(
          "Name the columns with --cluster, --treatment, and --period or --time. The file has: "
              + String.join(", ", sheet.names())
              + ".");
    }
    TrialBuilder builder =
        Trial.builder()
            .rowNumbers(sheet.lines())
            .cluster(RoleFlags.nested(sheet, cluster))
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
    String start = roles.name(ColumnRole.START);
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
    if (trial.notes().stream().noneMatch(note -> NAME_THE_TREATED.contains(note.code()))) {
      output.tell(
          List.of(
              Note.info(
                  "treated_chosen", Subject.DATA, "Treated is " + trial.treatedLabel() + ".")));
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

  private void addCalendar(
      Sheet sheet, String clusters, TrialBuilder builder, CommandOutput output) {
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
      RoleFlags.nested(sheet, clusters).forEach(column -> text.add(column.name()));
      text.removeIf(name -> !starts.has(name));
      builder.periodStarts(starts.table(text));
      output.tell(startsFile + ": ", starts.notes());
    }
    String clusterStart = roles.name(ColumnRole.CLUSTER_START);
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
