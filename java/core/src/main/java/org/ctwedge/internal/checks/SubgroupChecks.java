package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.Note.Subject;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.SortedTrial;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;

/** Checks that a trial's subgroups can carry their part of a model. */
final class SubgroupChecks {
  private SubgroupChecks() {}

  static void checkSubgroups(SortedTrial trial, Model model, List<Note> notes) {
    Rows rows = trial.rows();
    Rows.Covariate by = rows.subgroup();
    if (by == null) {
      return;
    }
    int first = rows.firstPeriod();
    int levels = by.levels().size();
    // Bit 1 is control, and bit 2 intervention.
    int[][] conditions = new int[levels][rows.lastPeriod() - first + 1];
    List<List<Integer>> clusters = new ArrayList<>();
    by.levels().forEach(level -> clusters.add(new ArrayList<>()));
    int[] latest = new int[levels];
    Arrays.fill(latest, -1);
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        for (int k = rows.spellRow()[s]; k < rows.spellRow()[s + 1]; k++) {
          int level = (int) by.values()[k];
          conditions[level][rows.period()[s] - first] |= rows.treated()[s] ? 2 : 1;
          if (latest[level] != i) {
            latest[level] = i;
            clusters.get(level).add(i);
          }
        }
      }
    }
    for (int level = 0; level < levels; level++) {
      String subgroup = "The subgroup '" + by.levels().get(level) + "' of '" + by.name() + "' ";
      String remedy = " Merge it with another level, or filter it out.";
      int seen = Arrays.stream(conditions[level]).reduce(0, (a, b) -> a | b);
      if (seen != 3) {
        throw new InputException(
            subgroup
                + "is seen only under "
                + (seen == 1 ? "control" : "intervention")
                + ", so its effect cannot be estimated."
                + remedy);
      }
      String lone =
          clusters.get(level).size() > 1
              ? ""
              : "is found in a single cluster, '"
                  + trial.origin().clusters().get(clusters.get(level).get(0))
                  + "', ";
      if (!model.sharedTrend()
          && periodEffects(model.trend())
          && Arrays.stream(conditions[level]).noneMatch(both -> both == 3)) {
        throw new InputException(
            subgroup
                + (lone.isEmpty() ? "never has both conditions in one period, " : lone)
                + "so its effect cannot be told apart from its own period effects."
                + remedy
                + " A 'shared trend' would borrow the other levels' period effects, and is biased if its own differ.");
      }
      if (!lone.isEmpty()) {
        notes.add(
            Note.warn(
                "subgroup_in_one_cluster",
                Subject.DESIGN,
                subgroup + lone + "so its effect has no cluster-robust standard error." + remedy));
      }
    }
  }

  private static boolean periodEffects(Trend trend) {
    return trend.toString().startsWith("period");
  }
}
