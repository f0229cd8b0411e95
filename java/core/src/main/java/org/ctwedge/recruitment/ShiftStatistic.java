package org.ctwedge.recruitment;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.ctwedge.internal.allocation.AllocatedSequences;
import org.ctwedge.internal.allocation.ReassignedAllocations;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.support.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * Whether some features of cluster-periods go with being treated. Arrays are by cluster and then by
 * period, with NaN where there is no value.
 *
 * <p>Cluster and period means are taken out of the features, which removes each cluster's own
 * habits and any season that a stratum shares. Cluster i then contributes aᵢ = Σⱼ wᵢⱼz̃ᵢⱼfᵢⱼ, where
 * z̃ is its treatment less the stratum's mean in that period, and the statistic is
 * (Σa)'(Σaa')⁻¹(Σa). Scaling by Σaa' keeps the test near its level when cell sizes, and so
 * precisions, change with treatment, and when transitions move with the sequences.
 */
final class ShiftStatistic {
  private static final int MOST_SWEEPS = 500;
  private static final double ROUNDING = 1e-10;

  private final int[] stratum;
  private final boolean parallel;
  private final double[][] treatment;
  private final double @Nullable [][] weights;

  /** Cells in which {@code treatment} is NaN play no part. Without weights, cells count alike. */
  ShiftStatistic(
      AllocatedSequences sequences, double[][] treatment, double @Nullable [][] weights) {
    stratum = sequences.strata();
    parallel = sequences.parallel();
    this.treatment = treatment;
    this.weights = weights;
  }

  /** The share of allocations with a statistic as large as the real one's. */
  double pValue(ReassignedAllocations allocations, double[][]... features) {
    if (Double.isNaN(adjustedDifference(features[0]))) {
      return Double.NaN;
    }
    int d = features.length;
    double[][][] centred =
        Arrays.stream(features).map(f -> centred(masked(f, treatment))).toArray(double[][][]::new);
    double[][] mean = periodMeans(treatment, false);
    double[][][] contribution = contributions(allocations.get(0), centred, mean);
    int[] moving =
        IntStream.range(0, treatment[0].length)
            .filter(j -> Arrays.stream(treatment).anyMatch(z -> Double.isNaN(z[j])))
            .toArray();
    double[][] own = new double[stratum.length][d];
    double observed = 0;
    int extreme = 0;
    for (int allocation = 0; allocation < allocations.count(); allocation++) {
      Parallel.stopIfInterrupted();
      double[] sum = new double[d];
      double[] squares = new double[d * d];
      for (int i = 0; i < stratum.length; i++) {
        System.arraycopy(contribution[allocations.donor(allocation, i)][i], 0, own[i], 0, d);
      }
      for (int j : moving) {
        recentre(own, allocations, allocation, j, centred, mean);
      }
      for (double[] a : own) {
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

  /**
   * Where some cluster is in transition, the share treated changes with the allocation. Centring on
   * the real share would swell Σaa' for every other allocation, and the test would reject too
   * often.
   */
  private void recentre(
      double[][] a,
      ReassignedAllocations allocations,
      int allocation,
      int j,
      double[][][] centred,
      double[][] mean) {
    double[] treated = new double[mean.length];
    double[] seen = new double[mean.length];
    for (int i = 0; i < a.length; i++) {
      if (!Double.isNaN(treatment[i][j])) {
        treated[stratum[i]] +=
            AllocatedSequences.follow(
                treatment[allocations.donor(allocation, i)][j], treatment[i][j]);
        seen[stratum[i]]++;
      }
    }
    for (int i = 0; i < a.length; i++) {
      double change = treated[stratum[i]] / seen[stratum[i]] - mean[stratum[i]][j];
      for (int f = 0; f < centred.length; f++) {
        a[i][f] -= Double.isNaN(centred[f][i][j]) ? 0 : weight(i, j) * centred[f][i][j] * change;
      }
    }
  }

  /** Each a, by donor and then by cluster, about the real shares treated. */
  private double[][][] contributions(int[] labels, double[][][] centred, double[][] mean) {
    double[][][] contribution = new double[stratum.length][][];
    double[] z = new double[treatment[0].length];
    for (int donor : Arrays.stream(labels).distinct().toArray()) {
      contribution[donor] = new double[stratum.length][centred.length];
      for (int i = 0; i < stratum.length; i++) {
        for (int j = 0; j < z.length; j++) {
          z[j] =
              AllocatedSequences.follow(treatment[donor][j], treatment[i][j]) - mean[stratum[i]][j];
        }
        for (int f = 0; f < centred.length; f++) {
          contribution[donor][i][f] = product(i, centred[f][i], z);
        }
      }
    }
    return contribution;
  }

  /**
   * The difference that treatment makes to a feature, adjusted for cluster and period. It is NaN if
   * those leave nothing to compare.
   */
  double adjustedDifference(double[][] feature) {
    double[][] z = centred(masked(treatment, feature));
    double cross = 0;
    double squares = 0;
    for (int i = 0; i < z.length; i++) {
      cross += product(i, z[i], feature[i]);
      squares += product(i, z[i], z[i]);
    }
    return squares < ROUNDING
        ? Double.NaN
        : Math.abs(cross) < ROUNDING * squares ? 0 : cross / squares;
  }

  /** A copy, with NaN wherever {@code mask} has it. */
  private static double[][] masked(double[][] values, double[][] mask) {
    double[][] copy = new double[values.length][values[0].length];
    for (int i = 0; i < copy.length; i++) {
      for (int j = 0; j < copy[i].length; j++) {
        copy[i][j] = Double.isNaN(mask[i][j]) ? Double.NaN : values[i][j];
      }
    }
    return copy;
  }

  private double weight(int cluster, int period) {
    return weights == null ? 1 : weights[cluster][period];
  }

  private double product(int cluster, double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += Double.isNaN(a[j]) ? 0 : weight(cluster, j) * a[j] * b[j];
    }
    return sum;
  }

  /**
   * Turns values into residuals from period and cluster means. In a parallel design the latter are
   * the shift, and stay.
   */
  private double[][] centred(double[][] rest) {
    double largest = 1;
    for (int sweep = 0; sweep < MOST_SWEEPS && largest >= ROUNDING / 100; sweep++) {
      for (int i = 0; !parallel && i < rest.length; i++) {
        centreCluster(i, rest[i]);
      }
      double[][] mean = periodMeans(rest, true);
      largest = 0;
      for (int i = 0; i < rest.length; i++) {
        for (int j = 0; j < rest[i].length; j++) {
          rest[i][j] -= mean[stratum[i]][j];
          largest = Math.max(largest, Math.abs(mean[stratum[i]][j]));
        }
      }
    }
    for (double[] cluster : rest) {
      Arrays.setAll(cluster, j -> Math.abs(cluster[j]) < ROUNDING ? 0 : cluster[j]);
    }
    return rest;
  }

  private void centreCluster(int cluster, double[] values) {
    double sum = 0;
    double total = 0;
    for (int j = 0; j < values.length; j++) {
      if (!Double.isNaN(values[j])) {
        sum += weight(cluster, j) * values[j];
        total += weight(cluster, j);
      }
    }
    for (int j = 0; j < values.length; j++) {
      values[j] -= sum / total;
    }
  }

  /** By stratum and period; 0 where there is no value. */
  private double[][] periodMeans(double[][] values, boolean weighted) {
    double[][] mean = new double[Arrays.stream(stratum).max().orElse(0) + 1][values[0].length];
    double[][] total = new double[mean.length][values[0].length];
    for (int i = 0; i < values.length; i++) {
      for (int j = 0; j < values[i].length; j++) {
        if (!Double.isNaN(values[i][j])) {
          double weight = weighted ? weight(i, j) : 1;
          total[stratum[i]][j] += weight;
          mean[stratum[i]][j] +=
              (values[i][j] - mean[stratum[i]][j]) * weight / total[stratum[i]][j];
        }
      }
    }
    return mean;
  }
}
