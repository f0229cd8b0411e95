package org.ctwedge.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;

/**
 * Pools neighbouring clusters that differ in nothing but y, as those of a simulated sequence do.
 *
 * <p>Their cross-products add up to g copies of one cluster with their mean y, plus those of the
 * deviations from it, in which X is zero. The deviations enter only through their k by k sum of
 * squares, so the columns of its Cholesky factor stand in for them all.
 */
final class Pool {
  private static final double ROUNDING = 1e-14;

  private Pool() {}

  static Steps of(Steps clusters, int width, int outcome) {
    List<int[]> groups = new ArrayList<>();
    int blocks = 0;
    for (int from = 0; from < clusters.blocks(); ) {
      int to = from + 1;
      while (to < clusters.blocks() && alike(clusters, from, to, width, outcome)) {
        to++;
      }
      groups.add(new int[] {from, to});
      blocks += 1 + Math.min(to - from - 1, clusters.length(from));
      from = to;
    }
    if (groups.size() == clusters.blocks()) {
      return clusters;
    }
    int[] first = new int[blocks + 1];
    int block = 0;
    for (int[] group : groups) {
      for (int k = Math.min(group[1] - group[0] - 1, clusters.length(group[0]));
          k >= 0;
          k--, block++) {
        first[block + 1] = first[block] + clusters.length(group[0]);
      }
    }
    Steps pooled = Steps.allocate(first, width);
    block = 0;
    for (int[] group : groups) {
      double[][] outcomes = outcomes(clusters, group[0], group[1], width, outcome);
      for (int k = 0; k < outcomes.length; k++, block++) {
        copy(clusters, group[0], pooled, block, width);
        pooled.copies()[block] = k == 0 ? group[1] - group[0] : 0;
        for (int step = first[block]; step < first[block + 1]; step++) {
          pooled.row()[step * width + outcome] = outcomes[k][step - first[block]];
          pooled.reach()[step] = k == 0 ? pooled.reach()[step] : outcome + 1;
        }
      }
    }
    return pooled;
  }

  private static boolean alike(Steps steps, int a, int b, int width, int outcome) {
    boolean alike = steps.length(a) == steps.length(b);
    for (int k = 0; alike && k < steps.length(a); k++) {
      int s = steps.first()[a] + k;
      int t = steps.first()[b] + k;
      alike = steps.n()[s] == steps.n()[t] && steps.gap()[s] == steps.gap()[t];
      for (int c = 0; alike && c < width; c++) {
        alike = c == outcome || steps.row()[s * width + c] == steps.row()[t * width + c];
      }
    }
    return alike;
  }

  /** The group's mean y, followed by as few deviations as will do. */
  private static double[][] outcomes(Steps steps, int from, int to, int width, int outcome) {
    int length = steps.length(from);
    double[][] all = new double[to - from][length];
    double[] squares = new double[length * length];
    for (int g = 0; g < all.length; g++) {
      // Helmert's contrasts: each cluster against the mean of those before it.
      double scale = Math.sqrt(g / (g + 1.0));
      for (int k = 0; k < length; k++) {
        double deviation = steps.row()[(steps.first()[from + g] + k) * width + outcome] - all[0][k];
        all[g][k] = scale * deviation;
        all[0][k] += deviation / (g + 1);
      }
      Vectors.addOuter(squares, length, g == 0 ? 0 : 1, all[g], length);
    }
    if (all.length <= length + 1) {
      return all;
    }
    Cholesky.factor(squares, length, Cholesky.floors(squares, length, ROUNDING));
    for (int column = 0; column < length; column++) {
      for (int k = 0; k < length; k++) {
        all[1 + column][k] = k < column ? 0 : squares[k * length + column];
      }
    }
    return Arrays.copyOf(all, length + 1);
  }

  private static void copy(Steps source, int cluster, Steps target, int block, int width) {
    int from = source.first()[cluster];
    int to = target.first()[block];
    int length = source.length(cluster);
    System.arraycopy(source.row(), from * width, target.row(), to * width, length * width);
    System.arraycopy(source.reach(), from, target.reach(), to, length);
    System.arraycopy(source.n(), from, target.n(), to, length);
    System.arraycopy(source.gap(), from, target.gap(), to, length);
  }
}
