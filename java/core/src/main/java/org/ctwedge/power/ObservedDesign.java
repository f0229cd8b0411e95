package org.ctwedge.power;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.ctwedge.Note;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.simulation.Design;
import org.ctwedge.simulation.Sizes;
import org.ctwedge.trial.Trial;

/** Who was seen when in a real trial, in the terms of a scenario. */
final class ObservedDesign {
  final Design design;
  final Sizes sizes;

  private final Rows rows;

  /** A design has one condition a cell, so a cell with both gets that of most of its people. */
  ObservedDesign(Trial trial, List<Note> notes) {
    rows = Rows.of(trial);
    int periods = rows.lastPeriod() - rows.firstPeriod() + 1;
    double[][] matrix = new double[rows.clusters()][periods];
    int[][] people = new int[rows.clusters()][periods];
    int mixed = 0;
    for (int i = 0; i < matrix.length; i++) {
      double[][] seen = new double[periods][2];
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        seen[rows.period()[s] - rows.firstPeriod()][rows.treated()[s] ? 1 : 0] +=
            rows.people(rows.spellRow()[s], rows.spellRow()[s + 1]);
      }
      for (int j = 0; j < periods; j++) {
        people[i][j] = (int) Math.round(seen[j][0] + seen[j][1]);
        matrix[i][j] = people[i][j] == 0 ? Double.NaN : seen[j][1] > seen[j][0] ? 1 : 0;
        mixed += seen[j][0] > 0 && seen[j][1] > 0 ? 1 : 0;
      }
    }
    if (mixed > 0) {
      notes.add(
          Note.warn(
              "A design changes condition only between periods. The "
                  + mixed
                  + " cluster-periods that had both conditions get that of most of their participants."));
    }
    design = Design.of(matrix);
    sizes = Sizes.ofMatrix(people);
  }

  /** That which gives two periods of a cluster as many people in common, on average. */
  double churn() {
    int[] person = Objects.requireNonNull(rows.person());
    int[][] people = sizes.toArray();
    double common = 0;
    double most = 0;
    for (int i = 0; i < people.length; i++) {
      Map<Integer, Integer> visits = new HashMap<>();
      for (int row = rows.firstRow(i); row < rows.firstRow(i + 1); row++) {
        common += visits.merge(person[row], 1, Integer::sum) - 1;
      }
      for (int j = 0; j < people[i].length; j++) {
        for (int before = 0; before < j; before++) {
          most += Math.min(people[i][j], people[i][before]);
        }
      }
    }
    return most == 0 ? 1 : Math.max(0, 1 - common / most);
  }

  /** Whether each cluster belongs to one subgroup. */
  boolean byCluster() {
    double[] level = Objects.requireNonNull(rows.subgroup()).values();
    for (int i = 0; i < rows.clusters(); i++) {
      if (Arrays.stream(level, rows.firstRow(i), rows.firstRow(i + 1)).distinct().count() > 1) {
        return false;
      }
    }
    return true;
  }

  /** Each subgroup's share of the people or, if it holds whole clusters, of those. */
  List<Double> shares() {
    Rows.Covariate subgroup = Objects.requireNonNull(rows.subgroup());
    boolean whole = byCluster();
    double[] sums = new double[subgroup.levels().size()];
    for (int k = 0; k < (whole ? rows.clusters() : rows.size()); k++) {
      sums[(int) subgroup.values()[whole ? rows.firstRow(k) : k]] += whole ? 1 : rows.weight(k);
    }
    double total = Arrays.stream(sums).sum();
    List<Double> shares = new ArrayList<>();
    Arrays.stream(sums).forEach(sum -> shares.add(sum / total));
    return shares;
  }
}
