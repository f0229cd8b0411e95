package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.Estimated;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.variance.Sandwich;
import org.ctwedge.internal.working.WorkingModel;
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
    Jackknife refits = Jackknife.ofContrasts(estimated, new double[][] {term.contrast()});
    double[] without = new double[shares.length];
    Arrays.setAll(without, i -> refits.without(i, 0));
    List<Cluster> clusters = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      String cluster = fit.trial().clusters().get(i);
      if (Double.isNaN(without[i])) {
        notes.add(
            Note.warn(
                "rests_on_one_cluster",
                Note.Subject.INFERENCE,
                "Without cluster '" + cluster + "' there is no estimate of " + term.name() + "."));
      }
      clusters.add(
          new Cluster(
              cluster, rows.people(rows.firstRow(i), rows.firstRow(i + 1)), shares[i], without[i]));
    }
    return new Influence(term.name(), working.estimate(term.contrast()), clusters, notes);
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
