package org.ctwedge.recruitment;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.fit.Status;
import org.ctwedge.inference.Df;
import org.ctwedge.inference.Estimate;
import org.ctwedge.inference.Estimates;
import org.ctwedge.inference.Inference;
import org.ctwedge.inference.Vcov;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.model.Correlation;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.table.Table;
import org.ctwedge.trial.Trial;

/**
 * The constant or average effect under several correlation structures and trends, side by side. A
 * trend within periods removes the bias from a shift in when people are recruited.
 */
public record Sensitivity(List<Row> rows, List<Note> notes) {
  /** The structures that have a cluster effect. */
  public static final List<Correlation> CORRELATIONS =
      Arrays.stream(Correlation.values()).filter(Correlation::clustered).toList();

  /** Period indicators, and the two trends within periods. */
  public static final List<Trend> TRENDS =
      List.of(Trend.PERIOD, Trend.parse("period+linear"), Trend.parse("period+bins4"));

  /** What the table can and cannot show, for every front end to print with it. */
  public static final String CAVEAT =
      "A trend within periods corrects for when people were recruited. It cannot correct for a change"
          + " in who was recruited. Report every row; the primary model is the one in the protocol.";

  /** One model's result. */
  public record Row(Model model, Status status, Estimate effect) {}

  public Sensitivity {
    rows = List.copyOf(rows);
    notes = List.copyOf(notes);
  }

  /** All four structures and the three usual trends, with CR3 intervals. */
  public static Sensitivity of(Trial trial, Model base) {
    return of(trial, base, CORRELATIONS, TRENDS, Vcov.CR3, Df.DEFAULT, 0.95);
  }

  /** The base model gives the effect, the random intervention effect and the method. */
  public static Sensitivity of(
      Trial trial,
      Model base,
      List<Correlation> correlations,
      List<Trend> trends,
      Vcov vcov,
      Df df,
      double level) {
    if (trends.stream().anyMatch(Trend::needsTime)) {
      Patterns.requireTimes(trial);
    }
    List<Model> models =
        correlations.stream()
            .flatMap(structure -> trends.stream().map(base.with(structure)::with))
            .toList();
    Fit[] fits = new Fit[models.size()];
    Parallel.forEach(fits.length, Parallel.spare(), k -> fits[k] = Fit.of(trial, models.get(k)));
    List<Row> rows = new ArrayList<>();
    Set<Note> notes = new LinkedHashSet<>();
    for (Fit fit : fits) {
      Estimates effects = Inference.of(fit).withDf(df).withLevel(level).effects(vcov);
      rows.add(new Row(fit.model(), fit.status(), effects.rows().get(effects.rows().size() - 1)));
      fit.notes().stream().filter(Note::warning).forEach(notes::add);
      notes.addAll(effects.notes());
    }
    return new Sensitivity(rows, new ArrayList<>(notes));
  }

  public Table table() {
    Table effects = new Estimates(rows.stream().map(Row::effect).toList(), List.of()).table();
    return Table.from(rows)
        .text("correlation", row -> row.model.correlation().toString())
        .text("trend", row -> row.model.trend().toString())
        .columns(effects)
        .text("status", row -> row.status.toString())
        .build();
  }
}
