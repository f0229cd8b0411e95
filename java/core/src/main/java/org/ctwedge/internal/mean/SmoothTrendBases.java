package org.ctwedge.internal.mean;

import java.util.Arrays;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.QRDecomposition;
import org.ctwedge.InputException;
import org.ctwedge.internal.numeric.FastSine;
import org.ctwedge.internal.rows.Rows;
import org.jspecify.annotations.Nullable;

/** Bases for smooth trends, as one array for each column. */
public final class SmoothTrendBases {
  private static final int ORDER = 4;

  /** Columns that can be evaluated at any times, with the knots or constants learnt once. */
  @FunctionalInterface
  interface Basis {
    double[][] at(double[] time);
  }

  private SmoothTrendBases() {}

  static double[][] oracle(double[] time) {
    double[] wave = new double[time.length];
    FastSine.add(time, 0, time.length, 0, 1, wave);
    return new double[][] {Arrays.stream(time).map(t -> t * t).toArray(), wave};
  }

  /**
   * Orthogonal polynomials with leading coefficient 1. They are well conditioned, and give the REML
   * deviance of plain powers of time.
   */
  static Basis polynomials(double[] time, int degree) {
    if (Arrays.stream(time).distinct().limit(degree + 1L).count() <= degree) {
      throw tooFewTimes("poly" + degree);
    }
    double[] centre = new double[degree];
    double[] ratio = new double[degree];
    double[] before = new double[time.length];
    double[] current = ones(time.length);
    double normBefore = 1;
    for (int k = 0; k < degree; k++) {
      double norm = 0;
      double moment = 0;
      for (int row = 0; row < time.length; row++) {
        norm += current[row] * current[row];
        moment += current[row] * current[row] * time[row];
      }
      centre[k] = moment / norm;
      ratio[k] = norm / normBefore;
      double[] next = recur(time, centre[k], ratio[k], current, before);
      before = current;
      current = next;
      normBefore = norm;
    }
    return at -> {
      double[][] basis = new double[degree][];
      for (int k = 0; k < degree; k++) {
        double[] earlier = k > 1 ? basis[k - 2] : k == 1 ? ones(at.length) : new double[at.length];
        basis[k] = recur(at, centre[k], ratio[k], k == 0 ? ones(at.length) : basis[k - 1], earlier);
      }
      return basis;
    };
  }

  private static double[] ones(int size) {
    double[] ones = new double[size];
    Arrays.fill(ones, 1);
    return ones;
  }

  private static double[] recur(
      double[] time, double centre, double ratio, double[] current, double[] before) {
    double[] next = new double[time.length];
    for (int row = 0; row < time.length; row++) {
      next[row] = (time[row] - centre) * current[row] - ratio * before[row];
    }
    return next;
  }

  /** With knots at quantiles of people's times. */
  static Basis naturalSpline(double[] time, Rows rows, int df) {
    return naturalSpline(quantiles(time, rows.count(), df));
  }

  /** With knots at quantiles of some distinct points. */
  static Basis naturalSpline(double[] points, int df) {
    return naturalSpline(quantiles(points, null, df));
  }

  /** Cubic B-splines without the first, rotated so that the curvature vanishes at both ends. */
  private static Basis naturalSpline(double[] breaks) {
    int df = breaks.length - 1;
    double[] knots = new double[df + 2 * ORDER - 1];
    for (int k = 0; k < knots.length; k++) {
      knots[k] = breaks[Math.max(0, Math.min(df, k - ORDER + 1))];
    }
    int splines = df + ORDER - 1;
    double[][] curvature = new double[splines][2];
    for (int end = 0; end < 2; end++) {
      double near = 1 / (end == 0 ? knots[ORDER] - breaks[0] : breaks[df] - knots[splines - 1]);
      double far = 1 / (end == 0 ? knots[ORDER + 1] - breaks[0] : breaks[df] - knots[splines - 2]);
      double[] values = {near, -near - far, far};
      for (int k = 0; k < values.length; k++) {
        curvature[end == 0 ? k : splines - 1 - k][end] = values[k];
      }
    }
    double[][] rotation =
        new QRDecomposition(MatrixUtils.createRealMatrix(Arrays.copyOfRange(curvature, 1, splines)))
            .getQ()
            .getData();
    return time -> {
      double[][] basis = new double[df][time.length];
      double[] values = new double[ORDER];
      for (int row = 0; row < time.length; row++) {
        double inside = Math.max(breaks[0], Math.min(breaks[df], time[row]));
        int found = Arrays.binarySearch(breaks, inside);
        int first = Math.max(0, Math.min(df - 1, found >= 0 ? found : -found - 2));
        deBoor(knots, first + ORDER - 1, inside, values);
        if (time[row] != inside) {
          // Beyond its ends the spline goes on straight, and only two B-splines have a slope there.
          int pair = time[row] < inside ? 0 : ORDER - 2;
          double rise = (ORDER - 1) * (time[row] - inside) / (breaks[first + 1] - breaks[first]);
          values[pair] -= rise;
          values[pair + 1] += rise;
        }
        for (int k = first == 0 ? 1 : 0; k < ORDER; k++) {
          for (int column = 0; column < df; column++) {
            basis[column][row] += values[k] * rotation[first + k - 1][column + 2];
          }
        }
      }
      return basis;
    };
  }

  /** The four B-splines that are not zero between knots[span] and knots[span + 1]. */
  private static void deBoor(double[] knots, int span, double t, double[] values) {
    values[0] = 1;
    for (int degree = 1; degree < ORDER; degree++) {
      double carried = 0;
      for (int k = 0; k < degree; k++) {
        double right = knots[span + k + 1];
        double left = knots[span + k + 1 - degree];
        double share = values[k] / (right - left);
        values[k] = carried + (right - t) * share;
        carried = (t - left) * share;
      }
      values[degree] = carried;
    }
  }

  /** R's default quantiles of people's times, at 0, 1/df, ..., 1. */
  private static double[] quantiles(double[] time, double @Nullable [] count, int df) {
    double[] sorted = time.clone();
    Arrays.sort(sorted);
    NavigableMap<Double, Double> fromRank = new TreeMap<>();
    if (count != null) {
      Map<Double, Double> people = new TreeMap<>();
      for (int row = 0; row < time.length; row++) {
        people.merge(time[row], count[row], Double::sum);
      }
      double rank = 0;
      for (Map.Entry<Double, Double> entry : people.entrySet()) {
        fromRank.put(rank, entry.getKey());
        rank += entry.getValue();
      }
    }
    double total = count == null ? time.length : Arrays.stream(count).sum();
    double[] breaks = new double[df + 1];
    for (int k = 0; k <= df; k++) {
      double rank = (total - 1) * k / df;
      double low = ranked(sorted, fromRank, Math.floor(rank));
      breaks[k] =
          low + (rank - Math.floor(rank)) * (ranked(sorted, fromRank, Math.ceil(rank)) - low);
      if (k > 0 && breaks[k] <= breaks[k - 1]) {
        throw tooFewTimes("spline" + df);
      }
    }
    return breaks;
  }

  private static double ranked(
      double[] sorted, NavigableMap<Double, Double> fromRank, double rank) {
    Map.Entry<Double, Double> summary = fromRank.floorEntry(rank);
    return summary == null ? sorted[(int) rank] : summary.getValue();
  }

  private static InputException tooFewTimes(String trend) {
    return new InputException(
        "The trial has too few distinct times for the trend '"
            + trend
            + "'. Use a smaller number,"
            + " or the trend 'period'.");
  }
}
