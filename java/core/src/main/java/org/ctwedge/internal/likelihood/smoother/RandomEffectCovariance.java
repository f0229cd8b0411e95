package org.ctwedge.internal.likelihood.smoother;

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
public final class RandomEffectCovariance {

  private final Covariance covariance;
  private final RandomEffectTimes sites;
  private final @Nullable RowsByParticipant people;
  private final double[] loss;
  private final double[] weight;
  private @Nullable RandomEffectSmoother smoother;

  public RandomEffectCovariance(Rows rows, Covariance covariance, boolean continuous) {
    this(
        rows,
        covariance,
        continuous,
        IntStream.range(0, rows.size()).mapToDouble(rows::weight).toArray());
  }

  /** With other weights than the rows' own. */
  public RandomEffectCovariance(
      Rows rows, Covariance covariance, boolean continuous, double[] weight) {

    this.covariance = covariance;
    this.weight = weight;
    people = rows.person() == null ? null : RowsByParticipant.of(rows, continuous);
    sites = people == null ? RandomEffectTimes.of(rows, continuous) : people.sites();
    loss = new double[sites.count()];
    sites.losses(covariance, loss);
  }

  /** Gx. */
  public double[] times(double[] x) {
    double[] total = new double[sites.count()];
    sites.sum(x, total);
    double[] product = sites.covarianceTimes(covariance, loss, total);
    double[] out = new double[x.length];
    sites.spread(product, out);
    if (people != null) {
      people.addTotals(covariance.person(), x, out);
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
