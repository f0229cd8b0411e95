package org.ctwedge.internal.truth;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.InputException;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Scenario;

/**
 * The rows of a scenario before anyone has a time or an outcome. Each cluster-period with people is
 * one spell.
 *
 * @param cluster each spell's row in the design
 * @param effect each spell's true effect
 */
public record Skeleton(Rows rows, int[] cluster, double[] effect, List<String> names) {
  /** A cluster-period with more people than {@code mostRows} gets that many rows, with counts. */
  public static Skeleton of(Scenario scenario, int mostRows) {
    Design design = scenario.design();
    double[][] effects = scenario.effectByCell();
    int cells = design.clusters() * design.periods();
    int[] clusterSpell = new int[design.clusters() + 1];
    int[] start = new int[design.clusters()];
    int[] spellRow = new int[cells + 1];
    int[] cluster = new int[cells];
    int[] period = new int[cells];
    int[] people = new int[cells];
    boolean[] treated = new boolean[cells];
    double[] effect = new double[cells];
    List<String> names = new ArrayList<>();
    int spells = 0;
    boolean counted = false;
    for (int i = 0; i < design.clusters(); i++) {
      for (int j = 1; j <= design.periods(); j++) {
        people[spells] = scenario.size(i, j);
        if (people[spells] > 0) {
          cluster[spells] = i;
          period[spells] = j;
          treated[spells] = design.treated(i, j);
          effect[spells] = effects[i][j - 1];
          counted |= people[spells] > mostRows;
          spellRow[spells + 1] = spellRow[spells] + Math.min(people[spells], mostRows);
          spells++;
        }
      }
      if (spells == clusterSpell[i]) {
        throw new InputException(
            "'size' leaves cluster " + (i + 1) + " without people. Remove it from the design.");
      }
      start[i] = design.start(i);
      clusterSpell[i + 1] = spells;
      names.add(Integer.toString(i + 1));
    }
    double[] count = counted ? new double[spellRow[spells]] : null;
    for (int s = 0; count != null && s < spells; s++) {
      Arrays.fill(
          count,
          spellRow[s],
          spellRow[s + 1],
          (double) people[s] / (spellRow[s + 1] - spellRow[s]));
    }
    Rows rows =
        new Rows(
            clusterSpell,
            Arrays.copyOf(spellRow, spells + 1),
            Arrays.copyOf(period, spells),
            Arrays.copyOf(treated, spells),
            start,
            null,
            null,
            count,
            null,
            List.of());
    return new Skeleton(rows, cluster, effect, List.copyOf(names));
  }
}
