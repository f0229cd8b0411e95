package org.ctwedge.r;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.PopulationMeans;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.simulation.RealTimes;
import org.ctwedge.table.Column;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.RowMeaning;
import org.ctwedge.table.Table;
import org.ctwedge.trial.NewData;
import org.ctwedge.trial.PeriodSpan;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;

/** Requests about data: files and trials. */
final class TrialRequests {
  private TrialRequests() {}

  static Fields answer(String name, Fields request, List<Note> notes) {
    if (name.equals("worth")) {
      int rows = request.integer("rows");
      List<String> names = request.choices("names", text -> text, List.of());
      return Fields.empty()
          .with(
              "places",
              IntStream.range(0, names.size())
                  .filter(k -> TrialBuilder.worthChecking(names.get(k), rows))
                  .mapToDouble(k -> k + 1)
                  .toArray());
    }
    if (name.equals("roles")) {
      return Fields.empty()
          .with(
              "table",
              Table.from(List.of(ColumnRole.values()))
                  .text("role", ColumnRole::toString)
                  .text("content", role -> role.content().toString())
                  .text("help", ColumnRole::help)
                  .build());
    }
    if (name.equals("means")) {
      Fit fit = RecentFits.fit(request);
      NewData rows = place(fit.trial(), request.fields("newdata"));
      return Fields.empty()
          .with(
              "values",
              PopulationMeans.of(
                  fit, rows, request.numbers("coefficients"), request.flag("response")));
    }
    if (name.equals("screen")) {
      notes.addAll(TrialBuilder.screen(column(request.fields("column"))));
      return Fields.empty().with("passed", true);
    }
    Trial trial = RecentFits.trial(request.fields("trial"));
    return switch (name) {
      case "trial" ->
          describe(trial, notes)
              .with("design", trial.design())
              .with("left_out", leftOut(trial))
              .with("flow", trial.flow())
              .with("sequences", Arrays.stream(trial.sequences()).asDoubleStream().toArray());
      case "table" -> Fields.empty().with("table", trial.table());
      case "intervals" -> Fields.empty().with("table", trial.followUpIntervals());
      case "times" -> Fields.empty().with("times", Arrays.asList(RealTimes.of(trial).toArray()));
      default -> throw new IllegalArgumentException("Unknown request " + name);
    };
  }

  private static double[] leftOut(Trial trial) {
    double[] periods = trial.periodNumbers();
    return IntStream.range(0, periods.length)
        .filter(row -> Double.isNaN(periods[row]))
        .mapToDouble(row -> row + 1)
        .toArray();
  }

  static Path path(String name) {
    try {
      return Path.of(name);
    } catch (InvalidPathException unmappable) {
      throw new InputException(
          "Java cannot open '"
              + name
              + "' in this locale. Start R in a UTF-8 locale, or rename it.",
          unmappable);
    }
  }

  static Fields describe(Trial trial, List<Note> notes) {
    notes.addAll(trial.notes());
    return Fields.empty()
        .with("people", trial.people())
        .with("rows", describe(trial.rowMeaning()))
        .with("clusters", trial.clusters())
        .with("periods", trial.periods())
        .with("treated", trial.treatedLabel())
        .with("event", trial.eventLabel().isEmpty() ? null : trial.eventLabel())
        .with("subgroups", trial.subgroups().isEmpty() ? null : trial.subgroups())
        .with("cohort", trial.cohort())
        .with("causes", trial.hasFollowUp() ? trial.causes() : null)
        .with("crossover", trial.hasFollowUp() ? trial.crossover().toString() : null)
        .with("calendar", trial.calendar().isEmpty() ? null : PeriodSpan.table(trial.calendar()));
  }

  private static Fields describe(RowMeaning rows) {
    OptionalLong participants = rows.participants();
    return Fields.empty()
        .with("kind", rows.kind().toString())
        .with("unit", rows.unit())
        .with("words", rows.describe())
        .with("participants", participants.isPresent() ? participants.getAsLong() : null);
  }

  static Trial trial(Fields given) {
    return ColumnDecoder.builder(given).build();
  }

  /** Rows to predict for, as R's {@code new_columns()} sends them. */
  static NewData place(Trial trial, Fields newRows) {
    return trial.place(ColumnDecoder.builder(newRows));
  }

  static Column column(Fields column) {
    return ColumnDecoder.column(column);
  }
}
