package org.ctwedge.r;

import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.randomisation.Reassignment;
import org.ctwedge.recruitment.Balance;
import org.ctwedge.recruitment.Patterns;
import org.ctwedge.recruitment.Sensitivity;
import org.ctwedge.recruitment.ShiftTest;
import org.ctwedge.table.Column;
import org.ctwedge.table.Labels;
import org.ctwedge.trial.Trial;
import org.ctwedge.trial.TrialBuilder;

/** Requests about when people were recruited, who they were, and the remedy for a shift. */
final class RecruitmentRequests {
  private RecruitmentRequests() {}

  static Fields answer(String name, Fields request, List<Note> notes) {
    Trial trial = RecentFits.trial(request.fields("trial"));
    return switch (name) {
      case "curves" ->
          Fields.empty().with("table", Patterns.curves(trial, request.number("bandwidth")));
      case "positions" -> Fields.empty().with("table", Patterns.positions(trial));
      case "tests" -> tests(trial, request, notes);
      case "baseline" ->
          Fields.empty().with("table", Balance.baseline(trial, covariates(request, notes)));
      case "balance" -> balance(trial, request, notes);
      case "sensitivity" -> sensitivity(trial, request, notes);
      default -> throw new IllegalArgumentException("Unknown request " + name);
    };
  }

  static Reassignment reassignment(Fields request, int usual) {
    return new Reassignment(
        request.integer("reassignments", usual),
        request.whole("seed", 1),
        request.has("strata") ? TrialRequests.column(request.fields("strata")) : null);
  }

  private static Fields tests(Trial trial, Fields request, List<Note> notes) {
    ShiftTest test = ShiftTest.of(trial, reassignment(request, ShiftTest.DEFAULT_REASSIGNMENTS));
    notes.addAll(test.notes());
    return Fields.empty()
        .with("tests", test.table())
        .with("overall", Patterns.overall(trial))
        .with("clusters", Patterns.byCluster(trial))
        .with("description", test.describe());
  }

  private static List<Column> covariates(Fields request, List<Note> notes) {
    List<Column> columns =
        request.has("covariates")
            ? request.each("covariates").stream().map(TrialRequests::column).toList()
            : List.of();
    for (Column column : columns) {
      if (column instanceof Labels text) {
        notes.addAll(TrialBuilder.screen(text));
      }
    }
    return columns;
  }

  private static Fields balance(Trial trial, Fields request, List<Note> notes) {
    List<Column> covariates = covariates(request, notes);
    Balance balance =
        Balance.of(trial, covariates, reassignment(request, ShiftTest.DEFAULT_REASSIGNMENTS));
    notes.addAll(balance.notes());
    return Fields.empty()
        .with("table", balance.table())
        .with("baseline", Balance.baseline(trial, covariates))
        .with("description", balance.describe());
  }

  private static Fields sensitivity(Trial trial, Fields request, List<Note> notes) {
    boolean exponentiate = request.flag("exponentiate");
    Model base = AnalysisSpec.forData(request.fields("model"));
    // A model without a ratio refuses here, before the long work.
    if (exponentiate) {
      EffectScale.of(FitRequests.fit(request), true);
    }
    Sensitivity result =
        Sensitivity.of(
            trial,
            base,
            request.choices("correlation", Correlation::parse, List.of()),
            request.choices(
                "trend", text -> AnalysisSpec.forData(Trend.parse(text)), Sensitivity.TRENDS),
            request.choice("vcov", Vcov::parse, Vcov.defaultFor(base, trial.cohort())),
            AnalysisSpec.df(request),
            request.number("level"));
    notes.addAll(result.notes());
    return Fields.empty()
        .with("table", result.table(exponentiate))
        .with("measure", result.measure(exponentiate))
        .with("caveat", Sensitivity.CAVEAT);
  }
}
