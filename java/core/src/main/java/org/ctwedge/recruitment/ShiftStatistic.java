package org.ctwedge.recruitment;

import java.util.Arrays;
import org.ctwedge.internal.allocation.Allocations;
import org.ctwedge.internal.allocation.Sequences;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.support.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Whether some features of cluster-periods go with being treated.
 *
 * <p>Cluster and period means are taken out of the features, which removes each cluster's own
 * habits and any season that a stratum shares. Cluster i then contributes aᵢ = Σⱼ z̃ᵢⱼfᵢⱼ, where z̃
 * is its treatment less the stratum's mean in that period, and the statistic is (Σa)'(Σaa')⁻¹(Σa).
 * Scaling by Σaa' keeps the test near its level when cell sizes, and so precisions, change with
 * treatment.
 */
final class ShiftStatistic {
  private static final int MOST_SWEEPS = 500;
  private static final double ROUNDING = 1e-10;

  private ShiftStatistic() {}

  /** The share of allocations with a statistic as large as the real one's. */
  static double pValue(Sequences sequences, Allocations allocations, double[][]... features) {
    int[] stratum = sequences.strata();
    int clusters = stratum.length;
    int d = features.length;
    double[][] treatment = treatment(sequences, features[0][0].length, null);
    centrePeriods(treatment, stratum);
    double[][][] centred =
        Arrays.stream(features).map(f -> centred(f, sequences)).toArray(double[][][]::new);
    int[] labels = allocations.get(0);
    int[] distinct = Arrays.stream(labels).distinct().sorted().toArray();
    int[] slot = new int[clusters];
    double[][][] contribution = new double[clusters][distinct.length][d];
    for (int k = 0; k < distinct.length; k++) {
      slot[distinct[k]] = k;
      for (int i = 0; i < clusters; i++) {
        for (int f = 0; f < d; f++) {
          contribution[i][k][f] = product(centred[f][i], treatment[distinct[k]]);
        }
      }
    }
    double observed = 0;
    int extreme = 0;
    for (int allocation = 0; allocation < allocations.count(); allocation++) {
      Parallel.stopIfInterrupted();
      double[] sum = new double[d];
      double[] squares = new double[d * d];
      for (int i = 0; i < clusters; i++) {
        double[] a = contribution[i][slot[allocations.donor(allocation, i)]];
        Vectors.addOuter(squares, d, 1, a, d);
        for (int f = 0; f < d; f++) {
          sum[f] += a[f];
        }
      }
      Cholesky.factor(squares, d, Cholesky.floors(squares, d, ROUNDING));
      double[] solved = sum.clone();
      Cholesky.solve(squares, d, solved);
      double statistic = Vectors.dot(sum, solved);
      observed = allocation == 0 ? statistic : observed;
      extreme += statistic >= observed - 1e-8 ? 1 : 0;
    }
    return (double) extreme / allocations.count();
  }

  /** The difference that treatment makes to a feature, adjusted for cluster and period. */
  static double adjustedDifference(Sequences sequences, double[][] feature) {
    double[][] z = centred(treatment(sequences, feature[0].length, feature), sequences);
    double cross = 0;
    double squares = 0;
    for (int i = 0; i < z.length; i++) {
      cross += product(z[i], feature[i]);
      squares += product(z[i], z[i]);
    }
    return Math.abs(cross) < ROUNDING * squares ? 0 : cross / squares;
  }

  /** The 0/1 design, with NaN wherever {@code mask} has it. */
  private static double[][] treatment(
      Sequences sequences, int periods, double @Nullable [][] mask) {
    double[][] z = new double[sequences.strata().length][periods];
    for (int i = 0; i < z.length; i++) {
      for (int j = 0; j < periods; j++) {
        z[i][j] =
            mask != null && Double.isNaN(mask[i][j]) ? Double.NaN : sequences.treated(i, j) ? 1 : 0;
      }
    }
    return z;
  }

  private static double product(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Double.isNaN(a[j]) ? 0 : a[j] * b[j];
    }
    return sum;
  }

  /**
   * Residuals from period and cluster means. In a parallel design the latter are the shift, and
   * stay.
   */
  private static double[][] centred(double[][] values, Sequences sequences) {
    int[] stratum = sequences.strata();
    double[][] rest = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    for (int sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      for (double[] cluster : sequences.parallel() ? new double[0][] : rest) {
        double mean = Arrays.stream(cluster).filter(Double::isFinite).average().orElse(0);
        Arrays.setAll(cluster, j -> cluster[j] - mean);
      }
      if (centrePeriods(rest, stratum) < ROUNDING / 100) {
        break;
      }
    }
    for (double[] cluster : rest) {
      Arrays.setAll(cluster, j -> Math.abs(cluster[j]) < ROUNDING ? 0 : cluster[j]);
    }
    return rest;
  }

  /** Takes out each stratum's period means, and returns the largest. */
  private static double centrePeriods(double[][] values, int[] stratum) {
    int strata = Arrays.stream(stratum).max().orElse(0) + 1;
    double largest = 0;
    for (int j = 0; j < values[0].length; j++) {
      double[] sum = new double[strata];
      int[] count = new int[strata];
      for (int i = 0; i < values.length; i++) {
        if (!Double.isNaN(values[i][j])) {
          sum[stratum[i]] += values[i][j];
          count[stratum[i]]++;
        }
      }
      for (int i = 0; i < values.length; i++) {
        double mean = sum[stratum[i]] / Math.max(1, count[stratum[i]]);
        values[i][j] -= mean;
        largest = Math.max(largest, Math.abs(mean));
      }
    }
    return largest;
  }
}
