package org.ctwedge.r;

import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Version;
import org.ctwedge.fit.Fit;
import org.ctwedge.frontend.Work;
import org.ctwedge.io.spec.AnalysisFile;
import org.ctwedge.io.spec.Checksums;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.io.spec.ResultsSpec;
import org.ctwedge.io.write.Effects;
import org.ctwedge.results.OutcomeAnalysis;
import org.ctwedge.results.PrintedResults;
import org.ctwedge.results.Rehearsal;
import org.ctwedge.results.TrialResults;
import org.ctwedge.table.Column;
import org.ctwedge.table.Table;

/** Requests about a table of results, and about the analysis file that names its rows. */
final class ResultRequests {
  private ResultRequests() {}

  /**
   * Each analysis is a fit's columns and model with its test, or else the problem that stopped the
   * fit.
   */
  static Fields results(Fields request, List<Note> notes) {
    List<OutcomeAnalysis> analyses =
        request.each("analyses").stream()
            .map(one -> ResultsSpec.analysis(one, () -> fit(one)))
            .toList();
    analyses.forEach(one -> notes.addAll(Effects.ofLevel(one.test().level())));
    Column strata = request.has("strata") ? TrialRequests.column(request.fields("strata")) : null;
    TrialResults results =
        TrialResults.of(analyses, ResultsSpec.multiplicity(request, strata), Work.cores());
    notes.addAll(results.notes(request.flag("with_fits")));
    return Fields.empty()
        .with("table", results.table())
        .with("further", results.further())
        .with("adjustment", results.adjustment())
        .with("by_analysis", results.noteTable())
        .with("version", Version.current());
  }

  private static Fit fit(Fields analysis) {
    if (analysis.has("problem")) {
      throw new InputException(analysis.text("problem"));
    }
    return RecentFits.fit(analysis);
  }

  static Fields printed(Fields request) {
    return Fields.empty().with("table", PrintedResults.of(new Table(columns(request))));
  }

  private static List<Column> columns(Fields request) {
    return request.each("columns").stream().map(TrialRequests::column).toList();
  }

  /** From the path of a file, or from its fields. */
  static Fields file(Fields request) {
    String text = request.has("path") ? null : AnalysisFile.write(request.fields("fields"));
    AnalysisFile file =
        text == null
            ? AnalysisFile.read(TrialRequests.path(request.text("path")))
            : AnalysisFile.parse(text);
    return Fields.empty()
        .with("text", text)
        .with("fields", file.fields())
        .with("title", file.title())
        .with("checksum", file.checksum())
        .with("columns", file.columns())
        .with("analyses", file.analyses())
        .with("outline", file.outline())
        .with("allocation", request.flag("rehearsal") ? file.allocation() : null);
  }

  static Fields checksum(Fields request) {
    return Fields.empty().with("checksum", Checksums.ofColumns(columns(request)));
  }

  static Fields rehearsal(Fields request, List<Note> notes) {
    long seed = request.whole("rehearsal", 1);
    Rehearsal rehearsal = Rehearsal.of(TrialRequests.trial(request.fields("trial")), seed);
    notes.add(Rehearsal.note(seed));
    return Fields.empty()
        .with("conditions", rehearsal.conditions())
        .with(
            "donors",
            Arrays.stream(rehearsal.donorRows())
                .mapToDouble(row -> row < 0 ? Double.NaN : row + 1)
                .toArray());
  }
}
