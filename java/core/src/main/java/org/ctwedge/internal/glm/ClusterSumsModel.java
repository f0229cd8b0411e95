package org.ctwedge.internal.glm;

import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.working.CompactCluster;
import org.ctwedge.internal.working.WorkingModel;
import org.ejml.simple.SimpleMatrix;
import org.jspecify.annotations.Nullable;

/**
 * A working model that is known only by each cluster's information Bᵢ and score uᵢ. Its clusters
 * are whitened: Xᵢ'Xᵢ = Bᵢ, and Vᵢ = I. So CR2 is the correction that suits that form.
 */
final class ClusterSumsModel implements WorkingModel {
  /**
   * The share of its information below which a column repeats the earlier ones within a cluster.
   */
  private static final double REPEATS = 1e-10;

  private final WorkingModel rows;
  private final double[] estimates;
  private final IntFunction<double[]> coefficient;
  private final Supplier<ClusterSums> sums;
  private final @Nullable WorkingModel whole;
  private final double[] factor;

  /** The clusters and their observations are those of another model of the same rows. */
  ClusterSumsModel(
      WorkingModel rows,
      double[] estimates,
      IntFunction<double[]> coefficient,
      Supplier<ClusterSums> sums,
      @Nullable WorkingModel whole) {
    this.rows = rows;
    this.whole = whole;
    this.estimates = estimates;
    this.coefficient = coefficient;
    this.sums = sums;
    int p = estimates.length;
    factor = new double[p * p];
    double[] own = new double[p * p];
    ClusterSums reader = sums.get();
    for (int i = 0; i < rows.clusters(); i++) {
      reader.load(i, own, new double[p]);
      Vectors.addMultiple(factor, 1, own, own.length);
    }
    Cholesky.factor(factor, p, new double[p]);
  }

  @Override
  public int clusters() {
    return rows.clusters();
  }

  @Override
  public double observations() {
    return rows.observations();
  }

  @Override
  public int columns() {
    return estimates.length;
  }

  @Override
  public double[] factor() {
    return factor;
  }

  @Override
  public double variance() {
    return 1;
  }

  @Override
  public double scale() {
    return 1;
  }

  @Override
  public double estimate(double[] contrast) {
    return Vectors.dot(contrast, estimates);
  }

  @Override
  public double[] coefficient(int index) {
    return coefficient.apply(index);
  }

  @Override
  public ClusterSums sums() {
    return sums.get();
  }

  @Override
  public @Nullable WorkingModel withNuisance() {
    return whole;
  }

  @Override
  public int compactSize(int cluster) {
    return columns();
  }

  @Override
  public CompactCluster compact(int cluster) {
    int p = columns();
    double[] root = new double[p * p];
    double[] residual = new double[p];
    sums().load(cluster, root, residual);
    double[] floors = new double[p];
    for (int j = 0; j < p; j++) {
      floors[j] =
          REPEATS * Math.max(root[j * p + j], factor[j * p + j] * factor[j * p + j] / clusters());
    }
    Cholesky.factor(root, p, floors);
    SimpleMatrix x = new SimpleMatrix(p, p);
    for (int i = 0; i < p; i++) {
      for (int j = 0; j <= i; j++) {
        x.set(j, i, root[i * p + j]);
        residual[i] -= j < i ? root[i * p + j] * residual[j] : 0;
      }
      residual[i] = Cholesky.skipped(root, p, i) ? 0 : residual[i] / root[i * p + i];
    }
    return new CompactCluster(x, new SimpleMatrix(residual), SimpleMatrix.identity(p));
  }
}
