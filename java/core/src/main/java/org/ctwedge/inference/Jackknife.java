package org.ctwedge.inference;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ctwedge.InputException;
import org.ctwedge.internal.estimation.FittedModel;
import org.ctwedge.internal.support.Parallel;

/**
 * Some statistics of a fit, from a full refit without each of its I clusters in turn. Their
 * jackknife covariance is (I − 1)/I times the sum of products about the refits' mean.
 */
final class Jackknife {
  /** By cluster, then by statistic. NaN where the other clusters give no estimate. */
  private final double[][] values;

  private Jackknife(double[][] values) {
    this.values = values;
  }

  /**
   * Refits on all cores.
   *
   * @param statistics gives {@code count} values of a refit, or throws an InputException
   */
  static Jackknife of(FittedModel fit, int count, Function<FittedModel, double[]> statistics) {
    return of(
        fit.rows().clusters(),
        count,
        i -> {
          FittedModel rest = fit.without(i);
          rest.optimum().successful();
          return statistics.apply(rest);
        });
  }

  /** The same for statistics that make their own refits, given the cluster to leave out. */
  static Jackknife of(int clusters, int count, IntFunction<double[]> without) {
    double[][] values = new double[clusters][count];
    Parallel.forEach(
        values.length,
        Parallel.spare(),
        i -> {
          try {
            values[i] = without.apply(i);
          } catch (InputException notEstimable) {
            Arrays.fill(values[i], Double.NaN);
          }
        });
    return new Jackknife(values);
  }

  /** Of contrasts of the fit's working coefficients. */
  static Jackknife ofContrasts(FittedModel fit, double[][] contrasts) {
    return of(fit, contrasts.length, refit -> new RefitColumns(fit, refit).estimates(contrasts));
  }

  double without(int cluster, int statistic) {
    return values[cluster][statistic];
  }

  /** The clusters without which a statistic has no value. */
  List<Integer> restsOn(int statistic) {
    return IntStream.range(0, values.length)
        .filter(i -> !Double.isFinite(values[i][statistic]))
        .boxed()
        .toList();
  }

  double covariance(int a, int b) {
    return products(a, mean(a), b, mean(b)) * (values.length - 1) / values.length;
  }

  /** The sum of squared changes from the full fit's value, which CR3 approximates in one step. */
  double squaredChanges(int statistic, double full) {
    return products(statistic, full, statistic, full);
  }

  private double mean(int statistic) {
    return Arrays.stream(values).mapToDouble(own -> own[statistic]).sum() / values.length;
  }

  private double products(int a, double centreA, int b, double centreB) {
    return Arrays.stream(values).mapToDouble(own -> (own[a] - centreA) * (own[b] - centreB)).sum();
  }
}
