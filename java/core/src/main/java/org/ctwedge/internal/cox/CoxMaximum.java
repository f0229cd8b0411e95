package org.ctwedge.internal.cox;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ctwedge.internal.numeric.Cholesky;
import org.ctwedge.internal.numeric.Vectors;
import org.ctwedge.internal.support.Parallel;
import org.jspecify.annotations.Nullable;

/**
 * The maximum of a partial likelihood, by Newton's method.
 *
 * <p>Where a group has no events, the likelihood rises for ever along some direction d. In the
 * limit an event is compared only with rows of the same x'd, so the strata are divided by x'd and
 * the search goes on. The likelihood is then flat along d.
 *
 * @param data with the strata of the limit
 * @param beta a point that is near the limit under the original strata too
 * @param kept the columns that can be estimated, given that the others are held
 * @param flat the directions along which the likelihood does not change
 */
record CoxMaximum(CoxData data, double[] beta, int[] kept, List<double[]> flat, boolean converged) {
  private static final int MOST_STEPS = 100;
  private static final int MOST_HALVINGS = 30;

  /** In deviance. The step that promises this little is still taken, which squares the error. */
  private static final double SETTLED = 1e-9;

  /** A pivot below this share of its column's uncentred information is rounding. */
  private static final double SINGULAR = 1e-11;

  /** A step that gains this little for each event, and yet moves η this far, may be endless. */
  private static final double SLIGHT = 1e-7;

  private static final double FAR = 0.5;

  /** Values of x'd that differ by less than this count as equal. */
  private static final double EQUAL = 1e-3;

  static CoxMaximum of(CoxData data, double[] start) {
    int p = data.columns();
    double events = data.events();
    PartialLikelihood likelihood = new PartialLikelihood(data);
    double[] beta = start;
    double deviance = likelihood.move(beta);
    for (int iteration = 0; ; iteration++) {
      Parallel.stopIfInterrupted();
      double[] expected = likelihood.expected(PartialLikelihood.CONSTANT);
      double[] score = likelihood.score(expected);
      double[] factor = likelihood.squares(expected);
      double[] floors = Cholesky.floors(factor, p, SINGULAR);
      likelihood.centre(factor, PartialLikelihood.CONSTANT);
      Cholesky.factor(factor, p, floors);
      double[] step = score.clone();
      Cholesky.solve(factor, p, step);
      double gain = Vectors.dot(score, step);
      if (gain < SETTLED + SLIGHT * events) {
        PartialLikelihood limit = limit(likelihood.data, beta, step, deviance - 4 * gain - SETTLED);
        if (limit != null && limit.data.sets().strata() > likelihood.data.sets().strata()) {
          likelihood = limit;
          deviance = limit.move(beta);
          continue;
        }
        if (gain < SETTLED) {
          return at(likelihood.data, moved(beta, 1, step), factor, true);
        }
      }
      double share = 1;
      double next = likelihood.move(moved(beta, share, step));
      for (int halvings = 0; !lower(next, deviance) && halvings < MOST_HALVINGS; halvings++) {
        share /= 2;
        next = likelihood.move(moved(beta, share, step));
      }
      if (iteration >= MOST_STEPS || !lower(next, deviance)) {
        return at(likelihood.data, beta, factor, false);
      }
      beta = moved(beta, share, step);
      deviance = next;
    }
  }

  /** But for rounding. */
  private static boolean lower(double next, double deviance) {
    return Double.isFinite(next) && next <= deviance + 1e-11 * (1 + Math.abs(deviance));
  }

  private static double[] moved(double[] beta, double share, double[] step) {
    double[] next = beta.clone();
    Vectors.addMultiple(next, share, step, next.length);
    return next;
  }

  /** The likelihood in the limit along a step, if that is no lower than Newton's model expects. */
  private static @Nullable PartialLikelihood limit(
      CoxData data, double[] beta, double[] step, double least) {
    double[] change = new double[data.weight().length];
    double lowest = Double.POSITIVE_INFINITY;
    double highest = Double.NEGATIVE_INFINITY;
    for (int row = 0; row < change.length; row++) {
      change[row] = data.times(row, step);
      lowest = change[row] < lowest ? change[row] : lowest;
      highest = change[row] > highest ? change[row] : highest;
    }
    if (!(highest - lowest > FAR)) {
      return null;
    }
    double[] sorted = change.clone();
    Arrays.sort(sorted);
    double[] edges =
        IntStream.range(1, sorted.length)
            .filter(k -> sorted[k] - sorted[k - 1] > EQUAL)
            .mapToDouble(k -> (sorted[k] + sorted[k - 1]) / 2)
            .toArray();
    int[] group = new int[change.length];
    Arrays.setAll(group, row -> -1 - Arrays.binarySearch(edges, change[row]));
    PartialLikelihood limit = new PartialLikelihood(data.with(data.sets().dividedBy(group)));
    return limit.move(beta) >= least ? limit : null;
  }

  private static CoxMaximum at(CoxData data, double[] beta, double[] factor, boolean converged) {
    int p = beta.length;
    List<double[]> flat = new ArrayList<>();
    for (int column = 0; column < p; column++) {
      if (Cholesky.skipped(factor, p, column)) {
        double[] direction = Cholesky.regression(factor, p, column);
        direction[column] = -1;
        flat.add(direction);
      }
    }
    int[] kept = IntStream.range(0, p).filter(c -> !Cholesky.skipped(factor, p, c)).toArray();
    return new CoxMaximum(data, beta, kept, flat, converged);
  }
}
