package org.ctwedge.r;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.diagnostic.Outcomes;
import org.ctwedge.diagnostic.ParticipantEffects;
import org.ctwedge.diagnostic.ResidualChecks;
import org.ctwedge.fit.Fit;
import org.ctwedge.inference.Prediction;
import org.ctwedge.inference.Vcov;
import org.ctwedge.io.spec.Fields;
import org.ctwedge.table.Column;
import org.ctwedge.table.Numbers;
import org.ctwedge.table.RowKind;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/** Requests for a fit's values by row or by cell. Each is answered by one table. */
final class PredictionRequests {
  private PredictionRequests() {}

  static Fields answer(String name, Fields request, List<Note> notes) {
    if (name.equals("observed")) {
      Trial trial = RecentFits.trial(request.fields("trial"));
      return TrialRequests.describe(trial, notes).with("table", Outcomes.of(trial));
    }
    Fit fit = FitRequests.fit(request);
    if (name.equals("simulate")) {
      return Fields.empty()
          .with("table", simulate(fit, request.integer("nsim"), request.whole("seed", 1)))
          .with("rows_of_codes", Arrays.stream(fit.rowsOfCodes()).asDoubleStream().toArray());
    }
    boolean conditional = request.flag("conditional");
    Table table =
        switch (name) {
          case "outcomes" -> Outcomes.of(fit);
          case "checks" -> ResidualChecks.of(fit);
          case "random" -> fit.randomEffects();
          case "categories" -> Prediction.categories(fit, request.numbers("predictors"));
          case "people" -> ParticipantEffects.of(fit);
          case "matrix" ->
              request.has("newdata") ? prediction(fit, request).modelMatrix() : fit.modelMatrix();
          case "predict" -> predict(fit, request, notes);
          case "residuals" ->
              Table.of(
                  Numbers.of(".resid", fit.residuals(conditional)),
                  Numbers.of(".pearson", fit.pearsonResiduals(conditional)));
          default -> throw new IllegalArgumentException("Unknown request " + name);
        };
    return Fields.empty().with("table", table);
  }

  private static Prediction prediction(Fit fit, Fields request) {
    return Prediction.of(fit, TrialRequests.place(fit.trial(), request.fields("newdata")));
  }

  private static Table predict(Fit fit, Fields request, List<Note> notes) {
    boolean conditional = request.flag("conditional");
    boolean response = request.flag("response");
    Vcov vcov = request.has("vcov") ? Vcov.parse(request.text("vcov")) : null;
    if (!request.has("newdata")) {
      return Prediction.ofOwnRows(fit, vcov, conditional, response);
    }
    Prediction prediction = prediction(fit, request);
    notes.addAll(prediction.notes());
    return prediction.table(vcov, conditional, response);
  }

  private static Table simulate(Fit fit, int count, long seed) {
    if (count < 1) {
      throw new InputException("nsim is " + count + ". Give a number from 1.");
    }
    if (fit.trial().rowMeaning().kind() == RowKind.FREQUENCY) {
      throw new InputException(
          "A row of a frequency table stands for several participants, whose new outcomes would differ. Fit the data with a row for each participant, and simulate from that fit.");
    }
    List<Column> columns = new ArrayList<>();
    for (int k = 1; k <= count; k++) {
      columns.add(Numbers.of("sim_" + k, fit.simulate(seed, k)));
    }
    return new Table(columns);
  }
}
