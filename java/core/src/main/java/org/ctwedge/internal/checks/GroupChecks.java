package org.ctwedge.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.rows.Sorted;
import org.ctwedge.internal.rows.Source;
import org.ctwedge.model.Model;
import org.ctwedge.model.Trend;
import org.ctwedge.table.Labels;

/** Checks that a cohort's people and a trial's subgroups can carry their part of a model. */
final class GroupChecks {
  private GroupChecks() {}

  static void checkCohort(Sorted trial) {
    Rows rows = trial.rows();
    if (rows.person() == null) {
      return;
    }
    int people = rows.cohortSize();
    Source source = trial.origin().source();
    String name = source == null || source.person() == null ? "person" : source.person().name();
    if (people >= rows.size()) {
      throw new InputException(
          ("No value of '%s' repeats within a cluster, so nobody is seen twice and there "
                  + "is no cohort. Leave out 'person', or name the column that follows people from "
                  + "visit to visit.")
              .formatted(name));
    }
    if (people == rows.clusters()) {
      throw new InputException(
          ("Column '%s' has one value in each cluster, so people cannot be told apart from"
                  + " clusters. Leave out 'person', or name the column of people.")
              .formatted(name));
    }
  }

  /** Tells how labels that turn up in several clusters were read. */
  static void noteSharedPeople(Sorted trial, Labels person, List<Note> notes) {
    Rows rows = trial.rows();
    int[] home = new int[person.levels().size()];
    Arrays.fill(home, -1);
    boolean[] shared = new boolean[home.length];
    int labels = 0;
    int sharedLabels = 0;
    String example = "";
    for (int i = 0; i < rows.clusters(); i++) {
      for (int k = rows.firstRow(i); k < rows.firstRow(i + 1); k++) {
        int code = person.code(trial.sourceRow(k));
        if (home[code] < 0) {
          home[code] = i;
          labels++;
        } else if (home[code] != i && !shared[code]) {
          shared[code] = true;
          if (sharedLabels++ == 0) {
            List<String> clusters = trial.origin().clusters();
            example =
                "'%s' is in clusters '%s' and '%s'"
                    .formatted(
                        person.levels().get(code), clusters.get(home[code]), clusters.get(i));
          }
        }
      }
    }
    if (sharedLabels == 0) {
      return;
    }
    // Where numbers restart, every cluster but the largest shares most of its own.
    int sharedRows = 0;
    for (int k = 0; k < rows.size(); k++) {
      sharedRows += shared[person.code(trial.sourceRow(k))] ? 1 : 0;
    }
    notes.add(
        3 * sharedRows > rows.size()
            ? Note.info(
                ("The values of '%s' restart in each cluster, so the same one in two "
                        + "clusters is taken as two people.")
                    .formatted(person.name()))
            : Note.warn(
                ("The values of '%s' look trial-wide, but %s of the %s are in several "
                        + "clusters: %s. Each is taken as a different person in each cluster. "
                        + "Correct the row, or keep a person who moved in one cluster.")
                    .formatted(person.name(), sharedLabels, labels, example)));
  }

  static void checkSubgroups(Sorted trial, Model model, List<Note> notes) {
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
                + ", so it has no effect."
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
                + " A 'shared trend' would borrow the other levels' period effects.");
      }
      if (!lone.isEmpty()) {
        notes.add(
            Note.warn(
                subgroup + lone + "so its effect has no cluster-robust standard error." + remedy));
      }
    }
  }

  private static boolean periodEffects(Trend trend) {
    return trend.toString().startsWith("period");
  }
}
