package org.ctwedge.internal.likelihood.filter;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.reduction.CellSummaryRows;
import org.ctwedge.internal.likelihood.reduction.FilterSteps;
import org.ctwedge.internal.likelihood.reduction.PooledClusters;
import org.ctwedge.internal.numeric.KalmanStep;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.structure.Covariance;
import org.jspecify.annotations.Nullable;

/**
 * Computes S = C'V⁻¹C and log|V|, in time linear in the cells.
 *
 * <p>A {@link KalmanStep} follows each cluster's process, with an estimate a for every column. From
 * S = W and a = 0, each cell, whose innovations are e, does
 *
 * <pre>S += ee'/F     log|V| += log nF</pre>
 *
 * <p>The cluster-level effects are then swept out of S. That needs the cluster's own U columns, so
 * only those are kept apart; the rest of S is a running total. In continuous time, or with many
 * columns, {@link SparseKalmanFilter} does the same sums in a quicker order.
 */
public final class KalmanFilter implements CrossProducts {
  private final CellSummaryRows cells;
  private final @Nullable SparseKalmanFilter chain;
  private final int width;
  private final double[] s;
  private final double[] earlierU;
  private final double[] a;
  private final double[] e;
  private final double[][] work;
  private final LogProduct determinant = new LogProduct();
  private Covariance covariance = Covariance.INDEPENDENT;
  private double periodLoss;

  public KalmanFilter(CellSummaryRows cells) {
    this.cells = cells;
    width = cells.width;
    s = new double[width * width];
    earlierU = new double[width * cells.outcome];
    a = new double[width];
    e = new double[width];
    work = new double[5][cells.pooled.longest()];
    chain = cells.sparse() ? new SparseKalmanFilter(cells) : null;
  }

  @Override
  public void use(Covariance value) {
    covariance = value;
    periodLoss = value.loss(1);
    if (chain != null) {
      chain.use(value);
    }
  }

  @Override
  public double[] crossProducts(int cluster) {
    return sum(cells.clusters, cluster, cluster + 1, cells.within[cluster]);
  }

  /** The first share has all of W. */
  @Override
  public double[] total(int share, int shares) {
    PooledClusters pool = cells.pooled;
    int from = pool.steps().blocks() * share / shares;
    int to = pool.steps().blocks() * (share + 1) / shares;
    sum(
        pool.steps(),
        from,
        to,
        share == 0 ? cells.totalWithin : new double[cells.totalWithin.length]);
    for (int block = from; block < Math.min(to, pool.deviations().length); block++) {
      s[cells.outcome * (width + 1)] +=
          pool.squares(block, covariance, periodLoss, width, cells.outcome, work);
    }
    return s;
  }

  @Override
  public double logDeterminant() {
    return determinant.log();
  }

  private double[] sum(FilterSteps steps, int from, int to, double[] within) {
    int us = cells.outcome;
    int wide = cells.withinWidth;
    Arrays.fill(s, 0);
    Arrays.fill(earlierU, 0);
    determinant.reset();
    for (int i = us; i < wide; i++) {
      System.arraycopy(within, i * wide + us, s, i * width + us, i + 1 - us);
    }
    for (int block = from; block < to; block++) {
      int reach = steps.reach()[steps.first()[block + 1] - 1];
      int copies = steps.copies()[block];
      for (int c = 1; cells.switchesWithinCells && c < reach; c++) {
        s[c * width + 1] = cells.within[block][c * wide + 1];
      }
      if (chain != null) {
        chain.add(steps, cells.entries(steps), block, s, determinant);
      } else {
        filter(steps, block, copies);
      }
      sweep(covariance.l11(), covariance.l21(), reach, copies);
      sweep(0, covariance.l22(), reach, copies);
      for (int u = 0; u < us; u++) {
        for (int c = u; c < reach; c++) {
          earlierU[u * width + c] += s[c * width + u];
          s[c * width + u] = 0;
        }
      }
    }
    for (int u = 0; u < us; u++) {
      for (int c = u; c < width; c++) {
        s[c * width + u] = earlierU[u * width + c];
      }
    }
    if (chain != null) {
      chain.finish(s);
    }
    return s;
  }

  private void filter(FilterSteps steps, int block, int copies) {
    KalmanStep step = new KalmanStep(covariance.theta());
    double[] m = steps.row();
    Arrays.fill(a, 0);
    for (int k = steps.first()[block]; k < steps.first()[block + 1]; k++) {
      step.advance(steps.loss(k, covariance, periodLoss), steps.n()[k]);
      int reach = steps.reach()[k];
      for (int c = 0; c < reach; c++) {
        e[c] = KalmanStep.innovation(m[k * width + c], step.phi(), a[c]);
        a[c] = KalmanStep.estimate(m[k * width + c], step.kept(), e[c]);
      }
      Vectors.addOuter(s, width, copies * step.weight(), e, reach);
      determinant.times(step.inflation(), copies);
    }
  }

  /** S ← S − S·U Λ K⁻¹ Λ' SU· and log|V| += log|K|, with K = I + Λ'SUUΛ, for one column of Λ. */
  private void sweep(double intercept, double treated, int reach, int copies) {
    if (intercept == 0 && treated == 0) {
      return;
    }
    for (int c = 0; c < reach; c++) {
      e[c] = intercept * s[c * width] + treated * Vectors.at(s, width, c, 1);
    }
    double k = 1 + (intercept * e[0] + treated * e[1]) / copies;
    Vectors.addOuter(s, width, -1 / (copies * k), e, reach);
    determinant.times(k, copies);
  }
}
