package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.mean.NamedContrast;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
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
    FittedModel estimated = FittedModel.of(fit);
    WorkingModel working = estimated.working();
    NamedContrast term = estimated.term(name);
    Rows rows = SortedTrial.of(fit.trial()).atEntry().rows();
    Jackknife refits =
        Jackknife.of(
            estimated,
            2,
            refit -> {
              RefitColumns columns = new RefitColumns(estimated, refit);
              return new double[] {
                columns.estimate(term.contrast()),
                estimated.cox() == null ? 0 : columns.information(term.contrast())
              };
            });
    double[] without = new double[rows.clusters()];
    Arrays.setAll(without, i -> refits.without(i, 0));
    double[] shares =
        estimated.cox() == null
            ? shares(estimated, term)
            : sharesOfLoss(working, term, refits, without.length);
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

  private static double[] shares(FittedModel fit, NamedContrast term) {
    int[] given = fit.clusters();
    double[] own = new Sandwich(fit.working()).shares(term.contrast());
    double[] shares = new double[fit.rows().clusters()];
    for (int k = 0; k < given.length; k++) {
      shares[given[k]] = own[k];
    }
    return shares;
  }

  /** Clusters share a Cox model's risk sets, so each is credited with what is lost without it. */
  private static double[] sharesOfLoss(
      WorkingModel working, NamedContrast term, Jackknife refits, int clusters) {
    double whole = 1 / working.unscaledVariance(term.contrast());
    double[] lost = new double[clusters];
    Arrays.setAll(
        lost,
        i ->
            Double.isNaN(refits.without(i, 0)) ? whole : Math.max(0, whole - refits.without(i, 1)));
    double total = Arrays.stream(lost).sum();
    return Arrays.stream(lost).map(part -> part / total).toArray();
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
