package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.support.Parallel;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.working.WorkingModel;
import org.ctwedge.model.Model;
import org.ctwedge.table.Table;
import org.jspecify.annotations.Nullable;

/**
 * What each cluster does to an effect, from a full refit without it.
 *
 * @param estimate the effect from all clusters
 */
public record Influence(String term, double estimate, List<Cluster> clusters, List<Note> notes) {
  /**
   * One cluster.
   *
   * @param information its share of the information about the effect; the shares add up to 1
   * @param without the estimate without it, or NaN if there is none
   */
  public record Cluster(String name, double people, double information, double without) {}

  public Influence {
    clusters = List.copyOf(clusters);
    notes = List.copyOf(notes);
  }

  /** For a term or, if it is null, for {@link Fit#mainTerm}. */
  public static Influence of(Fit fit, @Nullable String name) {
    Estimated estimated = Estimated.of(fit);
    WorkingModel working = estimated.working();
    Term term = estimated.term(name);
    Sandwich sandwich = new Sandwich(working);
    Rows rows = estimated.rows();
    int[] given = estimated.clusters();
    double[] own = sandwich.shares(term.contrast());
    double[] shares = new double[rows.clusters()];
    for (int k = 0; k < given.length; k++) {
      shares[given[k]] = own[k];
    }
    List<Integer> needed = sandwich.restsOn(term.contrast()).stream().map(k -> given[k]).toList();
    double[] without = new double[shares.length];
    Parallel.forEach(
        without.length,
        Parallel.spare(),
        i ->
            without[i] =
                needed.contains(i) ? Double.NaN : refit(rows.without(i), fit.model(), term.name()));
    List<Cluster> clusters = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      String cluster = fit.trial().clusters().get(i);
      if (Double.isNaN(without[i])) {
        notes.add(
            Note.warn(
                "Without cluster '" + cluster + "' there is no estimate of " + term.name() + "."));
      }
      clusters.add(
          new Cluster(
              cluster, rows.people(rows.firstRow(i), rows.firstRow(i + 1)), shares[i], without[i]));
    }
    return new Influence(term.name(), working.estimate(term.contrast()), clusters, notes);
  }

  private static double refit(Rows rows, Model model, String term) {
    try {
      Estimated rest = Estimated.of(rows, model);
      return rest.working().estimate(rest.term(term).contrast());
    } catch (InputException notEstimable) {
      return Double.NaN;
    }
  }

  public Table table() {
    return Table.from(clusters)
        .text("cluster", Cluster::name)
        .text("term", cluster -> term)
        .number("people", Cluster::people)
        .number("information", Cluster::information)
        .number("estimate", Cluster::without)
        .number("change", cluster -> cluster.without - estimate)
        .build();
  }
}
