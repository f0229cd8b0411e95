package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.likelihood.Problem;
import org.ctwedge.internal.likelihood.Solution;
import org.ctwedge.internal.mean.Term;
import org.ctwedge.internal.optimise.Optimum;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.variance.Sandwich;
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

  /** For a term or, if it is null, for the constant effect or the average. */
  public static Influence of(Fit fit, @Nullable String name) {
    Solution solution = fit.optimum().successful().solution();
    Term term = Term.find(solution.problem(), fit.model().effect(), name);
    Sandwich sandwich = new Sandwich(solution);
    double[] shares = sandwich.shares(term.contrast());
    List<Integer> needed = sandwich.restsOn(term.contrast());
    Rows rows = Rows.of(fit.trial());
    List<Cluster> clusters = new ArrayList<>();
    List<Note> notes = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      String cluster = fit.trial().clusters().get(i);
      double without =
          needed.contains(i) ? Double.NaN : refit(rows.without(i), fit.model(), term.name());
      if (Double.isNaN(without)) {
        notes.add(
            Note.warn(
                "Without cluster '" + cluster + "' there is no estimate of " + term.name() + "."));
      }
      clusters.add(
          new Cluster(
              cluster, rows.people(rows.firstRow(i), rows.firstRow(i + 1)), shares[i], without));
    }
    return new Influence(term.name(), solution.estimate(term.contrast()), clusters, notes);
  }

  private static double refit(Rows rows, Model model, String term) {
    try {
      Problem problem = Problem.of(rows, Problem.reduce(rows, model), model, "y");
      return Optimum.find(problem, model)
          .successful()
          .solution()
          .estimate(Term.find(problem, model.effect(), term).contrast());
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
