package org.ctwedge.internal.planning;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;

/**
 * All that an expected deviance needs of one cluster: the true mean and covariance of its cells'
 * means, and the expected sums of squares about them. A cell holds the people of one period,
 * subgroup and stratum or, for a working model in continuous time, a stretch of them.
 */
final class ClusterCellMoments {
  /** A smaller relative deviation from a cell's mean is rounding. */
  private static final double ROUNDING = 1e-12;

  /** Its columns are those of X and then the misfit of the mean. */
  final PlannedCluster cells;

  final double[] weight;
  final double[][] covariance;

  private final int[] cell;
  private final double[] squares;

  /** For each stratum, sums over its periods of w, wP, wP² and w² times a visit's variance. */
  private final double[][] visits;

  ClusterCellMoments(LinearisedCluster one, double[][] columns, int stretches) {
    PlannedCluster rows = one.cluster();
    cell = new int[rows.size()];
    int[] first = assign(rows, stretches);
    int k = first.length;
    double[] people = new double[k];
    for (int row = 0; row < cell.length; row++) {
      people[cell[row]] += rows.people()[row];
    }
    double[] share = new double[cell.length];
    Arrays.setAll(share, row -> rows.people()[row] / people[cell[row]]);
    double[] time = mean(rows.time(), share, k);
    // The strata of a stretch overlap in time, and the filter wants an order.
    Arrays.parallelPrefix(time, Math::max);
    double[][] x = Arrays.stream(columns).map(c -> mean(c, share, k)).toArray(double[][]::new);
    cells = rows.select(first, rows.copies(), time, people, x);
    weight = mean(one.weight(), share, k);
    TrueClusterCovariance truth = one.truth();
    double[] alone = new double[cell.length];
    Arrays.setAll(alone, truth::alone);
    double[] together = mean(truth.together, share, k);
    squares = mean(alone, share, k);
    covariance = new double[k][];
    for (int a = 0; a < k; a++) {
      double[] average = new double[cell.length];
      for (int row = 0; row < cell.length; row++) {
        average[row] = cell[row] == a ? share[row] : 0;
      }
      covariance[a] = mean(truth.times(average), share, k);
      double lost = together[a] - Vectors.dot(average, truth.shared(average));
      squares[a] = (people[a] - 1) * squares[a] + people[a] * lost;
    }
    visits = new double[rows.members().length][4];
    double[] person = mean(truth.person, share, k);
    double[] visit = mean(truth.visit, share, k);
    for (int a = 0; a < k; a++) {
      int s = cells.stratum()[a];
      if (s != PlannedCluster.ONCE) {
        double w = weight[a] * people[a] / rows.members()[s];
        double[] terms = {
          1,
          person[a],
          person[a] * person[a],
          weight[a] * (people[a] > 1 ? squares[a] / (people[a] - 1) : visit[a])
        };
        FlatMatrices.add(visits[s], w, terms);
      }
    }
  }

  /** Numbers the cells in order of their first rows, and returns those rows. */
  private int[] assign(PlannedCluster rows, int stretches) {
    List<Integer> first = new ArrayList<>();
    Map<Long, Integer> known = new HashMap<>();
    for (int from = 0, to = 0; from < cell.length; from = to) {
      while (to < cell.length && rows.period()[to] == rows.period()[from]) {
        to++;
      }
      known.clear();
      long stretch = 0;
      for (int row = from; row < to; row++) {
        if (row > from && rows.time()[row] > rows.time()[row - 1]) {
          stretch = (long) (row - from) * stretches / (to - from);
        }
        long key = (stretch << 40) + ((long) rows.level()[row] << 20) + rows.stratum()[row] + 1;
        if (known.putIfAbsent(key, first.size()) == null) {
          first.add(row);
        }
        cell[row] = known.getOrDefault(key, 0);
      }
    }
    return first.stream().mapToInt(Integer::intValue).toArray();
  }

  private double[] mean(double[] values, double[] share, int count) {
    double[] mean = new double[count];
    for (int row = 0; row < cell.length; row++) {
      mean[cell[row]] += share[row] * values[row];
    }
    return mean;
  }

  /** Adds the weighted cross-products about the cells' means, of people seen once or again. */
  void addWithin(LinearisedCluster one, double[][] columns, double[] once, double[] again) {
    PlannedCluster rows = one.cluster();
    double[] deviation = new double[columns.length];
    for (int row = 0; cells.size() < cell.length && row < cell.length; row++) {
      for (int c = 0; c < deviation.length; c++) {
        deviation[c] = columns[c][row] - cells.x()[c][cell[row]];
        deviation[c] =
            Math.abs(deviation[c]) < ROUNDING * Math.abs(columns[c][row]) ? 0 : deviation[c];
      }
      Vectors.addOuter(
          rows.stratum()[row] == PlannedCluster.ONCE ? once : again,
          deviation.length,
          rows.copies() * rows.people()[row] * weight[cell[row]],
          deviation,
          deviation.length);
    }
  }

  /** What the deviations from the cells' means add to log|V|, but for a constant. */
  double logDeterminantWithin(Covariance working) {
    double sum = 0;
    for (int a = 0; working.person() > 0 && a < weight.length; a++) {
      if (cells.stratum()[a] == PlannedCluster.ONCE) {
        sum += (cells.people()[a] - 1) * Math.log1p(working.person() * weight[a]);
      }
    }
    for (int s = 0; s < visits.length; s++) {
      sum += (cells.members()[s] - 1) * Math.log1p(working.person() * visits[s][0]);
    }
    return sum;
  }

  /** What they add to tr V⁻¹Σ. A stratum of n has n − 1 independent contrasts of people. */
  double traceWithin(Covariance working) {
    double psi = working.person();
    double sum = 0;
    for (int a = 0; a < weight.length; a++) {
      sum += squares[a] / (1 / weight[a] + (cells.stratum()[a] == PlannedCluster.ONCE ? psi : 0));
    }
    for (int s = 0; s < visits.length; s++) {
      double[] v = visits[s];
      sum += (cells.members()[s] - 1) * (v[2] - psi / (1 + psi * v[0]) * (v[3] + v[1] * v[1]));
    }
    return sum;
  }
}
