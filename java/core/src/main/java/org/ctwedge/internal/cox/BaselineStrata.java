package org.ctwedge.internal.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.model.Model;

/**
 * Which rows share a baseline hazard. Each cluster has its own under fixed cluster effects.
 * Otherwise each period has, if the trend has a level for each, and separately in every batch and
 * subgroup that has its own trend.
 */
final class BaselineStrata {
  private final Model model;
  private final Map<List<Integer>, Integer> numbers = new HashMap<>();

  /** Numbers the strata that occur in these rows. */
  BaselineStrata(Rows rows, Model model) {
    this.model = model;
    visit(rows, true);
  }

  /** Each row's stratum, or −1 if the fit had no such stratum. */
  int[] of(Rows rows) {
    return visit(rows, false);
  }

  private int[] visit(Rows rows, boolean numbering) {
    List<double[]> codes = codes(rows);
    boolean byPeriod = !model.fixedClusters() && model.trend().hasPeriodIndicators();
    int[] stratum = new int[rows.size()];
    for (int s = 0; s < rows.spells(); s++) {
      for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
        if (row > rows.spellRow()[s] && likeLast(codes, row)) {
          stratum[row] = stratum[row - 1];
          continue;
        }
        List<Integer> key = new ArrayList<>(List.of(byPeriod ? rows.period()[s] : 0));
        for (double[] column : codes) {
          key.add((int) column[row]);
        }
        if (numbering) {
          numbers.putIfAbsent(key, numbers.size());
        }
        stratum[row] = numbers.getOrDefault(key, -1);
      }
    }
    return stratum;
  }

  private static boolean likeLast(List<double[]> codes, int row) {
    for (double[] column : codes) {
      if (column[row] != column[row - 1]) {
        return false;
      }
    }
    return true;
  }

  private List<double[]> codes(Rows rows) {
    if (model.fixedClusters()) {
      return List.of(rows.covariates().get(rows.covariates().size() - 1).values());
    }
    List<double[]> codes = new ArrayList<>();
    for (Rows.Covariate groups :
        Arrays.asList(rows.trendStratum(), model.sharedTrend() ? null : rows.subgroup())) {
      if (groups != null && model.trend().hasPeriodIndicators()) {
        codes.add(groups.values());
      }
    }
    return codes;
  }

  /** Numbers the pairs of two codes that occur, from 0. */
  static int[] cross(int[] first, int[] second) {
    Map<Long, Integer> seen = new HashMap<>();
    int[] both = new int[first.length];
    for (int row = 0; row < both.length; row++) {
      both[row] =
          seen.computeIfAbsent((long) first[row] * both.length + second[row], pair -> seen.size());
    }
    return both;
  }
}
