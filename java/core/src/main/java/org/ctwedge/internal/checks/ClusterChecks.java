package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.internal.rows.selection.RowErrors;
import org.ctwedge.table.Prose;

/** Whether each label of the cluster column is one cluster: not several, and not part of one. */
final class ClusterChecks {
  private static final int FEW = 100;
  private static final Pattern NO_NAME =
      Pattern.compile("(?i)n/?a|nan|null|unknown|missing|[.?-]|-9+");

  private static final Pattern SUM =
      Pattern.compile(
          "(?i)(grand |sub-? ?)?totals?( .*)?|.* total|sum|overall|mean|average|all( (clusters|sites|wards|hospitals|clinics|schools))?");

  private ClusterChecks() {}

  static void check(
      SortedTrial trial,
      String column,
      ConditionGrid conditions,
      List<UnusedColumn> unused,
      List<Note> notes) {
    for (UnusedColumn site : unused) {
      if (site.hint() == ColumnNameHint.SITE && crossed(trial, site.codes(), conditions)) {
        notes.add(
            Note.warn(
                "cluster_labels_reused",
                Subject.DESIGN,
                ("Most labels of '%s' occur under several values of '%s'. If each %s "
                        + "numbers its own clusters, different ones are being merged: give both "
                        + "columns as the 'cluster', '%s' first.")
                    .formatted(column, site.name(), site.name(), site.name())));
        return;
      }
    }
    if (!noteBothConditions(trial, column, notes)) {
      noteStrayCondition(trial, conditions, notes);
    }
    for (String name : trial.origin().clusters()) {
      if (conditions.held.length < FEW && NO_NAME.matcher(name.strip()).matches()) {
        notes.add(
            Note.warn(
                "cluster_named_missing",
                Subject.DATA,
                ("Column '%s' has a cluster named '%s'. If that means that the cluster is "
                        + "unknown, mark it as missing.")
                    .formatted(column, name)));
      }
    }
    List<String> sums =
        trial.origin().clusters().stream()
            .filter(name -> SUM.matcher(name.strip()).matches())
            .toList();
    if (!sums.isEmpty() && sums.size() < conditions.held.length) {
      notes.add(
          Note.warn(
              "cluster_named_total",
              Subject.DATA,
              "Column '%s' has a cluster named %s. If its rows add up the others, everybody is counted twice: leave them out."
                  .formatted(column, RowErrors.quoted(sums))));
    }
    if (conditions.periods > 2 && conditions.cells() == conditions.held.length) {
      notes.add(
          Note.warn(
              "clusters_seen_once",
              Subject.DESIGN,
              ("No label of '%s' is seen in more than one period. If it names participants or "
                      + "cluster-periods, the clusters are overcounted and the standard errors too small: "
                      + "name the unit that was randomised.")
                  .formatted(column)));
    }
  }

  /** One switch can split one period. With times, a period counts only if it switches twice. */
  private static boolean noteBothConditions(SortedTrial trial, String column, List<Note> notes) {
    Rows rows = trial.rows();
    int needed = rows.time() == null ? 2 : 3;
    for (int i = 0; i < rows.clusters(); i++) {
      List<String> periods = new ArrayList<>();
      int run = 1;
      for (int s = rows.clusterSpell()[i] + 1; s < rows.clusterSpell()[i + 1]; s++) {
        run = rows.period()[s] == rows.period()[s - 1] ? run + 1 : 1;
        if (run == needed) {
          periods.add(trial.origin().periodName(rows.period()[s]));
        }
      }
      if (periods.size() > 1) {
        notes.add(
            Note.warn(
                "conditions_mixed",
                Subject.DESIGN,
                ("Cluster '%s' holds both conditions in several periods: %s. If the labels"
                        + " of '%s' are reused across sites, give both columns as the 'cluster', as"
                        + " in hospital and ward. If '%s' is what each participant received, give what "
                        + "the cluster was allocated.")
                    .formatted(
                        trial.origin().clusters().get(i),
                        Prose.list(periods, 8),
                        column,
                        trial.origin().treatment().column())));
        return true;
      }
    }
    return false;
  }

  /** A period with both conditions, between two that agree, is no switch. */
  private static void noteStrayCondition(
      SortedTrial trial, ConditionGrid conditions, List<Note> notes) {
    for (int i = 0; i < conditions.held.length; i++) {
      byte[] held = conditions.held[i];
      for (int j = 1; j + 1 < held.length; j++) {
        if (held[j] == ConditionGrid.BOTH
            && held[j - 1] == held[j + 1]
            && (held[j - 1] == ConditionGrid.CONTROL || held[j - 1] == ConditionGrid.TREATED)) {
          notes.add(
              Note.warn(
                  "condition_stray",
                  Subject.DESIGN,
                  ("Cluster '%s' holds both conditions in period %s, but only %s in the "
                          + "periods on either side. Check '%s' there.")
                      .formatted(
                          trial.origin().clusters().get(i),
                          trial.origin().periodName(conditions.first + j),
                          held[j - 1] == ConditionGrid.CONTROL ? "control" : "the intervention",
                          trial.origin().treatment().column())));
          return;
        }
      }
    }
  }

  /**
   * Whether clusters straddle sites. A cluster's people may well come from several hospitals, so
   * the sites must also explain its mixed periods, or hold its rows in separate blocks.
   */
  private static boolean crossed(SortedTrial trial, int[] site, ConditionGrid conditions) {
    Rows rows = trial.rows();
    int straddling = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      int own = site[trial.sourceRow(rows.firstRow(i))];
      for (int k = rows.firstRow(i); k < rows.firstRow(i + 1); k++) {
        int other = site[trial.sourceRow(k)];
        if (own >= 0 && other >= 0 && other != own) {
          straddling++;
          break;
        }
        own = own < 0 ? other : own;
      }
    }
    if (2 * straddling <= rows.clusters()) {
      return false;
    }
    long mixed = 0;
    for (byte[] cluster : conditions.held) {
      for (byte cell : cluster) {
        mixed += cell == ConditionGrid.BOTH ? 1 : 0;
      }
    }
    return (mixed > 1 && rows.size() > 2 * rows.spells() && separates(trial, site))
        || inBlocks(trial, site);
  }

  /** Whether no cluster holds both conditions in one period at one site. */
  private static boolean separates(SortedTrial trial, int[] site) {
    Rows rows = trial.rows();
    for (int i = 0; i < rows.clusters(); i++) {
      Map<List<Integer>, Boolean> seen = new HashMap<>();
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {
          Boolean before =
              seen.put(List.of(rows.period()[s], site[trial.sourceRow(k)]), rows.treated()[s]);
          if (before != null && before != rows.treated()[s]) {
            return false;
          }
        }
      }
    }
    return true;
  }

  /** Whether the file lists the rows of each cluster site by site. */
  private static boolean inBlocks(SortedTrial trial, int[] site) {
    Rows rows = trial.rows();
    int[] cluster = new int[site.length];
    Arrays.fill(cluster, -1);
    for (int i = 0; i < rows.clusters(); i++) {
      for (int k = rows.firstRow(i); k < rows.firstRow(i + 1); k++) {
        cluster[trial.sourceRow(k)] = i;
      }
    }
    int[] latest = new int[rows.clusters()];
    Arrays.fill(latest, -1);
    int changes = 0;
    for (int row = 0; row < site.length; row++) {
      if (cluster[row] >= 0 && site[row] >= 0) {
        changes += latest[cluster[row]] == site[row] ? 0 : 1;
        latest[cluster[row]] = site[row];
      }
    }
    long sites = Arrays.stream(site).filter(code -> code >= 0).distinct().count();
    return changes <= sites * rows.clusters() && 3 * changes < rows.size();
  }
}
