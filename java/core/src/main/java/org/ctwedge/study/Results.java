package org.ctwedge.study;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.model.Model;
import org.ctwedge.table.Table;

/**
 * Gathers the parts of a study. The figures do not depend on how it was cut up, or in what order.
 */
public final class Results {
  private final Study study;
  private final List<Runner.AnalysisOfCase> cells;
  private final List<RunningTotals> tallies;
  private final BitSet done = new BitSet();

  private record Row(Runner.AnalysisOfCase cell, int measure, Part.Kept kept) {
    double get(int column) {
      return kept.values().get(measure * ReplicateResult.WIDTH + column);
    }
  }

  Results(Study study, List<Runner.AnalysisOfCase> cells, List<RunningTotals> tallies) {
    this.study = study;
    this.cells = cells;
    this.tallies = tallies;
  }

  /**
   * Adds a part, unless some of its replicates are already here.
   *
   * @return whether it was added
   */
  public boolean add(Part part) {
    Range range = part.range();
    boolean fits = part.totals().size() == tallies.size() && range.last() <= study.replicates();
    for (int k = 0; fits && k < tallies.size(); k++) {
      Part.Totals totals = part.totals().get(k);
      fits =
          tallies.get(k).fits(totals)
              && totals.converged() + totals.boundary() + totals.failed() + totals.infinite()
                  == range.size()
              && totals.kept().size() == (study.keep() ? range.size() : 0);
    }
    if (!fits) {
      throw new InputException(
          "Replicates " + range + " are not from this study. Remove them, and run them again.");
    }
    if (!done.get(range.first(), range.last() + 1).isEmpty()) {
      return false;
    }
    done.set(range.first(), range.last() + 1);
    for (int k = 0; k < tallies.size(); k++) {
      tallies.get(k).merge(part.totals().get(k));
    }
    return true;
  }

  /** The replicates within a range that are still to be run. */
  public List<Range> missing(Range within) {
    List<Range> missing = new ArrayList<>();
    int first = done.nextClearBit(within.first());
    while (first <= within.last()) {
      int next = done.nextSetBit(first);
      int last = next < 0 ? within.last() : Math.min(within.last(), next - 1);
      missing.add(new Range(first, last));
      first = done.nextClearBit(last + 1);
    }
    return missing;
  }

  public List<Performance> performance() {
    List<Performance> rows = new ArrayList<>();
    for (int k = 0; k < cells.size(); k++) {
      Part.Totals totals = tallies.get(k).totals();
      for (int m = 0; m < cells.get(k).measures().size(); m++) {
        rows.add(Performance.of(cells.get(k), m, tallies.get(k), totals));
      }
    }
    return rows;
  }

  /** {@link #performance} as a table. */
  public Table summary() {
    Table.Builder<Performance> table =
        Table.from(performance())
            .text("scenario", Performance::scenario)
            .integer("analysis", Performance::analysisNumber);
    describe(table, row -> row.analysis().model());
    table
        .text("term", Performance::term)
        .text("vcov", Performance::vcov)
        .number("truth", Performance::truth);
    figure(table, "bias", Performance::bias);
    figure(table, "sd", Performance::sd);
    figure(table, "se", Performance::se);
    figure(table, "coverage", Performance::coverage);
    figure(table, "power", Performance::power);
    figure(table, "converged", Performance::converged);
    table
        .number("boundary", Performance::boundary)
        .integer("failed", Performance::failed)
        .integer("used", Performance::used)
        .number("level", row -> row.analysis().level())
        .text("family", row -> row.analysis().model().family().toString())
        .text("link", row -> row.analysis().model().link().toString())
        .text("approach", row -> row.analysis().model().approach().toString())
        .text("estimand", Performance::estimand)
        .integer("infinite", Performance::infinite);
    return withLaterOptions(table, Performance::analysis).build();
  }

  /** These columns appear only where an analysis uses the option. */
  private <T> Table.Builder<T> withLaterOptions(
      Table.Builder<T> table, Function<T, Analysis> analysis) {
    if (cells.stream().anyMatch(cell -> cell.analysis().crossover() != null)) {
      table.text("crossover", row -> Objects.toString(analysis.apply(row).crossover(), "as drawn"));
    }
    if (cells.stream().anyMatch(cell -> cell.analysis().model().fixedClusters())) {
      table.text(
          "cluster_effects",
          row -> analysis.apply(row).model().fixedClusters() ? "fixed" : "random");
    }
    return table;
  }

  private static <T> void describe(Table.Builder<T> table, Function<T, Model> model) {
    table
        .text("correlation", row -> model.apply(row).correlation().toString())
        .text("effect", row -> model.apply(row).effectName())
        .text("trend", row -> model.apply(row).trend().toString())
        .text("random_intervention", row -> model.apply(row).randomIntervention().toString())
        .text("method", row -> model.apply(row).method().toString());
  }

  private static void figure(
      Table.Builder<Performance> table,
      String name,
      Function<Performance, Performance.Figure> figure) {
    table
        .number(name, row -> figure.apply(row).value())
        .number(name + ".mcse", row -> figure.apply(row).mcse());
  }

  /** A row for each replicate, analysis, term and method of inference. */
  public Table replicates() {
    if (!study.keep()) {
      throw new InputException("The study did not keep its replicates. Run it with 'keep'.");
    }
    List<Row> rows = new ArrayList<>();
    for (int k = 0; k < cells.size(); k++) {
      for (Part.Kept kept : tallies.get(k).totals().kept()) {
        for (int m = 0; m < cells.get(k).measures().size(); m++) {
          rows.add(new Row(cells.get(k), m, kept));
        }
      }
    }
    Table.Builder<Row> table =
        Table.from(rows)
            .text("scenario", row -> row.cell.owner().name())
            .integer("analysis", row -> row.cell.number());
    describe(table, row -> row.cell.analysis().model());
    table
        .integer("replicate", row -> row.kept.replicate())
        .text("status", row -> row.kept.infinite() ? "infinite" : row.kept.status().toString())
        .text("term", row -> row.cell.measures().get(row.measure).term())
        .text("vcov", row -> row.cell.measures().get(row.measure).vcov())
        .number("truth", row -> row.cell.measures().get(row.measure).truth())
        .number("estimate", row -> row.get(ReplicateResult.ESTIMATE))
        .number("std.error", row -> row.get(ReplicateResult.STD_ERROR))
        .number("df", row -> row.get(ReplicateResult.DF))
        .number("p.value", row -> row.get(ReplicateResult.P_VALUE))
        .number("conf.low", row -> row.get(ReplicateResult.CONF_LOW))
        .number("conf.high", row -> row.get(ReplicateResult.CONF_HIGH))
        .number("covered", row -> row.get(ReplicateResult.COVERED))
        .text("family", row -> row.cell.analysis().model().family().toString())
        .text("link", row -> row.cell.analysis().model().link().toString())
        .text("approach", row -> row.cell.analysis().model().approach().toString());
    return withLaterOptions(table, row -> row.cell.analysis()).build();
  }

  /** A warning for each analysis with failed fits, or with trials that have no finite estimate. */
  public List<Note> notes() {
    List<Note> notes = new ArrayList<>();
    for (int k = 0; k < cells.size(); k++) {
      Part.Totals totals = tallies.get(k).totals();
      String where =
          "Scenario '"
              + cells.get(k).owner().name()
              + "', analysis "
              + cells.get(k).number()
              + ": ";
      int infinite = 0;
      for (int m = 0; m < cells.get(k).measures().size(); m++) {
        infinite =
            Math.max(infinite, Performance.of(cells.get(k), m, tallies.get(k), totals).infinite());
      }
      if (infinite > 0) {
        notes.add(
            Note.warn(
                "infinite_estimates",
                Note.Subject.PLANNING,
                where
                    + infinite
                    + " of "
                    + done.cardinality()
                    + " trials have no finite estimate of some term, as when an arm has no events. The other figures are of the rest."));
      }
      for (Note note : cells.get(k).analysis().notes(cells.get(k).owner().scenario())) {
        notes.add(note.withText(where + note.text()));
      }
      if (totals.failed() > 0) {
        notes.add(
            Note.warn(
                "failed_fits",
                Note.Subject.PLANNING,
                where
                    + totals.failed()
                    + " of "
                    + done.cardinality()
                    + " fits failed, and are left out of"
                    + " the other figures. Replicate "
                    + totals.firstFailed()
                    + ": "
                    + totals.failure()));
      }
    }
    return notes;
  }
}
