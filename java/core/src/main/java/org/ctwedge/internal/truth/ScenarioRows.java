package org.ctwedge.internal.truth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;

/**
 * The rows of a scenario before anyone has a time or an outcome. Each cluster-period with people is
 * one spell. People and subgroups are spread evenly through it, where a simulation draws them.
 *
 * @param cluster each spell's row in the design
 * @param effect each spell's true effect and selection, before its subgroups add theirs
 */
public record ScenarioRows(Rows rows, int[] cluster, double[] effect, List<String> names) {
  /**
   * A cluster-period with more people than {@code mostRows} gets that many rows, with counts. If
   * that can happen, each row is split among the subgroups. A cohort always has a row for each
   * visit.
   */
  public static ScenarioRows of(DataGeneratingModel truth, int mostRows) {
    int most = truth.cohort() ? Integer.MAX_VALUE : mostRows;
    int split = most < Integer.MAX_VALUE && truth.groups().ofPerson() ? truth.groups().count() : 1;
    int cells = truth.clusters() * truth.periods();
    int[] clusterSpell = new int[truth.clusters() + 1];
    int[] spellRow = new int[cells + 1];
    int[] cluster = new int[cells];
    int[] period = new int[cells];
    int[] people = new int[cells];
    boolean[] treated = new boolean[cells];
    double[] effect = new double[cells];
    List<String> names = new ArrayList<>();
    int spells = 0;
    boolean counted = split > 1;
    for (int i = 0; i < truth.clusters(); i++) {
      for (int j = 0; j < truth.periods(); j++) {
        people[spells] = truth.size()[i][j];
        if (people[spells] > 0) {
          cluster[spells] = i;
          period[spells] = j + 1;
          treated[spells] = truth.treated()[i][j];
          effect[spells] = truth.effect()[i][j] + truth.selected(i, j + 1);
          counted |= people[spells] > most;
          spellRow[spells + 1] = spellRow[spells] + split * Math.min(people[spells], most);
          spells++;
        }
      }
      if (spells == clusterSpell[i]) {
        throw new InputException(
            "'size' leaves cluster " + (i + 1) + " without people. Remove it from the design.");
      }
      clusterSpell[i + 1] = spells;
      names.add(Integer.toString(i + 1));
    }
    double[] count = counted ? new double[spellRow[spells]] : null;
    for (int s = 0; count != null && s < spells; s++) {
      for (int row = spellRow[s]; row < spellRow[s + 1]; row++) {
        double share = split == 1 ? 1 : truth.groups().shares()[row % split];
        count[row] = share * split * people[s] / (spellRow[s + 1] - spellRow[s]);
      }
    }
    Rows rows =
        new Rows(
            clusterSpell,
            Arrays.copyOf(spellRow, spells + 1),
            Arrays.copyOf(period, spells),
            Arrays.copyOf(treated, spells),
            truth.start(),
            null,
            null,
            count,
            null,
            List.of());
    if (truth.offset() != 0) {
      double[] offset = new double[rows.size()];
      Arrays.fill(offset, truth.offset());
      rows = rows.withOffset(offset);
    }
    if (truth.cohort()) {
      rows = rows.withPerson(people(truth, rows));
    }
    if (truth.groups().any()) {
      rows = rows.withSubgroup(subgroups(truth.groups(), rows, split));
    }
    return new ScenarioRows(rows, cluster, effect, List.copyOf(names));
  }

  /** In each cluster the cohort's members come first, and then those who are seen once. */
  private static int[] people(DataGeneratingModel truth, Rows rows) {
    int[] person = new int[rows.size()];
    for (int i = 0; i < rows.clusters(); i++) {
      int visitor = truth.members(i);
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int first = rows.spellRow()[s];
        int size = rows.spellRow()[s + 1] - first;
        int stayers = truth.stayers(i, rows.period()[s]);
        int member = 0;
        for (int k = 0; k < size; k++) {
          person[first + k] = (k + 1L) * stayers / size > member ? member++ : visitor++;
        }
      }
    }
    return person;
  }

  private static Rows.Covariate subgroups(TrueSubgroups groups, Rows rows, int split) {
    double[] group = new double[rows.size()];
    int[] person = rows.person();
    int[] dealt = BalancedAssignment.groups(groups.ofPerson() ? rows.size() : 0, groups.shares());
    int before = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      int people = 0;
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        int own = person == null ? row - rows.firstRow(i) : person[row];
        people = Math.max(people, own + 1);
        group[row] =
            split > 1 ? row % split : groups.ofPerson() ? dealt[before + own] : groups.of(i, 0);
      }
      before += people;
    }
    return new Rows.Covariate(TrueSubgroups.COLUMN, group, groups.names());
  }
}
