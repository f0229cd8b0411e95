package org.ctwedge.internal.likelihood;

import java.util.stream.IntStream;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;
import org.jspecify.annotations.Nullable;

/**
 * Applies the covariance G of the random part to one value a row, without forming it. The filter
 * gives only cross-products; residuals and design calculations need the vectors.
 *
 * <p>A row stands for the mean of its people, of total weight n, so its full covariance is V = G +
 * diag(1/n). An instance is for one thread.
 */
public final class PersonCovariance {
  private final Rows rows;
  private final Covariance covariance;
  private final Sites sites;
  private final @Nullable People people;
  private final double[] loss;
  private final double[] weight;
  private @Nullable Smoother smoother;

  public PersonCovariance(Rows rows, Covariance covariance, boolean continuous) {
    this(
        rows,
        covariance,
        continuous,
        IntStream.range(0, rows.size()).mapToDouble(rows::weight).toArray());
  }

  /** With other weights than the rows' own. */
  public PersonCovariance(Rows rows, Covariance covariance, boolean continuous, double[] weight) {
    this.rows = rows;
    this.covariance = covariance;
    this.weight = weight;
    people = rows.person() == null ? null : People.of(rows, continuous);
    sites = people == null ? Sites.of(rows, continuous) : people.sites();
    loss = new double[sites.count()];
    sites.losses(covariance, loss);
  }

  /** Gx. */
  public double[] times(double[] x) {
    double[] total = new double[sites.count()];
    double[] product = new double[total.length];
    sites.sum(x, total);
    double carried = 0;
    for (int k = 0; k < total.length; k++) {
      carried = (1 - loss[k]) * carried + total[k];
      product[k] = covariance.theta() * carried;
    }
    carried = 0;
    for (int k = total.length - 1; k >= 0; k--) {
      product[k] += covariance.theta() * carried;
      carried = (1 - loss[k]) * (carried + total[k]);
    }
    for (int i = 0; i < rows.clusters(); i++) {
      double[] sum = new double[2];
      for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
        sum[sites.treated()[k] ? 1 : 0] += total[k];
      }
      for (int k = sites.first()[i]; k < sites.first()[i + 1]; k++) {
        boolean treated = sites.treated()[k];
        product[k] +=
            covariance.lasting(treated, false) * sum[0]
                + covariance.lasting(treated, true) * sum[1];
      }
    }
    double[] out = new double[x.length];
    sites.spread(product, out);
    for (int p = 0; people != null && p < people.copies().length; p++) {
      double sum = 0;
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        sum += x[people.visit()[v]];
      }
      for (int v = people.firstVisit()[p]; v < people.firstVisit()[p + 1]; v++) {
        out[people.visit()[v]] += covariance.person() * sum;
      }
    }
    return out;
  }

  /** diag(1/n)·V⁻¹x: what is left of x once the predicted random part is taken out. */
  public double[] solve(double[] x) {
    if (smoother == null) {
      smoother = people == null ? new MarkovSmoother(sites) : new CohortSmoother(people);
      smoother.use(covariance);
      smoother.factor(weight);
    }
    double[] weighted = new double[x.length];
    double[] out = new double[x.length];
    for (int row = 0; row < x.length; row++) {
      weighted[row] = weight[row] * x[row];
    }
    smoother.mean(weighted, out);
    for (int row = 0; row < x.length; row++) {
      out[row] = x[row] - out[row];
    }
    return out;
  }
}
