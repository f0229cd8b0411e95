package org.ctwedge.results;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.support.Progress;
import org.ctwedge.table.Prose;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/** The results of a trial: a row for each outcome, and further rows for its other analyses. */
public final class TrialResults {
  /**
   * A note about one analysis or, without one, about the whole table.
   *
   * @param ofFit whether it is about the data or the fit, and so was known before the table was
   *     made
   */
  private record AnalysisNote(@Nullable OutcomeAnalysis analysis, Note note, boolean ofFit) {}

  private final List<OutcomeResult> rows = new ArrayList<>();
  private final List<AnalysisNote> analysisNotes = new ArrayList<>();
  private final List<Note> familyNotes = new ArrayList<>();
  private final FamilywiseTest familywise;
  private final int analyses;

  private TrialResults(List<OutcomeAnalysis> planned, Multiplicity multiplicity, int threads) {
    analyses = planned.size();
    double fitting = multiplicity.adjustment() == Adjustment.ROMANO_WOLF ? 0 : 1;
    Progress.span(
        0,
        fitting,
        () -> {
          Progress.steps(analyses, k -> run(planned.get(k)));
          return rows;
        });
    familywise = FamilywiseTest.of(select(true), multiplicity, threads, familyNotes);
    select(true).forEach(this::qualifyVerdict);
  }

  private void qualifyVerdict(OutcomeResult main) {
    OutcomeAnalysis own = main.analysis();
    if (main.lostByAdjustment(familywise.adjusted().getOrDefault(own.outcome(), Double.NaN))) {
      String caveat =
          " That is before adjustment for multiplicity. After it, the margin is not met.";
      analysisNotes.replaceAll(
          one ->
              own.equals(one.analysis) && one.note.code().equals("verdict")
                  ? new AnalysisNote(own, one.note.withText(one.note.text() + caveat), false)
                  : one);
    }
    select(false).stream()
        .filter(row -> row.fit() != null && !row.fit().trial().subgroups().isEmpty())
        .map(OutcomeResult::analysis)
        .filter(
            other ->
                other.outcome().equals(own.outcome())
                    && own.test().hasMargin()
                    && !other.test().hasMargin())
        .distinct()
        .forEach(
            other ->
                analysisNotes.add(
                    new AnalysisNote(
                        other,
                        Note.info(
                                "subgroups_without_margin",
                                Subject.INFERENCE,
                                "The margin applies to the overall effect only. Each subgroup has the two-sided test of no effect.")
                            .forReader(),
                        false)));
  }

  /** Runs the analyses. One that fails is shown in its row, and stops no other. */
  public static TrialResults of(
      List<OutcomeAnalysis> analyses, Multiplicity multiplicity, int threads) {
    List<String> names =
        analyses.stream().filter(OutcomeAnalysis::main).map(OutcomeAnalysis::outcome).toList();
    if (names.isEmpty() || new HashSet<>(names).size() < names.size()) {
      throw new InputException(
          "The outcomes are named " + names + ". Give one or more, each with a name of its own.");
    }
    multiplicity.check(names);
    return new TrialResults(analyses, multiplicity, threads);
  }

  private void run(OutcomeAnalysis analysis) {
    List<Note> notes = new ArrayList<>();
    try {
      Fit fit = analysis.fit().get();
      Stream.concat(fit.trial().notes().stream(), fit.notes().stream())
          .forEach(note -> analysisNotes.add(new AnalysisNote(analysis, note, true)));
      rows.addAll(new OutcomeEstimator(analysis, fit, notes).rows());
    } catch (CancellationException stopped) {
      throw stopped;
    } catch (RuntimeException failure) {
      String problem =
          failure instanceof InputException
              ? String.valueOf(failure.getMessage())
              : "ctwedge met a fault of its own; please report it. " + failure;
      rows.add(OutcomeResult.failed(analysis, problem));
      notes.add(Note.warn("outcome_failed", Subject.MODEL, "There is no result. " + problem));
    }
    notes.forEach(note -> analysisNotes.add(new AnalysisNote(analysis, note, false)));
  }

  private List<OutcomeResult> select(boolean main) {
    return rows.stream().filter(row -> row.analysis().main() == main).toList();
  }

  /**
   * The main analyses. The estimate is a ratio where the model gives one, with the standard error
   * of its log.
   */
  public Table table() {
    return ResultColumns.all(
        select(true),
        row -> familywise.adjusted().getOrDefault(row.analysis().outcome(), Double.NaN));
  }

  /** Whether every analysis gave a result. */
  public boolean complete() {
    return rows.stream().allMatch(row -> row.problem() == null);
  }

  /** The subgroup and sensitivity analyses, with the same columns. */
  public Table further() {
    return ResultColumns.all(select(false), row -> Double.NaN);
  }

  /**
   * How the p-values were adjusted, for the reader of a report; empty for one outcome that was not.
   */
  public String adjustment() {
    return familywise.description();
  }

  /**
   * The notes, by outcome, analysis, text, kind, code, subject and audience. One about the whole
   * table has no outcome.
   */
  public Table noteTable() {
    List<AnalysisNote> all = new ArrayList<>(analysisNotes);
    familyNotes.forEach(note -> all.add(new AnalysisNote(null, note, false)));
    return Table.from(all)
        .text("outcome", one -> one.analysis == null ? null : one.analysis.outcome())
        .text("analysis", one -> one.analysis == null ? null : one.analysis.analysis())
        .text("text", one -> one.note.text())
        .text("kind", one -> one.note.warning() ? "warning" : "note")
        .text("code", one -> one.note.code())
        .text("subject", one -> one.note.subject().toString())
        .text("audience", one -> one.note.audience().toString())
        .build();
  }

  /** Each note once. One that is not about every analysis begins with those that it is about. */
  public List<Note> notes(boolean withThoseOfFits) {
    Map<Note, Set<String>> about = new LinkedHashMap<>();
    for (AnalysisNote one : analysisNotes) {
      if (one.analysis != null && (withThoseOfFits || !one.ofFit)) {
        about.computeIfAbsent(one.note, first -> new LinkedHashSet<>()).add(one.analysis.title());
      }
    }
    List<Note> notes = new ArrayList<>();
    about.forEach(
        (note, titles) ->
            notes.add(
                titles.size() == analyses
                    ? note
                    : note.withText(Prose.list(List.copyOf(titles)) + ": " + note.text())));
    notes.addAll(familyNotes);
    return notes;
  }
}
