package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Fitter;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.EffectScale;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.trial.Trial;
import org.jspecify.annotations.Nullable;

/** One model of a sensitivity table: its overall effects, or why it has none. */
record SensitivityFit(
    Model model,
    Status status,
    List<Estimate> effects,
    List<Note> notes,
    @Nullable InputException failure,
    @Nullable EffectScale geometric) {

  /** Models with the same cells share their reduction of the rows. */
  private record Cells(boolean continuous, Trend trend) {}

  /** Fits the models side by side, and keeps their order. */
  static List<SensitivityFit> all(Trial trial, List<Model> models, Vcov vcov, Df df, double level) {
    Map<Cells, List<Model>> shared =
        models.stream()
            .collect(
                Collectors.groupingBy(
                    model -> new Cells(model.correlation().continuous(), model.trend())));
    // The dearest go first, so that no thread is left with one at the end.
    List<Cells> order =
        shared.keySet().stream()
            .sorted(
                Comparator.comparing((Cells cells) -> cells.trend.needsTime())
                    .thenComparing(Cells::continuous)
                    .reversed())
            .toList();
    Map<Model, SensitivityFit> done = new ConcurrentHashMap<>();
    Parallel.forEach(
        order.size(),
        Parallel.spare(),
        k -> {
          Fitter fitter = new Fitter(trial);
          for (Model model : shared.getOrDefault(order.get(k), List.of())) {
            Parallel.stopIfInterrupted();
            done.put(model, of(fitter, model, vcov, df, level));
          }
        });
    return models.stream().map(done::get).toList();
  }

  private static SensitivityFit of(Fitter fitter, Model model, Vcov vcov, Df df, double level) {
    try {
      Fit fit = fitter.fit(model);
      Estimates effects = Inference.of(fit).withDf(df).withLevel(level).effects(vcov);
      List<Note> notes = new ArrayList<>(fit.notes().stream().filter(Note::warning).toList());
      notes.addAll(effects.notes());
      List<Estimate> overall =
          effects.rows().stream()
              .filter(
                  row -> !row.term().startsWith("exposure") && !row.term().startsWith("calendar"))
              .toList();
      boolean logarithm = model.family().continuous() && EffectScale.hasRatio(fit);
      return new SensitivityFit(
          model, fit.status(), overall, notes, null, logarithm ? EffectScale.of(fit, true) : null);
    } catch (InputException failure) {
      String text =
          "There is no estimate under '"
              + model.correlation()
              + "' with the trend '"
              + model.trend()
              + "'. "
              + failure.getMessage();
      return new SensitivityFit(
          model,
          Status.FAILED,
          List.of(),
          List.of(Note.warn("sensitivity_failed", Note.Subject.MODEL, text)),
          failure,
          null);
    }
  }

  /** The terms of the first model that was fitted. If none was, the first one's error is thrown. */
  static List<String> terms(List<SensitivityFit> attempts) {
    InputException first = null;
    for (SensitivityFit attempt : attempts) {
      if (attempt.failure == null) {
        return attempt.effects.stream().map(Estimate::term).toList();
      }
      first = first == null ? attempt.failure : first;
    }
    throw first == null ? new InputException("There is no model to fit. Give a trend.") : first;
  }
}
