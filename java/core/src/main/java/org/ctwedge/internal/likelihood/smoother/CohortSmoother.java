package org.ctwedge.internal.likelihood.smoother;

import java.util.Arrays;
import org.ctwedge.internal.numeric.LogProduct;
import org.ctwedge.internal.structure.Covariance;

/**
 * The smoother for a cohort. As in {@code CohortFilter}, people are swept out first; the sites'
 * effects then have the covariance Σ = LK⁻¹L', and each person's own effect follows from them.
 */
public final class CohortSmoother implements RandomEffectSmoother {
  private final RowsByParticipant people;
  private final RandomEffectTimes sites;
  private final RandomEffectFactor loadings;

  /** Σ for each cluster. */
  private final double[][] posterior;

  /** For each person, ψ²/(1 + kψ²), shared among their copies. */
  private final double[] share;

  private final double[] total;
  private final double[] mean;
  private final double[] t;
  private final double[] tl;
  private final double[] k;
  private final LogProduct determinant = new LogProduct();
  private double variance;
  private double[] weight = new double[0];

  public CohortSmoother(RowsByParticipant people) {
    this.people = people;
    sites = people.sites();
    loadings = new RandomEffectFactor(sites);
    posterior = new double[sites.clusters()][];
    Arrays.setAll(posterior, i -> new double[sites.count(i) * sites.count(i)]);
    share = new double[people.copies().length];
    total = new double[sites.count()];
    mean = new double[sites.count()];
    int size = sites.largest() + 2;
    t = new double[size * size];
    tl = new double[size * size];
    k = new double[size * size];
  }

  @Override
  public void use(Covariance covariance) {
    loadings.use(covariance);
    variance = covariance.person();
  }

  @Override
  public double factor(double[] weights) {
    weight = weights;
    determinant.reset();
    double logdet = 0;
    for (int i = 0; i < sites.clusters(); i++) {
      logdet += sweepPeople(i);
      invert(i);
    }
    return logdet + determinant.log();
  }

  private double sweepPeople(int cluster) {
    int count = sites.count(cluster);
    int first = sites.first()[cluster];
    int[] visit = people.visit();
    int[] site = sites.ofRow();
    Arrays.fill(t, 0, count * count, 0);
    double logdet = 0;
    for (int p = people.first()[cluster]; p < people.first()[cluster + 1]; p++) {
      int from = people.firstVisit()[p];
      int to = people.firstVisit()[p + 1];
      double sum = 0;
      for (int v = from; v < to; v++) {
        sum += weight[visit[v]];
      }
      double copies = people.copies()[p];
      share[p] = variance / (copies + sum * variance);
      logdet += copies * Math.log(1 + sum / copies * variance);
      for (int v = from; v < to; v++) {
        int row = (site[visit[v]] - first) * count - first;
        double scaled = share[p] * weight[visit[v]];
        t[row + site[visit[v]]] += weight[visit[v]];
        for (int other = from; other < to; other++) {
          t[row + site[visit[other]]] -= scaled * weight[visit[other]];
        }
      }
    }
    return logdet;
  }

  private void invert(int cluster) {
    int count = sites.count(cluster);
    int q = loadings.columns(cluster);
    for (int i = 0; i < count; i++) {
      loadings.transposeTimes(cluster, t, i * count, tl, i * q);
    }
    loadings.factor(cluster, tl, k, determinant, 1);
    Arrays.fill(t, 0, count, 0);
    for (int i = 0; i < count; i++) {
      t[i] = 1;
      loadings.transposeTimes(cluster, t, 0, tl, i * q);
      t[i] = 0;
      RandomEffectFactor.forward(k, q, q, tl, i * q);
      for (int j = 0; j <= i; j++) {
        double sum = 0;
        for (int c = 0; c < q; c++) {
          sum += tl[i * q + c] * tl[j * q + c];
        }
        posterior[cluster][i * count + j] = sum;
        posterior[cluster][j * count + i] = sum;
      }
    }
  }

  @Override
  public void mean(double[] weighted, double[] out) {
    int[] visit = people.visit();
    int[] site = sites.ofRow();
    Arrays.fill(total, 0);
    for (int p = 0; p < share.length; p++) {
      double own = 0;
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        own += weighted[visit[v]];
      }
      own *= share[p];
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        total[site[visit[v]]] += weighted[visit[v]] - weight[visit[v]] * own;
      }
    }
    for (int i = 0; i < sites.clusters(); i++) {
      int count = sites.count(i);
      int first = sites.first()[i];
      for (int a = 0; a < count; a++) {
        double sum = 0;
        for (int b = 0; b < count; b++) {
          sum += posterior[i][a * count + b] * total[first + b];
        }
        mean[first + a] = sum;
      }
    }
    for (int p = 0; p < share.length; p++) {
      double own = 0;
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        own += weighted[visit[v]] - weight[visit[v]] * mean[site[visit[v]]];
      }
      own *= share[p];
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        out[visit[v]] = mean[site[visit[v]]] + own;
      }
    }
  }

  @Override
  public void variances(double[] out) {
    int[] visit = people.visit();
    int[] site = sites.ofRow();
    for (int i = 0; i < sites.clusters(); i++) {
      int count = sites.count(i);
      int first = sites.first()[i];
      for (int p = people.first()[i]; p < people.first()[i + 1]; p++) {
        int from = people.firstVisit()[p];
        int to = people.firstVisit()[p + 1];
        // A person's effect falls as their sites' effects rise, by the share of each visit.
        double own = people.copies()[p] * share[p];
        for (int v = from; v < to; v++) {
          int row = (site[visit[v]] - first) * count - first;
          double cross = 0;
          for (int other = from; other < to; other++) {
            cross += posterior[i][row + site[visit[other]]] * weight[visit[other]];
          }
          cross *= share[p];
          out[visit[v]] = posterior[i][row + site[visit[v]]] - 2 * cross;
          own += share[p] * weight[visit[v]] * cross;
        }
        for (int v = from; v < to; v++) {
          out[visit[v]] += own;
        }
      }
    }
  }

  @Override
  public RandomEffectTimes sites() {
    return sites;
  }

  @Override
  public double[] siteMeans() {
    return mean;
  }

  @Override
  public double[] siteVariances() {
    double[] out = new double[sites.count()];
    for (int i = 0; i < sites.clusters(); i++) {
      for (int a = 0; a < sites.count(i); a++) {
        out[sites.first()[i] + a] = posterior[i][a * (sites.count(i) + 1)];
      }
    }
    return out;
  }
}
