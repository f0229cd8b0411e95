package org.ctwedge.cli;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.io.read.Sheet;
import org.ctwedge.table.ColumnRole;
import org.ctwedge.table.Crossover;
import org.ctwedge.trial.TrialBuilder;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The outcome, the covariates, and the other columns that a model uses. */
final class AnalysisColumns {
  @Option(
      names = "--outcome",
      paramLabel = "COLUMN",
      required = true,
      order = 1,
      description = "The outcome.")
  private String outcome;

  @Option(
      names = "--covariates",
      paramLabel = "COLUMN",
      split = ",",
      order = 6,
      description = "Numbers as they are, text as categories.")
  private List<String> covariates = new ArrayList<>();

  @Option(
      names = "--factors",
      paramLabel = "COLUMN",
      split = ",",
      order = 7,
      description = "Covariates to take as categories, even if numeric.")
  private List<String> factors = new ArrayList<>();

  @Option(
      names = "--event",
      paramLabel = "LABEL",
      order = 8,
      description = "The value of a two-valued outcome that is the event.")
  private @Nullable String event;

  @Option(
      names = "--categories",
      paramLabel = "LABEL",
      split = ",",
      order = 8,
      description = "The categories of an ordinal outcome, from the lowest to the highest.")
  private List<String> categories = new ArrayList<>();

  @Option(
      names = "--censored",
      paramLabel = "LABEL",
      split = ",",
      order = 8,
      description =
          "With --follow-up: the values of the outcome that mark censoring, or none. Other values are competing events.")
  private List<String> censored = new ArrayList<>();

  @Option(
      names = "--crossover",
      paramLabel = "NAME",
      order = 8,
      description =
          "For follow-up that passes a cluster's switch: entry (the default) keeps the condition at entry, switch takes the current one, and censor ends follow-up there. The last two need dates as --time, and follow-up in days.")
  private @Nullable String crossover;

  private final RoleFlags roles = new RoleFlags();

  @Spec
  void describe(CommandSpec command) {
    roles.add(
        command,
        8,
        ColumnRole.FOLLOW_UP,
        ColumnRole.FOLLOW_UP_START,
        ColumnRole.TRIALS,
        ColumnRole.FREQUENCY,
        ColumnRole.WEIGHTS,
        ColumnRole.EXPOSURE,
        ColumnRole.OFFSET,
        ColumnRole.PERSON,
        ColumnRole.BY,
        ColumnRole.TREND_BY);
  }

  /** The family that the columns imply, for a user who names none; null if they imply none. */
  @Nullable String impliedFamily() {
    return roles.name(ColumnRole.FOLLOW_UP) != null
        ? "survival"
        : categories.isEmpty() ? null : "ordinal";
  }

  /** Reads the columns. The outcome of an {@code ordinal} model may be text of any kind. */
  TrialBuilder addTo(Sheet sheet, TrialBuilder builder, boolean ordinal) {
    if (ordinal || !categories.isEmpty()) {
      builder.outcome(RoleFlags.levels(sheet, outcome)).categories(categories);
    } else if (roles.name(ColumnRole.FOLLOW_UP) != null) {
      builder.outcome(RoleFlags.levels(sheet, outcome));
    } else {
      builder.outcome(TrialOptions.outcome(sheet, outcome));
    }
    if (event != null) {
      builder.event(event);
    }
    if (crossover != null) {
      builder.crossover(Crossover.parse(crossover));
    }
    roles.assign(sheet, builder.censored(censored));
    List<String> categorical = factors.stream().map(sheet::resolve).toList();
    for (String name : covariates) {
      if (!categorical.contains(sheet.resolve(name))) {
        builder.covariate(sheet.guess(name));
      }
    }
    for (String name : categorical) {
      builder.factor(sheet.labels(name));
    }
    return builder;
  }
}
