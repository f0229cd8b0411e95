package org.ctwedge.internal.planning;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.internal.likelihood.smoother.RandomEffectCovariance;
import org.ctwedge.internal.rows.Rows;
import org.ctwedge.internal.structure.Covariance;

/**
 * One cluster of a planned trial. Its rows are in time order, and each is the mean of some people
 * who are alike.
 *
 * <p>In a cohort, a <em>stratum</em> is a set of people who are seen in the same periods.
 *
 * @param copies how many clusters of the trial are just like it
 * @param level each row's subgroup
 * @param stratum each row's stratum, from 0, or {@link #ONCE}
 * @param members the people in each stratum
 * @param predictor the true linear predictor
 * @param x the analysis's columns, each with a value for every row
 */
public record PlannedCluster(
    int copies,
    int[] period,
    double[] time,
    boolean[] treated,
    double[] people,
    int[] level,
    int[] stratum,
    double[] members,
    double[] predictor,
    double[][] x) {
  /** The stratum of people who are seen in one period only. */
  public static final int ONCE = -1;

  public int size() {
    return period.length;
  }

  /** One copy, less the people of one period. */
  public PlannedCluster without(int lost) {
    int[] kept = IntStream.range(0, size()).filter(row -> period[row] != lost).toArray();
    return select(kept, 1, pick(time, kept), pick(people, kept), columns(kept));
  }

  /** The cluster with other times, people and columns for some of its rows. */
  PlannedCluster select(int[] kept, int count, double[] times, double[] sizes, double[][] columns) {
    boolean[] condition = new boolean[kept.length];
    for (int k = 0; k < kept.length; k++) {
      condition[k] = treated[kept[k]];
    }
    return new PlannedCluster(
        count,
        pick(period, kept),
        times,
        condition,
        sizes,
        pick(level, kept),
        pick(stratum, kept),
        members,
        pick(predictor, kept),
        columns);
  }

  private double[][] columns(int[] kept) {
    return Arrays.stream(x).map(column -> pick(column, kept)).toArray(double[][]::new);
  }

  static double[] pick(double[] values, int[] kept) {
    return Arrays.stream(kept).mapToDouble(row -> values[row]).toArray();
  }

  private static int[] pick(int[] values, int[] kept) {
    return Arrays.stream(kept).map(row -> values[row]).toArray();
  }

  /** Xβ, over as many columns as β has. */
  double[] times(double[] beta) {
    double[] out = new double[size()];
    for (int k = 0; k < beta.length; k++) {
      for (int row = 0; row < out.length; row++) {
        out[row] += x[k][row] * beta[k];
      }
    }
    return out;
  }

  /** The covariance that different people share. */
  RandomEffectCovariance shared(Covariance covariance, boolean continuous) {
    Rows rows =
        new Rows(
            new int[] {0, size()},
            IntStream.rangeClosed(0, size()).toArray(),
            period,
            treated,
            new int[] {Rows.NEVER},
            time,
            null,
            null,
            null,
            List.of());
    return new RandomEffectCovariance(rows, covariance.withPerson(0), continuous);
  }
}
