package org.ctwedge.internal.likelihood;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ctwedge.internal.likelihood.reduction.CellSummaryRows;
import org.ctwedge.internal.likelihood.reduction.NonzeroEntries;
import org.ctwedge.internal.likelihood.reduction.SufficientStatistics;
import org.ctwedge.internal.numeric.Vectors;

/**
 * A coarse model of residuals in continuous time, which estimates θ at any rate of decay in a few
 * microseconds.
 *
 * <p>Neighbouring cells are merged in pairs, and those again, until a cluster is one block. Each
 * merger of blocks A and B gives a contrast d, and the contrasts are nearly independent:
 *
 * <pre>
 *   d² = w(mean of A − mean of B)²         w = nA·nB/(nA + nB)
 *   E d² = σ²(1 + θh)                      h = w(gAA + gBB − 2gAB)
 * </pre>
 *
 * <p>where g is the mean of φ over pairs. Contrasts of like weight and distance are pooled.
 */
final class HaarContrasts {
  /** Pools span a factor of 2 in weight and in distance, over this many such factors about 1. */
  private static final int OCTAVES = 32;

  private static final int MOST_STEPS = 15;

  /** Below this, a series takes the place of a difference that would lose its digits. */
  private static final double TINY = 1e-3;

  /** In deviance. */
  private static final double SETTLED = 0.01;

  /** Sums over like contrasts. Those that describe the blocks are weighted by w. */
  private static final class Pool {
    boolean wholeCluster;
    double count;
    double squares;
    double weight;
    double distance;

    /** Of two participants in one block: the chance that they share a cell, and their mean gap. */
    double tied;

    double gap;
  }

  private final Pool[] table = new Pool[OCTAVES * (OCTAVES + 1)];
  private final List<Pool> pools = new ArrayList<>();
  private final double[] n;
  private final double[] time;
  private final double[] mean;
  private final double[] tied;
  private final double[] gap;
  private final double withinSquares;
  private final double observations;
  private final boolean knownVariance;

  /** From the residuals of a fit at any plausible covariance. */
  HaarContrasts(LeastSquaresSolution pilot) {
    CellSummaryRows cells = pilot.problem().cells();
    observations = pilot.observations();
    knownVariance = pilot.problem().knownVariance();
    double[] contrast = new double[cells.width];
    contrast[cells.outcome] = 1;
    for (int k = 0; k < pilot.columns(); k++) {
      contrast[pilot.problem().fixed()[k]] = -pilot.beta()[k];
    }
    withinSquares =
        Math.max(
            0, Vectors.quadratic(cells.totalWithin, Arrays.copyOf(contrast, cells.withinWidth)));
    int most = 0;
    for (int i = 0; i < cells.clusters(); i++) {
      most = Math.max(most, cells.count(i));
    }
    n = new double[most];
    time = new double[most];
    mean = new double[most];
    tied = new double[most];
    gap = new double[most];
    for (int i = 0; i < cells.clusters(); i++) {
      int blocks = load(cells, i, contrast);
      while (blocks > 1) {
        blocks = mergePairs(blocks);
      }
      Pool pool = pool(n[0], OCTAVES);
      pool.wholeCluster = true;
      add(pool, n[0], mean[0], 0, tied[0], gap[0]);
    }
  }

  /** Makes each cell of a cluster a block, and returns their number. */
  private int load(CellSummaryRows cells, int cluster, double[] contrast) {
    SufficientStatistics data = cells.reduction;
    NonzeroEntries entries = cells.entries(cells.clusters);
    int first = data.runCell[cells.clusters.first()[cluster]];
    int count = cells.count(cluster);
    System.arraycopy(data.n, first, n, 0, count);
    Arrays.fill(tied, 0, count, 1);
    Arrays.fill(gap, 0, count, 0);
    double now = 0;
    for (int k = 0; k < count; k++) {
      now += data.gap[first + k];
      time[k] = now;
    }
    for (int run = cells.clusters.first()[cluster];
        run < cells.clusters.first()[cluster + 1];
        run++) {
      int[] active = entries.active()[run];
      double[] multiple = new double[1 + active.length];
      for (int e = entries.first()[run]; e < entries.first()[run + 1]; e++) {
        multiple[entries.base()[e]] += entries.multiple()[e] * contrast[entries.column()[e]];
      }
      int from = data.runCell[run] - first;
      int to = data.runCell[run + 1] - first;
      Arrays.fill(mean, from, to, multiple[0]);
      for (int base = 0; base < active.length; base++) {
        double[] column = data.mean[active[base]];
        double factor = multiple[base + 1];
        for (int k = from; k < to; k++) {
          mean[k] += factor * column[first + k];
        }
      }
    }
    return count;
  }

  /**
   * A block waits a round if its neighbour is much closer to the next, so close cells meet first.
   */
  private int mergePairs(int blocks) {
    int next = 0;
    for (int k = 0; k < blocks; next++) {
      if (k + 1 == blocks
          || (k + 2 < blocks && time[k + 1] - time[k] > 4 * (time[k + 2] - time[k + 1]))) {
        n[next] = n[k];
        time[next] = time[k];
        mean[next] = mean[k];
        tied[next] = tied[k];
        gap[next] = gap[k];
        k++;
      } else {
        merge(k, k + 1, next);
        k += 2;
      }
    }
    return next;
  }

  private void merge(int a, int b, int into) {
    double total = n[a] + n[b];
    double second = n[b] / total;
    double first = 1 - second;
    double w = n[a] * second;
    double distance = time[b] - time[a];
    double difference = mean[b] - mean[a];
    add(
        pool(w, octave(distance)),
        w,
        difference,
        distance,
        (tied[a] + tied[b]) / 2,
        (gap[a] + gap[b]) / 2);
    n[into] = total;
    time[into] = time[a] + second * distance;
    mean[into] = mean[a] + second * difference;
    tied[into] = first * first * tied[a] + second * second * tied[b];
    gap[into] = first * first * gap[a] + second * second * gap[b] + 2 * first * second * distance;
  }

  private static int octave(double value) {
    return Math.max(0, Math.min(OCTAVES - 1, Math.getExponent(value) + OCTAVES / 2));
  }

  private Pool pool(double weight, int row) {
    int index = row * OCTAVES + octave(weight);
    if (table[index] == null) {
      table[index] = new Pool();
      pools.add(table[index]);
    }
    return table[index];
  }

  private static void add(
      Pool pool, double w, double difference, double distance, double tied, double gap) {
    pool.count++;
    pool.squares += w * difference * difference;
    pool.weight += w;
    pool.distance += w * distance;
    pool.tied += w * tied;
    pool.gap += w * gap;
  }

  /** h, with each block's times taken as uniform on an interval that has their mean gap. */
  private static double excess(Pool pool, double lambda) {
    double tied = pool.tied / pool.weight;
    double width = 3 * lambda * pool.gap / pool.weight;
    double within = width == 0 ? 1 : tied + (1 - tied) * meanCorrelation(width / (1 - tied));
    if (pool.wholeCluster) {
      return pool.weight / pool.count * within;
    }
    double distance = lambda * pool.distance / pool.weight;
    double reach = Math.min(width, distance);
    double edge = reach < TINY ? 1 - reach / 2 : (1 - Math.exp(-reach)) / reach;
    double between = Math.exp(reach - distance) * edge * edge;
    return Math.max(0, 2 * pool.weight / pool.count * (within - between));
  }

  /** The mean of φ over two uniform times, where x is λ times the length of their interval. */
  private static double meanCorrelation(double x) {
    return x < TINY ? 1 - x / 3 : 2 * (x - 1 + Math.exp(-x)) / (x * x);
  }

  /** The θ that fits the contrasts best, by Fisher scoring. It may be infinite or NaN. */
  double processVariance(double lambda) {
    double[] h = new double[pools.size()];
    Arrays.setAll(h, k -> excess(pools.get(k), lambda));
    double theta = 0;
    for (int iteration = 0; iteration < MOST_STEPS; iteration++) {
      double squares = withinSquares;
      double observed = 0;
      double expected = 0;
      double information = 0;
      for (int k = 0; k < h.length; k++) {
        Pool pool = pools.get(k);
        double precision = 1 / (1 + theta * h[k]);
        double slope = h[k] * precision;
        squares += pool.squares * precision;
        observed += pool.squares * precision * slope;
        expected += pool.count * slope;
        information += pool.count * slope * slope;
      }
      double score = (knownVariance ? observed : observed * observations / squares) - expected;
      information -= knownVariance ? 0 : expected * expected / observations;
      theta = Math.max(theta / 4, theta + score / information);
      if (theta == 0 || score * score < SETTLED * information) {
        break;
      }
    }
    return theta;
  }
}
