package org.ctwedge.internal.likelihood.smoother;

import java.util.Arrays;
import org.ctwedge.internal.numeric.ExponentialDecay;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;

/**
 * The places at which the cluster's random part has one value: a period, or in continuous time a
 * moment, under one condition. They are in time order within each cluster.
 *
 * @param first each cluster's first site, and the number of sites at the end
 * @param ofRow each row's site
 * @param time each site's period, or its moment
 * @param gap the time since the cluster's previous site; 0 at its first
 */
public record RandomEffectTimes(
    int[] first, int[] ofRow, double[] time, double[] gap, boolean[] treated, boolean continuous) {
  public static RandomEffectTimes of(Rows rows, boolean continuous) {
    int most = continuous ? rows.size() : rows.spells();
    int[] first = new int[rows.clusters() + 1];
    int[] ofRow = new int[rows.size()];
    double[] time = new double[most];
    double[] gap = new double[most];
    boolean[] treated = new boolean[most];
    double[] moment = continuous ? rows.times() : new double[0];
    int count = 0;
    for (int i = 0; i < rows.clusters(); i++) {
      for (int s = rows.clusterSpell()[i]; s < rows.clusterSpell()[i + 1]; s++) {
        int site = -1;
        for (int row = rows.spellRow()[s]; row < rows.spellRow()[s + 1]; row++) {
          double now = continuous ? moment[row] : rows.period()[s];
          if (site < 0 || time[site] != now) {
            // The conditions may alternate within a period, so one of the last two sites may do.
            site = count - 1;
            while (site >= first[i] && time[site] == now && treated[site] != rows.treated()[s]) {
              site--;
            }
            if (site < first[i] || time[site] != now) {
              site = count++;
              time[site] = now;
              gap[site] = site == first[i] ? 0 : now - time[site - 1];
              treated[site] = rows.treated()[s];
            }
          }
          ofRow[row] = site;
        }
      }
      first[i + 1] = count;
    }
    return new RandomEffectTimes(
        first,
        ofRow,
        Arrays.copyOf(time, count),
        Arrays.copyOf(gap, count),
        Arrays.copyOf(treated, count),
        continuous);
  }

  RandomEffectTimes withOneRowEach() {
    int[] own = new int[count()];
    Arrays.setAll(own, site -> site);
    return new RandomEffectTimes(first, own, time, gap, treated, continuous);
  }

  public int count() {
    return time.length;
  }

  public int clusters() {
    return first.length - 1;
  }

  public int count(int cluster) {
    return first[cluster + 1] - first[cluster];
  }

  public int largest() {
    int largest = 0;
    for (int i = 0; i < clusters(); i++) {
      largest = Math.max(largest, count(i));
    }
    return largest;
  }

  /** Overwrites loss with 1 − φ from each site's predecessor, which is 1 where a cluster begins. */
  public void losses(Covariance covariance, double[] loss) {
    if (continuous && Double.isFinite(covariance.lambda())) {
      double longest = 0;
      for (int k = 0; k < gap.length; k++) {
        loss[k] = gap[k];
        longest = gap[k] > longest ? gap[k] : longest;
      }
      ExponentialDecay.losses(loss, gap.length, covariance.lambda(), longest);
    } else {
      double usual = covariance.loss(1);
      for (int k = 0; k < gap.length; k++) {
        loss[k] = gap[k] == 1 ? usual : covariance.loss(gap[k]);
      }
    }
    for (int i = 0; i < clusters(); i++) {
      loss[first[i]] = 1;
    }
  }

  /** The sites' covariance, times a value a site. */
  public double[] covarianceTimes(Covariance at, double[] loss, double[] x) {
    double[] product = correlationTimes(loss, x);
    Arrays.setAll(product, k -> at.theta() * product[k]);
    addLasting(at.lasting(false), at.lasting(false, true), at.lasting(true), x, product);
    return product;
  }

  /** The process's matrix of correlations, times a value a site. */
  public double[] correlationTimes(double[] loss, double[] x) {
    double[] product = new double[x.length];
    double carried = 0;
    for (int k = 0; k < x.length; k++) {
      carried = (1 - loss[k]) * carried + x[k];
      product[k] = carried;
    }
    carried = 0;
    for (int k = x.length - 1; k >= 0; k--) {
      product[k] += carried;
      carried = (1 - loss[k]) * (carried + x[k]);
    }
    return product;
  }

  /**
   * Adds Gx, where two sites of a cluster have a covariance that depends only on their conditions.
   */
  public void addLasting(
      double controls, double mixed, double bothTreated, double[] x, double[] product) {
    for (int i = 0; i < clusters(); i++) {
      double[] sum = new double[2];
      for (int k = first[i]; k < first[i + 1]; k++) {
        sum[treated[k] ? 1 : 0] += x[k];
      }
      for (int k = first[i]; k < first[i + 1]; k++) {
        product[k] +=
            treated[k] ? mixed * sum[0] + bothTreated * sum[1] : controls * sum[0] + mixed * sum[1];
      }
    }
  }

  /** Overwrites out with each site's total of a value a row. */
  public void sum(double[] byRow, double[] out) {
    if (ofRow.length == time.length) {
      System.arraycopy(byRow, 0, out, 0, time.length);
      return;
    }
    Arrays.fill(out, 0);
    for (int row = 0; row < ofRow.length; row++) {
      out[ofRow[row]] += byRow[row];
    }
  }

  /** Overwrites out with each row's value of its site. */
  public void spread(double[] bySite, double[] out) {
    for (int row = 0; row < ofRow.length; row++) {
      out[row] = bySite[ofRow[row]];
    }
  }
}
