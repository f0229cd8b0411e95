package org.ctwedge.internal.mean;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.table.Prose;

/**
 * A coefficient for each cluster. The clusters become the last covariate, so that they keep their
 * columns when rows are left out or joined.
 */
public final class FixedClusterEffects {
  private static final int MOST_NAMED = 8;

  private FixedClusterEffects() {}

  /** The rows with that covariate, unless they end with it already. */
  public static Rows addTo(Rows rows, String name, List<String> labels) {
    if (present(rows)) {
      return rows;
    }
    double[] codes = new double[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      Arrays.fill(codes, rows.firstRow(i), rows.firstRow(i + 1), i);
    }
    List<Rows.Covariate> covariates = new ArrayList<>(rows.covariates());
    covariates.add(new Rows.Covariate(name, codes, labels));
    return rows.withCovariates(covariates);
  }

  /** The same, where the clusters' names are never shown. */
  public static Rows addTo(Rows rows) {
    return addTo(
        rows,
        "cluster",
        IntStream.rangeClosed(1, rows.clusters()).mapToObj(Integer::toString).toList());
  }

  private static boolean present(Rows rows) {
    if (rows.covariates().isEmpty()) {
      return false;
    }
    Rows.Covariate last = rows.covariates().get(rows.covariates().size() - 1);
    double[] codes = last.values();
    boolean present = last.levels().size() >= rows.clusters();
    for (int i = 0; present && i < rows.clusters(); i++) {
      int first = rows.firstRow(i);
      present =
          (i == 0 || codes[first] > codes[first - 1])
              && Arrays.stream(codes, first, rows.firstRow(i + 1))
                  .allMatch(code -> code == codes[first]);
    }
    return present;
  }

  /**
   * Names the clusters that are seen under one condition only.
   *
   * @throws InputException if all of them are
   */
  public static List<Note> check(Rows rows, List<String> labels) {
    List<String> constant = new ArrayList<>();
    for (int i = 0; i < rows.clusters(); i++) {
      boolean first = rows.treated()[rows.clusterSpell()[i]];
      if (IntStream.range(rows.clusterSpell()[i], rows.clusterSpell()[i + 1])
          .allMatch(spell -> rows.treated()[spell] == first)) {
        constant.add("'" + labels.get(i) + "'");
      }
    }
    if (constant.size() == rows.clusters()) {
      throw new InputException(
          "No cluster changes condition, so fixed cluster effects would absorb the effect of the intervention. Leave out 'cluster_effects'.");
    }
    if (constant.isEmpty()) {
      return List.of();
    }
    return List.of(
        Note.warn(
                "fixed_cluster_one_condition",
                Note.Subject.DESIGN,
                (constant.size() == 1 ? "Cluster " : "Clusters ")
                    + Prose.list(constant, MOST_NAMED)
                    + (constant.size() == 1 ? " never changes" : " never change")
                    + " condition. With fixed cluster effects, such a cluster gives no comparison of the two conditions, and informs only the changes over time and the covariates.")
            .forReader());
  }
}
