package org.ctwedge.internal.likelihood.cohort;

import java.util.Arrays;
import org.ctwedge.internal.likelihood.filter.CrossProducts;
import org.ctwedge.internal.likelihood.smoother.RandomEffectFactor;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.structure.Covariance;

/**
 * Computes S = C'V⁻¹C and log|V| for a cohort, in time linear in the people.
 *
 * <p>People are swept out first, which leaves a dense matrix T over a cluster's sites Z and its
 * columns C. The sites' effects, of covariance LL', go next:
 *
 * <pre>
 *   T = [Z C]'W[Z C] − Σ tt'ψ²/(1 + kψ²)     log|V| = Σ log(1 + kψ²)
 *   K = I + L'T_ZZ L                         log|V| += log|K|
 *   S = T_CC − T_CZ L K⁻¹ L' T_ZC
 * </pre>
 */
public final class CohortFilter implements CrossProducts {
  private final CohortCrossProducts visits;
  private final RandomEffectFactor loadings;
  private final double[] s;
  private final double[] t;
  private final double[] tl;
  private final double[] k;
  private final LogProduct people = new LogProduct();
  private final LogProduct sites = new LogProduct();
  private double variance;

  public CohortFilter(CohortCrossProducts visits) {
    this.visits = visits;
    loadings = new RandomEffectFactor(visits.sites);
    int largest = visits.sites.largest();
    int size = largest + visits.width;
    s = new double[visits.width * visits.width];
    t = new double[size * size];
    tl = new double[size * (largest + 2)];
    k = new double[(largest + 2) * (largest + 2)];
  }

  @Override
  public void use(Covariance covariance) {
    loadings.use(covariance);
    variance = covariance.person();
  }

  @Override
  public double[] crossProducts(int cluster) {
    return sum(cluster, cluster + 1);
  }

  @Override
  public double[] total(int share, int shares) {
    int clusters = visits.clusters.size();
    return sum(clusters * share / shares, clusters * (share + 1) / shares);
  }

  @Override
  public double logDeterminant() {
    return people.log() + sites.log();
  }

  private double[] sum(int from, int to) {
    Arrays.fill(s, 0);
    people.reset();
    sites.reset();
    for (int i = from; i < to; ) {
      int copies = 1;
      while (i + copies < to && visits.repeats[i + copies]) {
        copies++;
      }
      sweepPeople(visits.clusters.get(i));
      sweepSites(i, copies);
      // Clusters that repeat this one share its K, and need only their own y.
      for (int end = i + copies; ++i < end; ) {
        sweepPeople(visits.clusters.get(i));
        sweepOutcome(i);
      }
    }
    return s;
  }

  private void sweepPeople(CohortCrossProducts.Cluster cluster) {
    int size = cluster.size();
    System.arraycopy(cluster.products(), 0, t, 0, size * size);
    for (CohortCrossProducts.Group group : cluster.groups()) {
      double share = variance / (1 + group.weight() * variance);
      double[] products = group.products();
      for (int c = 0; c < products.length; c++) {
        t[c] -= share * products[c];
      }
      people.times(1 + group.weight() * variance, group.people());
    }
    for (CohortCrossProducts.Loner one : cluster.loners()) {
      double share = variance / (one.copies() + one.weight() * variance);
      CohortCrossProducts.addOuter(t, size, -share, one.index(), one.value(), one.index().length);
      people.times(1 + one.weight() / one.copies() * variance, (int) one.copies());
    }
  }

  private void sweepSites(int cluster, int copies) {
    int width = visits.width;
    int count = visits.sites.count(cluster);
    int size = count + width;
    int q = loadings.columns(cluster);
    for (int i = 0; i < size; i++) {
      for (int j = i + 1; j < count; j++) {
        t[i * size + j] = t[j * size + i];
      }
      loadings.transposeTimes(cluster, t, i * size, tl, i * q);
    }
    loadings.factor(cluster, tl, k, sites, copies);
    for (int i = 0; i < width; i++) {
      RandomEffectFactor.forward(k, q, q, tl, (count + i) * q);
      for (int j = 0; j <= i; j++) {
        add(i, j, count, q, i == visits.outcome || j == visits.outcome ? 1 : copies);
      }
    }
  }

  private void sweepOutcome(int cluster) {
    int count = visits.sites.count(cluster);
    int q = loadings.columns(cluster);
    int y = visits.outcome;
    loadings.transposeTimes(cluster, t, (count + y) * (count + visits.width), tl, (count + y) * q);
    RandomEffectFactor.forward(k, q, q, tl, (count + y) * q);
    for (int c = 0; c < visits.width; c++) {
      add(Math.max(c, y), Math.min(c, y), count, q, 1);
    }
  }

  /** Adds one element of a cluster's S. */
  private void add(int i, int j, int count, int q, int copies) {
    double sum = t[(count + i) * (count + visits.width) + count + j];
    for (int c = 0; c < q; c++) {
      sum -= tl[(count + i) * q + c] * tl[(count + j) * q + c];
    }
    s[i * visits.width + j] += copies * sum;
  }
}
