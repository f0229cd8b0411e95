package org.ctwedge.r;

import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.inference.Selection;
import org.ctwedge.io.spec.AnalysisSpec;
import org.ctwedge.io.spec.Fields;

/** The request for a fit's sensitivity to selective recruitment. */
final class SelectionRequests {
  private SelectionRequests() {}

  static Fields answer(Fields request, List<Note> notes) {
    Selection selection =
        Selection.of(
            FitRequests.fit(request), AnalysisSpec.df(request), AnalysisSpec.level(request));
    double[] differences =
        request.has("difference") ? request.numbers("difference") : new double[0];
    notes.addAll(selection.notes(differences));
    return Fields.empty()
        .with("table", selection.table(differences))
        .with("summary", selection.summary())
        .with("curve", selection.curve(differences))
        .with("covariates", selection.covariates())
        .with("description", selection.describe());
  }
}
