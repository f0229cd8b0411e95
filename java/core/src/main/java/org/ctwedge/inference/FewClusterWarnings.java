package org.ctwedge.inference;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.fit.Fit;
import org.ctwedge.internal.numeric.Distributions;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Prose;

/** Warns of terms that rest on too few clusters for a cluster-robust variance. */
final class FewClusterWarnings {
  /** The coverage of a 95% confidence interval below which the user is warned. */
  private static final double POOR_COVERAGE = 0.915;

  private static final int MOST_NAMED = 5;
  private static final int MOST_WARNINGS = 3;

  private static final String LONE_REMEDY =
      " Use a contrast of the other terms. Only the model-based variance and KR serve for these, and they trust the correlation structure.";

  private FewClusterWarnings() {}

  /**
   * Terms that rest on one cluster, whose variation no such variance can see.
   *
   * @param restsOn for each term, the trial's clusters without any one of which it has no estimate
   */
  static List<Note> lone(
      Fit fit, List<String> terms, IntFunction<List<Integer>> restsOn, Vcov vcov) {
    Map<Integer, List<String>> byCluster = new LinkedHashMap<>();
    for (int k = 0; k < terms.size(); k++) {
      for (int cluster : restsOn.apply(k)) {
        byCluster.computeIfAbsent(cluster, key -> new ArrayList<>()).add(terms.get(k));
      }
    }
    Map<List<String>, List<String>> byTerms = new LinkedHashMap<>();
    byCluster.forEach(
        (cluster, lost) ->
            byTerms
                .computeIfAbsent(lost, key -> new ArrayList<>())
                .add("'" + fit.trial().clusters().get(cluster) + "'"));
    if (byTerms.size() > MOST_WARNINGS) {
      return List.of(
          severalLone(
              fit,
              terms.stream()
                  .filter(term -> byTerms.keySet().stream().anyMatch(lost -> lost.contains(term)))
                  .toList(),
              vcov));
    }
    List<Note> notes = new ArrayList<>();
    byTerms.forEach(
        (lost, clusters) ->
            notes.add(
                Note.warn(
                    "rests_on_one_cluster",
                    Subject.INFERENCE,
                    (clusters.size() == 1 ? "Without cluster " : "Without any one of the clusters ")
                        + Prose.list(clusters, MOST_NAMED)
                        + " there is no estimate of "
                        + String.join(", ", lost)
                        + ", so "
                        + vcov
                        + (vcov.leavesOut() ? " is NA there." : " is too small there.")
                        + LONE_REMEDY)));
    return notes;
  }

  /** That is no surprise where the terms are the clusters' own fixed effects. */
  private static Note severalLone(Fit fit, List<String> lost, Vcov vcov) {
    boolean expected = fit.model().fixedClusters() && !lost.contains(fit.mainTerm());
    String text =
        "The terms "
            + Prose.list(lost, MOST_NAMED)
            + " each rest on a single cluster, so "
            + vcov
            + (vcov.leavesOut() ? " is NA there." : " is too small there.");
    return expected
        ? Note.info(
            "cluster_terms", Subject.INFERENCE, text + " That is usual for fixed cluster effects.")
        : Note.warn("rests_on_one_cluster", Subject.INFERENCE, text + LONE_REMEDY);
  }

  /**
   * Subgroups and conditions that are seen in a few of the trial's many clusters.
   *
   * @param df the degrees of freedom that the terms are given
   */
  static List<Note> smallGroups(Fit fit, List<String> terms, double df) {
    Rows rows = Rows.of(fit.trial());
    List<Note> notes = new ArrayList<>();
    Rows.Covariate subgroup = rows.subgroup();
    for (int level = 0; subgroup != null && level < subgroup.levels().size(); level++) {
      int code = level;
      String name = subgroup.levels().get(level);
      int count =
          clusters(
              rows,
              i ->
                  IntStream.range(rows.firstRow(i), rows.firstRow(i + 1))
                      .anyMatch(row -> subgroup.values()[row] == code));
      List<String> affected =
          terms.stream()
              .filter(
                  term ->
                      term.endsWith(":" + name) || (code == 0 && Inference.comparesSubgroups(term)))
              .toList();
      if (!affected.isEmpty() && tooFew(count, rows.clusters(), df)) {
        notes.add(warning("Subgroup '" + name + "'", count, rows.clusters(), affected));
      }
    }
    for (boolean treated : new boolean[] {false, true}) {
      int count =
          clusters(
              rows,
              i ->
                  IntStream.range(rows.clusterSpell()[i], rows.clusterSpell()[i + 1])
                      .anyMatch(s -> rows.treated()[s] == treated));
      if (!terms.isEmpty() && tooFew(count, rows.clusters(), df)) {
        String condition = treated ? "The intervention" : "The control condition";
        notes.add(warning(condition, count, rows.clusters(), terms));
      }
    }
    return notes;
  }

  private static int clusters(Rows rows, IntPredicate has) {
    return (int) IntStream.range(0, rows.clusters()).filter(has).count();
  }

  /**
   * By the coverage for a mean of m clusters, whose CR3 variance is m/(m − 1) times an unbiased one
   * on m − 1 degrees of freedom. One cluster has a warning of its own.
   */
  private static boolean tooFew(int count, int all, double df) {
    if (count < 2 || 2 * count >= all) {
      return false;
    }
    double reach = Distributions.critical(0.95, df) * Math.sqrt(count / (count - 1.0));
    return 1 - Distributions.twoSided(reach, count - 1) < POOR_COVERAGE;
  }

  private static Note warning(String group, int count, int all, List<String> terms) {
    return Note.warn(
        "few_clusters_in_group",
        Subject.INFERENCE,
        group
            + " is seen in only "
            + count
            + " of the "
            + all
            + " clusters, so these degrees of freedom are too many for "
            + Prose.list(terms, MOST_NAMED)
            + ", and the confidence intervals may be too narrow. Use CR3 with df 'satterthwaite'.");
  }
}
